use sub_lib::quote_sub;

fn main() {
    let name = String::from("Ada");
    let _ = quote_sub!(fn() -> usize = { name.len() });
}
