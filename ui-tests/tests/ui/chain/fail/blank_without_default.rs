use sub_lib::chain;

struct Id(u8);

fn main() {
    let _ = chain!(fn(Option<Id>) -> Option<u8> = #[on_undef = blank] .0);
}
