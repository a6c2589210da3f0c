//! A layer's handle on what follows it.

use std::fmt;
use std::marker::PhantomData;

use super::handler::{AsyncHandler, Handler, Seal, delegate};
use super::list::{EndedList, LayerList, Link};
use super::step::{AsyncLayerStep, Depth, Ending, LayerStep};
use crate::support::{every_arity, shown_once};

/// The rest of the stack, as a [`#[layer]`](crate::layer) sees it: the inner layers and the endpoint.
///
/// In a layer's parameters write `Next`, or `Next<fn(..) -> R>` to pass on another signature;
/// the attribute fills in the real type arguments. `call` takes the layer's own arguments, and may
/// be used never, once or many times. A helper function takes `next` as a [`Handler`] or an
/// [`AsyncHandler`]. It is borrowed for one call; an [`OwnedNext`](crate::OwnedNext) can outlive that.
///
/// ```
/// use sub_lib::{Next, layer, middleware};
///
/// #[layer]
/// fn swapped(a: i32, b: i32, next: Next) -> i32 { next.call(b, a) }
///
/// assert_eq!(middleware!(fn(i32, i32) -> i32 = swapped() => |a, b| a - b).call(1, 3), 2);
/// ```
// Rustc quotes the line below when a function that is no layer takes a bare `Next`.
#[rustfmt::skip]
pub struct Next<Call, Rest> { // Outside a `#[layer]`, write `impl Handler<(A,), R>` or `impl AsyncHandler<(A,), R>`.
    rest: Rest,
    call: PhantomData<fn() -> Call>,
}

/// Marks a plain call with `N` arguments, and so selects the `call` method that takes as many.
pub struct SyncCall<const N: usize>;

/// As [`SyncCall`], for an async call.
pub struct AsyncCall<const N: usize>;

impl<Call, Rest: RestOfStack> Next<Call, Rest> {
    /// The position in its stack of the layer that holds this `next`. The outermost is 0.
    ///
    /// ```
    /// # use sub_lib::{Next, layer, middleware};
    /// #[layer]
    /// fn mark(path: String, next: Next) -> String { next.call(format!("{path}/{}", next.index())) }
    ///
    /// let walk = middleware!(fn(String) -> String = mark(), mark() => |path| path);
    /// assert_eq!(walk.call(String::new()), "/0/1");
    /// ```
    #[inline]
    #[must_use]
    pub fn index(&self) -> usize {
        self.rest.index()
    }
}

macro_rules! calls {
    ($count:tt $([$type:ident $value:ident $lifetime:lifetime $($spare:tt)*])*) => {
        shown_once! { $count
            #[allow(clippy::too_many_arguments)]
            impl<Rest> Next<SyncCall<$count>, Rest> {
                /// Runs the inner layers and the endpoint. It takes as many arguments as the signature has.
                #[inline(always)]
                pub fn call<$($type,)* R>(&self, $($value: $type),*) -> R
                where
                    Rest: Handler<($($type,)*), R>,
                {
                    self.rest.handle(($($value,)*))
                }
            }

            #[allow(clippy::too_many_arguments)]
            impl<Rest> Next<AsyncCall<$count>, Rest> {
                /// Runs the inner layers and the endpoint, when awaited.
                #[inline(always)]
                pub fn call<$($type,)* R>(&self, $($value: $type),*) -> impl Future<Output = R> + Send
                where
                    Rest: AsyncHandler<($($type,)*), R>,
                {
                    self.rest.handle(($($value,)*))
                }
            }
        }
    };
}

every_arity!(calls);

delegate!([Call, Rest] Next<Call, Rest> => Rest, |next| &next.rest);
delegate!([Call, Rest] &Next<Call, Rest> => Rest, |next| &next.rest);

impl<Call, Rest: Copy> Copy for Next<Call, Rest> {}

impl<Call, Rest: Copy> Clone for Next<Call, Rest> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Call, Rest: RestOfStack> fmt::Debug for Next<Call, Rest> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Next").field("index", &self.index()).finish()
    }
}

/// What a layer's body may assume of the `Rest` in its `Next<Call, Rest>`, besides that it is a
/// handler.
pub trait RestOfStack: Copy {
    /// The depth at which the layer runs.
    type Depth: Depth;

    /// What [`Next::index`] gives.
    fn index(&self) -> usize;
}

/// The `Rest` of every `Next`: the inner layers and the endpoint, borrowed for one call at the
/// depth `D`.
pub struct Borrowed<'a, List, E, D> {
    list: &'a List,
    ending: &'a Ending<E>,
    depth: PhantomData<fn() -> D>,
}

impl<List, E, D> Copy for Borrowed<'_, List, E, D> {}

impl<List, E, D> Clone for Borrowed<'_, List, E, D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<List: LayerList, E, D: Depth> RestOfStack for Borrowed<'_, List, E, D> {
    type Depth = D;

    #[inline(always)]
    fn index(&self) -> usize {
        self.ending.position - List::count() - 1
    }
}

impl<L: LayerStep<Args, R, Rest, E>, Rest, E, D, Args, R> Handler<Args, R>
    for Borrowed<'_, Link<L, Rest>, E, D>
{
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn handle(&self, args: Args) -> R {
        self.list.layer.run(&self.list.rest, self.ending, args)
    }
}

impl<L: AsyncLayerStep<Args, R, Rest, E>, Rest: Sync, E: Sync, D: Depth, Args: Send, R>
    AsyncHandler<Args, R> for Borrowed<'_, Link<L, Rest>, E, D>
{
    const SEAL: Seal = Seal;

    #[inline(always)]
    fn handle(&self, args: Args) -> impl Future<Output = R> + Send {
        self.handle_within::<D>(args)
    }

    #[inline(always)]
    fn handle_within<Now: Depth>(&self, args: Args) -> impl Future<Output = R> + Send {
        self.list.layer.enter::<Now>(&self.list.rest, self.ending, args)
    }
}

/// Makes the `next` of a layer that calls it at the depth `D`. A plain call ignores the depth.
#[inline(always)]
pub fn borrowed_next<'a, D, Call, List, E>(
    list: &'a List,
    ending: &'a Ending<E>,
) -> Next<Call, Borrowed<'a, List, E, D>> {
    Next { rest: Borrowed { list, ending, depth: PhantomData }, call: PhantomData }
}

impl<L, Later> Link<L, Later>
where
    Self: LayerList,
{
    /// Puts the list in front of a layer's own `next`. That is how a `middleware!` item without an
    /// endpoint runs its layers.
    #[inline(always)]
    pub fn around<Call, Rest>(&self, next: Next<Call, Rest>) -> EndedList<&Self, Rest> {
        EndedList::new(self, next.rest)
    }
}
