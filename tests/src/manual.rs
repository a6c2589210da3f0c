//! Each page of the manual, so that its snippets run.

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/tutorial.md")]
mod tutorial {}

#[doc = include_str!("../../docs/words.md")]
mod words {}

#[doc = include_str!("../../docs/sub.md")]
mod sub {}

#[doc = include_str!("../../docs/library.md")]
mod library {}

#[doc = include_str!("../../docs/install.md")]
mod install {}

#[doc = include_str!("../../docs/invoke.md")]
mod invoke {}

#[doc = include_str!("../../docs/arguments.md")]
mod arguments {}

#[doc = include_str!("../../docs/schemas.md")]
mod schemas {}

#[doc = include_str!("../../docs/chain.md")]
mod chain {}

#[doc = include_str!("../../docs/chain-spec.md")]
mod chain_spec {}

#[doc = include_str!("../../docs/pipeline.md")]
mod pipeline {}

#[doc = include_str!("../../docs/middleware.md")]
mod middleware {}

#[doc = include_str!("../../docs/tower.md")]
mod tower {}

#[doc = include_str!("../../docs/axum.md")]
mod axum {}

#[doc = include_str!("../../docs/defer.md")]
mod defer {}

#[doc = include_str!("../../docs/quote.md")]
mod quote {}
