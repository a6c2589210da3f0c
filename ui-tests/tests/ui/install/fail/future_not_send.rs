#[sub_lib::install]
async fn count() -> u8 {
    let shared = std::rc::Rc::new(1);
    async {}.await;
    *shared
}

fn main() {}
