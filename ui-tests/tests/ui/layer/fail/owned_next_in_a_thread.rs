use sub_lib::{OwnedNext, layer};

#[layer]
fn elsewhere(n: i32, next: OwnedNext) -> i32 {
    std::thread::spawn(move || next.call(n)).join().unwrap()
}

fn main() {}
