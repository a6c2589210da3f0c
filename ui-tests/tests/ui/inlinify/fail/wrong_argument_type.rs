use sub_lib::inlinify;

fn main() {
    let _ = inlinify!(|x: u8| x, ("1"));
}
