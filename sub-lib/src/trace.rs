//! Spans around stages, pipes, layers and generators. Without the `tracing` feature they compile to nothing.

/// What a span surrounds. It names the span; the user's name for the step is the field `name`.
#[derive(Clone, Copy)]
pub enum SpanKind {
    Stage,
    Pipe,
    Layer,
    Generator,
}

/// Keeps a span entered until it is dropped. Never hold one over an `.await`: use [`instrument`].
#[must_use]
pub struct Entered {
    #[cfg(feature = "tracing")]
    _span: tracing::span::EnteredSpan,
}

#[inline(always)]
pub fn enter(kind: SpanKind, name: &str) -> Entered {
    #[cfg(not(feature = "tracing"))]
    let _ = (kind, name);
    Entered {
        #[cfg(feature = "tracing")]
        _span: span(kind, name).entered(),
    }
}

#[cfg(feature = "tracing")]
pub type Instrumented<F> = tracing::instrument::Instrumented<F>;
#[cfg(not(feature = "tracing"))]
pub type Instrumented<F> = F;

#[inline(always)]
pub fn instrument<F: Future>(kind: SpanKind, name: &str, future: F) -> Instrumented<F> {
    #[cfg(not(feature = "tracing"))]
    let _ = (kind, name);
    #[cfg(feature = "tracing")]
    let future = tracing::Instrument::instrument(future, span(kind, name));
    future
}

// A span's own name must be a constant, and the names of steps may come from a file.
#[cfg(feature = "tracing")]
#[inline]
fn span(kind: SpanKind, name: &str) -> tracing::Span {
    use tracing::info_span;

    let name = crate::error::Escaped(name);
    match kind {
        SpanKind::Stage => info_span!(target: "sub_lib", "stage", %name),
        SpanKind::Pipe => info_span!(target: "sub_lib", "pipe", %name),
        SpanKind::Layer => info_span!(target: "sub_lib", "layer", %name),
        SpanKind::Generator => info_span!(target: "sub_lib", "generator", %name),
    }
}
