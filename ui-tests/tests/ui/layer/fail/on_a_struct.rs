use sub_lib::layer;

#[layer]
struct Log;

fn main() {
    let _ = Log;
}
