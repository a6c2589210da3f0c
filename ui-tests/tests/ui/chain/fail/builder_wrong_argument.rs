use sub_lib::Chain;

fn repeat(text: String, times: usize) -> String {
    text.repeat(times)
}

fn main() {
    Chain::<String>::new().append_args(repeat, ("2",));
}
