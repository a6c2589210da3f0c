use sub_lib::inlinify;

fn main() {
    let _ = inlinify!(|x, y| x + y, (1));
}
