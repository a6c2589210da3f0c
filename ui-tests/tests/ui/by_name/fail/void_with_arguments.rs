use sub_lib::void;

fn main() {
    let _ = void!(sub_lib::Lib::new(), "log" as fn(&str), "text");
}
