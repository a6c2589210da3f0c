use sub_lib::defer_sub;

fn main() {
    let _ = defer_sub!(async fn() -> u8 = async { async || 1 });
}
