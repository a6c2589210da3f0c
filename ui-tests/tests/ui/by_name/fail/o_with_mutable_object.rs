use sub_lib::o;

fn main() {
    let _ = o!(sub_lib::Lib::new(), "push" as fn(&mut Vec<u8>, u8), Vec::new());
}
