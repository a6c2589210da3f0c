use sub_lib::run;

fn main() {
    let _ = run!(sub_lib::Lib::new(), "trim", " a " => &str);
}
