use sub_lib::chain;

struct Config;

fn load<T: Default>(_path: &str) -> T {
    T::default()
}

chain! { fn run(path: String) -> Config = load::<Config>; }

fn main() {}
