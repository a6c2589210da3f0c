//! A span for each pipe.
//!
//! These tests have a process to themselves. If a test without a subscriber reached a span first,
//! tracing could switch that span off for all threads.

use std::fmt::{Debug, Write};
use std::sync::{Arc, Mutex};

use futures::executor::block_on;
use sub_lib::{Lib, PipelineError, pipeline, run};
use tracing::field::Field;
use tracing::span::{Attributes, Id};
use tracing::{Event, Subscriber};
use tracing_subscriber::layer::{Context, Layer, SubscriberExt};
use tracing_subscriber::registry::LookupSpan;

/// Records, for each event, the spans around it.
struct Recorder(Arc<Mutex<Vec<String>>>);

impl<S: Subscriber + for<'a> LookupSpan<'a>> Layer<S> for Recorder {
    fn on_new_span(&self, attributes: &Attributes<'_>, id: &Id, context: Context<'_, S>) {
        let mut label = attributes.metadata().name().to_owned();
        attributes.record(&mut |_: &Field, value: &dyn Debug| write!(label, " {value:?}").unwrap());
        context.span(id).unwrap().extensions_mut().insert(label);
    }

    fn on_event(&self, event: &Event<'_>, context: Context<'_, S>) {
        let spans = context.event_scope(event).into_iter().flat_map(|scope| scope.from_root());
        let labels: Vec<_> =
            spans.map(|span| span.extensions().get::<String>().unwrap().clone()).collect();
        self.0.lock().unwrap().push(labels.join(" > "));
    }
}

fn recorded<R>(call: impl FnOnce() -> R) -> Vec<String> {
    let events = Arc::default();
    tracing::subscriber::with_default(
        tracing_subscriber::registry().with(Recorder(Arc::clone(&events))),
        call,
    );
    events.lock().unwrap().clone()
}

fn speak((): &mut ()) {
    tracing::info!("here");
}

async fn pause(context: &mut ()) {
    tokio::task::yield_now().await;
    speak(context);
}

#[test]
fn each_pipe_runs_in_a_span_of_its_name() {
    pipeline! { fn item(context: &mut ()) -> Result<Option<()>, ()> = speak; }
    let expected = ["pipe speak", "pipe item > pipe speak"];
    let (mut value, lib) = (pipeline! { <(), (), ()> speak, item }, Lib::new());
    assert_eq!(recorded(|| value.call(&mut ())), expected);
    assert_eq!(recorded(|| value.set_pipe("speak", speak).call(&mut ())), expected);
    value.save_to_package(&lib).unwrap();
    assert_eq!(
        recorded(|| run!(lib, "call", &mut () => Result<Option<()>, PipelineError<()>>)),
        expected
    );
}

#[test]
fn an_async_pipe_is_in_its_span_after_it_waits() {
    pipeline! { async fn item(context: &mut ()) -> Result<Option<()>, ()> = pause, speak; }
    let expected = ["pipe speak", "pipe item > pipe pause", "pipe item > pipe speak"];
    let mut value = pipeline! { async <(), (), ()> speak, item };
    assert_eq!(recorded(|| block_on(value.call(&mut ()))), expected);
    assert_eq!(recorded(|| block_on(value.set_pipe("speak", pause).call(&mut ()))), expected);
}
