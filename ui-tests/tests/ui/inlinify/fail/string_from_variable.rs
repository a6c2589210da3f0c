use sub_lib::inlinify;

fn main() {
    let code = "|x| x + 1";
    let _ = inlinify!(code, (1));
}
