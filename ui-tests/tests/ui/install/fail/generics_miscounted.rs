#[sub_lib::install(generics(u8))]
fn first<A, B>(a: A, _: B) -> A {
    a
}

fn main() {}
