use sub_lib::curry;

struct Ticket;

fn main() {
    let _ = curry!(sub_lib::Lib::new(), "redeem" as fn(Ticket), Ticket);
}
