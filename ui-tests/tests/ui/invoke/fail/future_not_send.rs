use sub_lib::install;

#[install(invoke)]
async fn wait() {
    let shared = std::rc::Rc::new(1);
    async {}.await;
    drop(shared);
}

fn main() {}
