use sub_lib::defer_sub;

fn main() {
    let _ = defer_sub!(async fn() -> u8 = {
        let local = std::rc::Rc::new(1);
        async {}.await;
        let n = *local;
        async move || n
    });
}
