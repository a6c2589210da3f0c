//! Each layer runs in a span of its name.

use std::io::Write;
use std::sync::{Arc, Mutex};

use futures::executor::block_on;
use sub_lib::{Middler, Next, layer, middleware, sig};
use tracing::info;

#[derive(Clone, Default)]
struct Output(Arc<Mutex<Vec<u8>>>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn lines(run: impl FnOnce()) -> Vec<String> {
    let output = Output::default();
    let writer = output.clone();
    let format = tracing_subscriber::fmt().without_time().with_level(false).with_target(false);
    tracing::subscriber::with_default(format.with_writer(move || writer.clone()).finish(), run);
    let text = String::from_utf8(output.0.lock().unwrap().clone()).unwrap();
    text.lines().map(str::to_owned).collect()
}

#[layer]
fn outer(next: Next) {
    next.call();
    info!("back");
}

#[layer]
fn inner(next: Next) {
    next.call();
}

#[layer]
async fn waiting(next: Next) {
    tokio::task::yield_now().await;
    next.call().await;
}

#[test]
fn spans_nest_as_the_layers_do_and_end_at_an_await() {
    let expected = ["layer{name=outer}:layer{name=inner}: end", "layer{name=outer}: back"];
    assert_eq!(lines(|| middleware!(fn() = outer, inner => || info!("end")).call()), expected);
    let linked = Middler::<sig!(fn())>::new().register(outer).register(inner).link(|| info!("end"));
    assert_eq!(lines(|| linked.unwrap()()), expected);

    let head = middleware!(async fn() = waiting => async || info!("end"));
    let side_by_side = async { tokio::join!(head.call(), async { info!("beside") }).0 };
    assert_eq!(lines(|| block_on(side_by_side)), ["beside", "layer{name=waiting}: end"]);
}
