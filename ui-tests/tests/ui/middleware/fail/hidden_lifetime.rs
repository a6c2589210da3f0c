use sub_lib::{Next, layer, middleware};

struct Page<'a>(&'a str);

#[layer]
fn log(page: Page<'_>, next: Next) -> usize {
    next.call(page)
}

fn length(page: Page) -> usize {
    page.0.len()
}

fn main() {
    let head = middleware!(fn(Page) -> usize = log() => length);
    let _ = head.call(Page("a"));
}
