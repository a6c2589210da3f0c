//! Counts for one way of one row. A process of its own, so that the counting allocator is in no timing.
//!
//! `count allocations ROW SIDE` prints allocations a call. `count calls ROW SIDE N` only makes N calls,
//! for callgrind.

use std::hint::black_box;

use sub_lib_benchmarks::{Way, rows};

fn way(row: &str, side: &str) -> Way {
    let row = rows::all().swap_remove(row.parse().expect("a row's number"));
    let way = if side == "ours" { row.ours } else { row.theirs };
    (way.run)(1_000);
    way
}

fn allocations(way: &Way) -> f64 {
    let count = |calls| allocation_counter::measure(|| _ = black_box((way.run)(calls))).count_total;
    (count(2_000) - count(1_000)) as f64 / 1_000.0
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>().as_slice() {
        ["allocations", row, side] => println!("{}", allocations(&way(row, side))),
        ["calls", row, side, calls] => {
            _ = black_box((way(row, side).run)(calls.parse().expect("a number")))
        }
        _ => panic!("see the top of this file for the arguments"),
    }
}
