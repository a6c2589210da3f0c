use sub_lib::OwnedNext;

async fn helper(n: i32, next: OwnedNext) -> i32 {
    next.call(n).await
}

fn main() {}
