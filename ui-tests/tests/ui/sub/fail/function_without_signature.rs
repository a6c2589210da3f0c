use sub_lib::sub;

fn main() {
    let trim = sub!(str::trim);
    trim(" a ");
}
