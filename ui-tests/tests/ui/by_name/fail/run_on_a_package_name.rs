use sub_lib::run;

fn main() {
    let package = "Math";
    let _ = run!(package, "one" => i32);
}
