//! Layers that have no endpoint yet.

use std::fmt;
use std::marker::PhantomData;

use super::call::{End, LayerList, Link, Switchable, end, names};
use super::decoy::{Decoy, Impossible};

/// One layer, or several that act as one: what a [`#[layer]`](crate::layer) function gives, and
/// [`middleware!`](crate::middleware!) without an endpoint.
///
/// List it in a `middleware!`, or register it with a [`Middler`](crate::Middler).
///
/// ```
/// use sub_lib::{Next, layer, middleware};
///
/// #[layer]
/// fn add(n: i32, next: Next, amount: i32) -> i32 { next.call(n + amount) }
///
/// let add_three = middleware!(fn(i32) -> i32 = add(1), add(2));
/// assert_eq!(middleware!(fn(i32) -> i32 = add_three, add(4) => |n| n).call(0), 7);
/// ```
#[must_use = "a layer does nothing until it is part of a stack"]
pub struct Middleware<Shape, List = Link<Shape, End>> {
    pub(crate) list: List,
    name: Option<Box<str>>,
    shape: PhantomData<fn() -> Shape>,
}

impl<Shape, List: LayerList> Middleware<Shape, List> {
    /// Sets the name by which a [`Middler`](crate::Middler) lists and edits it. Without one that is
    /// the function's name, or for several layers their names joined by `+`.
    ///
    /// ```
    /// # use sub_lib::{Middler, Next, layer, sig};
    /// # #[layer]
    /// # fn add(n: i32, next: Next, amount: i32) -> i32 { next.call(n + amount) }
    /// let mut middler = Middler::<sig!(fn(i32) -> i32)>::new();
    /// middler.register(add(1)).register(add(20).named("tax"));
    /// assert_eq!(middler.names(), ["add", "tax"]);
    /// ```
    pub fn named(self, name: impl AsRef<str>) -> Self {
        Self { name: Some(name.as_ref().into()), ..self }
    }

    pub(super) fn name(&self) -> String {
        self.name.as_deref().map_or_else(|| names::<List>().join("+"), str::to_owned)
    }
}

impl<Shape, List> Middleware<Shape, List> {
    #[inline(always)]
    pub(super) fn new(list: List) -> Self {
        Self { list, name: None, shape: PhantomData }
    }
}

impl<Shape, List: Clone> Clone for Middleware<Shape, List> {
    fn clone(&self) -> Self {
        Self { list: self.list.clone(), name: self.name.clone(), shape: PhantomData }
    }
}

impl<Shape, List: LayerList> fmt::Debug for Middleware<Shape, List> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Middleware").field(&self.name()).finish()
    }
}

/// What the function that `#[layer]` writes returns: a list of just that layer.
#[inline(always)]
pub fn single<L>(layer: L) -> Middleware<L> {
    Middleware::new(Link { layer, rest: end() })
}

/// What can be listed as a layer: a [`Middleware`], a function that makes one from no settings, or an
/// `Option` of either. `Kind` is `()`, except in the decoy.
#[diagnostic::on_unimplemented(
    message = "this is not a layer",
    label = "expected a call of a `#[layer]` function",
    note = "mark the function `#[layer]` and give it its settings, as in `add(1)`",
    note = "a tower `Layer` cannot be listed here; give it to the router or the `ServiceBuilder` itself",
    note = "an endpoint goes last, after `=>`; to choose layers at run time, use a `Middler`"
)]
pub trait IntoMiddleware<Kind> {
    type Shape;
    type List: LayerList;

    fn into_middleware(self) -> Middleware<Self::Shape, Self::List>;
}

#[diagnostic::do_not_recommend]
impl<Shape, List: LayerList> IntoMiddleware<()> for Middleware<Shape, List> {
    type Shape = Shape;
    type List = List;

    #[inline(always)]
    fn into_middleware(self) -> Self {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<Make: FnOnce() -> Middleware<Shape, List>, Shape, List: LayerList> IntoMiddleware<()>
    for Make
{
    type Shape = Shape;
    type List = List;

    #[inline(always)]
    fn into_middleware(self) -> Middleware<Shape, List> {
        self()
    }
}

#[diagnostic::do_not_recommend]
impl<M: IntoMiddleware<(), List: Switchable>> IntoMiddleware<()> for Option<M> {
    type Shape = M::Shape;
    type List = <M::List as Switchable>::Switched;

    #[inline(always)]
    fn into_middleware(self) -> Middleware<M::Shape, Self::List> {
        let (list, name) = self.map(M::into_middleware).map(|on| (on.list, on.name)).unzip();
        Middleware { list: Switchable::switch(list), name: name.flatten(), shape: PhantomData }
    }
}

#[diagnostic::do_not_recommend]
impl<Any: Impossible> IntoMiddleware<Decoy> for Any {
    type Shape = Decoy;
    type List = End;

    fn into_middleware(self) -> Middleware<Decoy, End> {
        self.absurd()
    }
}

/// `Clone`, with a message for a setting that a layer takes by value.
#[diagnostic::on_unimplemented(
    message = "a setting of type `{Self}` is cloned for each call, but is not `Clone`",
    label = "write `&{Self}` to borrow it instead"
)]
pub trait ClonedSetting {
    /// The clone that one call gets.
    fn copy_of(kept: &Self) -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> ClonedSetting for T {
    #[inline(always)]
    fn copy_of(kept: &T) -> T {
        kept.clone()
    }
}
