use sub_lib::Chain;

async fn fetch(id: u8) -> u8 {
    id
}

fn main() {
    Chain::<u8>::new().append(fetch);
}
