use sub_lib::Chain;

fn main() {
    Chain::<u8>::new().append(|n| n + 1);
}
