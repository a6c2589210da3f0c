//! A last parameter whose type is called `Request`: axum's own, or an extractor of the user's.

use std::marker::PhantomData;

use axum_core::extract::{FromRequest, Request};
use axum_core::response::{IntoResponse, Response};

use crate::support::Prefer;

/// Stands for the parameter's type.
pub struct LastExtractor<T>(PhantomData<fn() -> T>);

#[inline(always)]
pub fn last_extractor<T>() -> Prefer<LastExtractor<T>> {
    Prefer(LastExtractor(PhantomData))
}

impl Prefer<LastExtractor<Request>> {
    /// The request itself needs no future, each of which would hold a copy of it.
    #[inline(always)]
    pub fn feed<S, F>(&self, request: Request, _: &S, run: impl FnOnce(Request) -> F) -> F {
        run(request)
    }
}

impl<T> LastExtractor<T> {
    pub fn feed<'s, S, F, Run>(
        &self,
        request: Request,
        state: &'s S,
        run: Run,
    ) -> impl Future<Output = Response> + use<'s, T, S, F, Run>
    where
        T: FromRequest<S>,
        F: Future<Output = Response>,
        Run: FnOnce(T) -> F,
    {
        async move {
            let answer = match T::from_request(request, state).await {
                Ok(value) => run(value),
                Err(rejection) => return rejection.into_response(),
            };
            answer.await
        }
    }
}
