// capture_unroll! { x = 1, mut y: u8 = 2 }

fn expansion() {
    let x = 1;
    let mut y: u8 = 2;
}
