use sub_lib::capture_unroll;

fn main() {
    capture_unroll!("x" = 1);
}
