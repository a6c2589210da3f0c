use sub_lib::Chain;

fn main() {
    let step = std::rc::Rc::new(1);
    Chain::<u8>::new().append(move |n: u8| n + *step);
}
