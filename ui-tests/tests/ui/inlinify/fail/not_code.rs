use sub_lib::inlinify;

fn main() {
    let _ = inlinify!(1 + 2, ());
}
