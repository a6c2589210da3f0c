use sub_lib::void;

struct Connection;

fn main() {
    let _ = void!(sub_lib::Lib::new(), "connect" as fn() -> Connection);
}
