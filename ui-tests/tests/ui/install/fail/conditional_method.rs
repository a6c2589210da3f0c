struct Shape;

#[sub_lib::install]
impl Shape {
    #[cfg(true)]
    fn on<T>(_: T) {}

    #[cfg(false)]
    fn off<T>(_: T) {}
}

fn main() {}
