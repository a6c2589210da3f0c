use sub_lib::{Args, Lib};

fn main() {
    let _ = Lib::new().invoke("add", 1_u8, &Args::default());
}
