//! The front doors of `#[layer]` and `middleware!`.

/// Makes a layer of a function that takes a [`Next`](crate::Next).
///
/// The parameters before `next` are the call's. Those after it are settings: the function's name
/// now takes just these, and gives a [`Middleware`](crate::Middleware).
///
/// | Setting | Takes | Each call gets |
/// |---|---|---|
/// | `T` | a `T` | a clone |
/// | `&T` | whatever borrows as `T`, such as a `String` for `&str` or an `Arc<T>` | a reference |
///
/// A layer may be `async` and generic. With `next: Next<fn(Parsed) -> R>` it passes on another
/// signature. Write each lifetime that a type hides, as in `Cow<'_, str>`. A layer whose `next` must
/// outlive the call takes an [`OwnedNext`](crate::OwnedNext).
///
/// | Option | Means |
/// |---|---|
/// | `axum` | the function is written for axum's `from_fn`; needs the feature `axum` |
/// | `state` | with `axum`: the first setting is the state, although no parameter is a `State<..>` |
/// | `send` | a plain layer's `OwnedNext` is `Send`, so it can go to another thread |
/// | `crate = path` | the path of this crate, under a renamed dependency or a facade |
///
/// ```
/// use sub_lib::{Next, layer, middleware};
///
/// #[layer]
/// fn without(text: &str, next: Next, prefix: &str) -> Option<u8> {
///     next.call(text.strip_prefix(prefix)?)
/// }
///
/// #[layer]
/// fn parse<R>(text: &str, next: Next<fn(u8) -> R>) -> Option<R> {
///     Some(next.call(text.parse().ok()?))
/// }
///
/// let version = middleware!(fn(&str) -> Option<u8> = without("v"), parse() => |n| n + 1);
/// assert_eq!(version.call("v1"), Some(2));
/// assert_eq!(version.call("1"), None);
/// ```
pub use sub_lib_macros::layer;

/// Links [`#[layer]`](crate::layer) functions at compile time. The first listed is outermost.
///
/// | Form | Gives |
/// |---|---|
/// | `middleware!(fn(A) -> R = first(), second(1) => endpoint)` | a [`Stack`](crate::Stack) |
/// | `middleware!(fn(A) -> R = first(), second(1))` | a layer: a [`Middleware`](crate::Middleware) |
/// | `middleware! { fn name(a: A) -> R = first() => endpoint; }` | a function, linked at its first call |
/// | `middleware! { fn name(a: A) -> R = first(), second(1); }` | the layer `name()` |
///
/// Each may be an `async fn`, and each layer may be an `Option`. The endpoint is a function, a
/// closure, a [`Sub`](crate::Sub), another stack, or with the `tower` feature a service.
///
/// ```
/// use sub_lib::{Next, layer, middleware};
///
/// #[layer]
/// fn add(n: i32, next: Next, amount: i32) -> i32 { next.call(n + amount) }
/// #[layer]
/// fn times(n: i32, next: Next, factor: i32) -> i32 { next.call(n * factor) }
///
/// let head = middleware!(fn(i32) -> i32 = add(1), times(10) => |n| n);
/// assert_eq!(head.call(0), 10);
///
/// middleware! { fn distance(n: i32) -> i32 = times(2), add(-10) => i32::abs; }
/// assert_eq!(distance(1), 8);
/// ```
#[macro_export]
macro_rules! middleware {
    ($($input:tt)*) => {
        $crate::__private::middleware! { [$crate] $($input)* }
    };
}
