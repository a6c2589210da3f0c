//! Reporting mistakes.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::editor::notes::tolerate;

/// An error that underlines `tokens`.
pub(crate) fn error(tokens: impl ToTokens, message: impl Display) -> syn::Error {
    syn::Error::new_spanned(tokens, message)
}

/// The errors as one expression. Its type is the error type, so its uses raise no further errors.
pub(crate) fn error_expression(error: syn::Error) -> TokenStream {
    let errors = error.into_compile_error();
    quote!({ #errors })
}

/// Gathers independent mistakes, so that the user sees them together.
#[derive(Default)]
pub(crate) struct Errors(Option<syn::Error>);

impl Errors {
    pub(crate) fn push(&mut self, error: syn::Error) {
        match &mut self.0 {
            Some(earlier) => earlier.combine(error),
            None => self.0 = Some(error),
        }
    }

    /// Gives the value, or records the error and gives `None`.
    pub(crate) fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(crate) fn finish(self) -> syn::Result<()> {
        self.0.map_or(Ok(()), Err)
    }

    /// Gives the value of `last` if nothing failed, and otherwise all the errors. In an editor it
    /// gives the value whenever there is one, so that the user's code keeps its types.
    pub(crate) fn finish_with<T>(self, last: syn::Result<T>) -> syn::Result<T> {
        match (self.0, last) {
            (None, last) => last,
            (Some(earlier), Ok(value)) => tolerate(earlier).map(|()| value),
            (Some(mut earlier), Err(last)) => {
                earlier.combine(last);
                Err(earlier)
            }
        }
    }
}
