//! What a `Middler` can be linked to.

use std::sync::Arc;

use crate::middleware::call::PlainFunction;
use crate::middleware::erase::Erase;
use crate::middleware::fused::Stack;
use crate::sub::{About, BoxFuture, Sub};
use crate::support::every_arity;

/// What a [`Middler<F>`](crate::Middler) links to: a [`Sub`], a [`Stack`], a function, a closure, or
/// with the `tower` feature a service.
///
/// Use it as the bound of a helper that takes any endpoint, and leave `Kind` generic. It is sealed.
///
/// ```
/// use sub_lib::{Error, Middler, MiddlerEndpoint, Next, Sub, layer, sig};
///
/// type Step = sig!(fn(i32) -> i32);
///
/// #[layer]
/// fn positive(n: i32, next: Next) -> i32 { next.call(n.abs()) }
///
/// fn guarded<Kind>(endpoint: impl MiddlerEndpoint<Step, Kind>) -> Result<Sub<Step>, Error> {
///     Middler::new().register(positive).link(endpoint)
/// }
///
/// assert_eq!(guarded(i32::isqrt)?(-9), 3);
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "this is not an endpoint of the `Middler`'s signature, or it is not `Send` and `Sync`",
    label = "expected an endpoint for `{F}`",
    note = "give a `Sub`, a stack, or a function or closure that is `Send + Sync + 'static`",
    note = "wrap it in `sub!` if its result borrows, if it borrows and has over two parameters, or if it is an async closure that captures"
)]
pub trait MiddlerEndpoint<F: ?Sized, Kind> {
    // No other crate can name the parameter's type, so none can implement the trait.
    #[doc(hidden)]
    fn into_endpoint(self, about: About) -> Sub<F>;
}

#[diagnostic::do_not_recommend]
impl<F: ?Sized> MiddlerEndpoint<F, ()> for Sub<F> {
    fn into_endpoint(self, _: About) -> Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<F: ?Sized, Call, Signature, Shape: Erase<F, Code>, Code> MiddlerEndpoint<F, ()>
    for Stack<Call, Signature, Shape, Code>
{
    fn into_endpoint(self, _: About) -> Sub<F> {
        self.into_sub()
    }
}

/// The `Kind` of an endpoint that is a function. `Passing` nests one marker for each parameter:
/// `*const ()` for a `&`, `*mut ()` for a `&mut` and `()` for a value. It is just `()` if nothing
/// is borrowed.
pub struct OfFunction<const ASYNC: bool, Passing>(Passing);

/// Writes the plain and the async impl for functions that take their parameters in one certain way.
/// `Fn(A)`, `Fn(&A)` and `Fn(&mut A)` are unrelated types, so no one impl covers them.
///
/// Each parameter is given as `value: Type [its bounds] (its type in a plain signature) (its type
/// in an async one)`.
macro_rules! function {
    ($passing:ty, [$($borrow:lifetime)?] $future:lifetime, $($value:ident: $type:ident [$($bound:tt)*] ($passed:ty) ($lent:ty)),*) => {
        #[diagnostic::do_not_recommend]
        impl<Code, $($type: $($bound)* 'static,)* R: 'static>
            MiddlerEndpoint<dyn Fn($($passed),*) -> R + Send + Sync, OfFunction<false, $passing>> for Code
        where
            Code: Fn($($passed),*) -> R + Send + Sync + 'static,
        {
            fn into_endpoint(self, about: About) -> Sub<dyn Fn($($passed),*) -> R + Send + Sync> {
                Sub::from_parts(about.named_after(&self), Arc::new(self), |code| {
                    Box::new(move |$($value),*| code($($value),*))
                })
            }
        }

        #[diagnostic::do_not_recommend]
        impl<Code, $($type: $($bound)* 'static,)* R: 'static>
            MiddlerEndpoint<dyn for<$($borrow)?> Fn($($lent),*) -> BoxFuture<$future, R> + Send + Sync, OfFunction<true, $passing>>
            for Code
        where
            Code: for<$($borrow)?> PlainFunction<($($lent,)*), Answer: Future<Output = R> + Send> + Send + Sync + 'static,
        {
            fn into_endpoint(
                self,
                about: About,
            ) -> Sub<dyn for<$($borrow)?> Fn($($lent),*) -> BoxFuture<$future, R> + Send + Sync> {
                Sub::from_parts(
                    about.named_after(&self),
                    Arc::new(move |$($value),*| Box::pin(self.apply(($($value,)*)))),
                    |code| Box::new(move |$($value),*| code($($value),*)),
                )
            }
        }
    };
}

macro_rules! owning {
    ($count:tt $([$type:ident $value:ident $lifetime:lifetime $($spare:tt)*])*) => {
        function!((), [] 'static, $($value: $type [] ($type) ($type)),*);
    };
}

every_arity!(owning);

/// Calls `function!` for parameters that are written as in Rust, and builds their `Passing` on the
/// way.
macro_rules! borrowing {
    ($passing:ty; [$($done:tt)*]) => {
        function!($passing, ['a] 'a $($done)*);
    };
    ($passing:ty; [$($done:tt)*] $value:ident: &mut $type:ident $($rest:tt)*) => {
        borrowing!(($passing, *mut ()); [$($done)*, $value: $type [?Sized +] (&mut $type) (&'a mut $type)] $($rest)*);
    };
    ($passing:ty; [$($done:tt)*] $value:ident: &$type:ident $($rest:tt)*) => {
        borrowing!(($passing, *const ()); [$($done)*, $value: $type [?Sized +] (&$type) (&'a $type)] $($rest)*);
    };
    ($passing:ty; [$($done:tt)*] $value:ident: $type:ident $($rest:tt)*) => {
        borrowing!(($passing, ()); [$($done)*, $value: $type [] ($type) ($type)] $($rest)*);
    };
}

borrowing!((); [] a: &A);
borrowing!((); [] a: &mut A);
borrowing!((); [] a: A b: &B);
borrowing!((); [] a: A b: &mut B);
borrowing!((); [] a: &A b: B);
borrowing!((); [] a: &A b: &B);
borrowing!((); [] a: &A b: &mut B);
borrowing!((); [] a: &mut A b: B);
borrowing!((); [] a: &mut A b: &B);
borrowing!((); [] a: &mut A b: &mut B);
