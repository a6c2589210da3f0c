//! What the macros' output calls. None of it is public API.
//!
//! The items that are exported here are `pub`, so the lint `missing_docs` covers their members too.
//! A file that has no public API is excused by `#[doc(hidden)]` on its `mod` line, where it needs
//! that. In a file that has public API, such an item is documented instead. The only other use of
//! `#[doc(hidden)]` is on a hidden member of a public trait or type.

pub use std::boxed::Box;
pub use std::sync::Arc;

pub use inventory;
pub use sub_lib_macros::{
    call, capture_unroll, chain, curry, defer_sub, inlinify, install, install_sub, layer,
    middleware, o, package, pipeline, quote_sub, reinstall_sub, remove_parameter_attributes, run,
    sig, sub, unwrap_items, void, y,
};

/// Declares macros that write one item, which is illegal inside an `impl` block. Rustc's error there
/// names the macro, so the name is the advice. The macro crate's `shared/placement.rs` has the rest.
macro_rules! advice {
    ($dollar:tt $($name:ident)*) => {$(
        #[doc(hidden)]
        #[macro_export]
        macro_rules! $name {
            ($dollar($dollar attribute:tt)*) => { $dollar($dollar attribute)* impl __Misplaced {} };
        }
        pub use $name;
    )*};
}

advice!($ add_install_to_the_impl_block_too move_this_layer_out_of_the_impl_block);

#[cfg(feature = "axum")]
pub mod axum {
    pub use crate::axum::glue::*;
}

pub mod chain {
    pub use crate::chain::glue::*;
}

pub mod defer {
    pub use crate::defer::glue::*;
}

pub mod install {
    pub use crate::install::glue::*;
}

#[cfg(feature = "invoke")]
pub mod invoke {
    pub use crate::invoke::glue::*;
}

pub mod library {
    pub use crate::library::glue::*;
}

pub mod middleware {
    pub use crate::middleware::glue::*;
}

pub mod pipeline {
    pub use crate::pipeline::glue::*;
}

pub mod quote {
    pub use crate::quote::glue::*;
}

pub mod sub {
    pub use crate::sub::glue::*;
}

pub mod trace {
    pub use crate::trace::*;
}
