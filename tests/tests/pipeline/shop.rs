//! The workflow that most tests share.

use std::fmt;

use sub_lib::{Flow, Pipeline, pipeline};

#[derive(Debug, Default, PartialEq)]
pub struct Order {
    pub items: u32,
    pub total: u32,
    pub log: Vec<&'static str>,
}

#[derive(Debug, PartialEq)]
pub struct Receipt(pub u32);

#[derive(Debug, PartialEq)]
pub enum Refused {
    Empty,
    TooDear,
}

impl fmt::Display for Refused {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Empty => "no items",
            Self::TooDear => "too dear",
        })
    }
}

pub fn order(items: u32) -> Order {
    Order { items, ..Order::default() }
}

pub fn validate(order: &mut Order) -> Result<(), Refused> {
    order.log.push("validate");
    if order.items == 0 { Err(Refused::Empty) } else { Ok(()) }
}

pub fn price(order: &mut Order) {
    order.log.push("price");
    order.total = 3 * order.items;
}

pub fn gift(order: &mut Order) -> Flow<Receipt> {
    order.log.push("gift");
    if order.items == 1 { Flow::Success(Receipt(0)) } else { Flow::Continue }
}

pub fn charge(order: &mut Order) -> Result<Flow<Receipt>, Refused> {
    order.log.push("charge");
    if order.total > 100 { Err(Refused::TooDear) } else { Ok(Flow::Success(Receipt(order.total))) }
}

pub fn ship(order: &mut Order) {
    order.log.push("ship");
}

/// One pipe of each result type.
pub fn checkout() -> Pipeline<Order, Receipt, Refused> {
    pipeline! { <Order, Receipt, Refused> validate, price, gift, charge }
}
