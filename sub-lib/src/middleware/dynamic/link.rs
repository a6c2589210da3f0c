//! The entries of a `Middler`, and how each is linked to the next.
//!
//! Linking starts at the endpoint and works outward. What has been linked so far is the [`Head`],
//! and each entry [wraps](WrapsHead) it to make the next head. Take a `Middler` of the layer
//! `log()`, the layer `add(1)` and a maker, in that order:
//!
//! | Step | Gets the head as | The new head is |
//! |---|---|---|
//! | the endpoint | | its `Sub` |
//! | the maker, at index 2 | a `Sub` | the `Sub` that the maker returns |
//! | `add(1)`, at index 1 | that `Sub` | `add` in front of it, as an `EndedList` whose type is still known |
//! | `log()`, at index 0 | [`InnerLayers`] | `log` in front of those, likewise |
//! | the end of `link` | a `Sub` | |
//!
//! A head is not erased until the next step says which form it needs. A maker and the user need a
//! `Sub`. A `#[layer]` can do with `InnerLayers`, a plain box whose async calls touch no reference
//! count.
//!
//! The type inside that box comes from the layer's shape, so `dyn Head<F>` cannot name it.
//! Therefore the outer layer passes an empty `Option` of the type that it wants, as a `dyn Any`.
//! The head fills it if it has that very type, and otherwise gives a `Sub`, which every layer
//! takes.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::middleware::call::{EndedList, Holds, LayerList};
use crate::middleware::decoy::{Decoy, Impossible};
use crate::middleware::erase::{self, Erase, InnerLayers, SpellsSignature};
use crate::middleware::middleware::IntoMiddleware;
use crate::sub::{About, Sub};

/// One named entry of a `Middler`: a layer, a `middleware!` of layers, or a maker.
pub struct MiddlerEntry<F: ?Sized + 'static> {
    pub(super) name: String,
    /// How many positions the entry takes. That is more than one for a `middleware!` of several
    /// layers.
    pub(super) layers: usize,
    pub(super) code: Arc<dyn WrapsHead<F>>,
}

impl<F: ?Sized> Clone for MiddlerEntry<F> {
    fn clone(&self) -> Self {
        Self { name: self.name.clone(), layers: self.layers, code: Arc::clone(&self.code) }
    }
}

/// An entry's code, which can put itself in front of what has been linked so far. `index` is the
/// position of its first layer.
pub(super) trait WrapsHead<F: ?Sized>: Send + Sync {
    fn wrap(&self, next: Box<dyn Head<F>>, index: usize, linker: &Linker<F>) -> Box<dyn Head<F>>;
}

/// What stays the same while one `Middler` is linked. The tower bridge uses the two functions to
/// follow requests into other tasks.
pub(crate) struct Linker<'a, F: ?Sized + 'static> {
    pub(crate) about: &'a About,
    pub(crate) run_maker: RunMaker<'a, F>,
    /// Gives the sub that an `OwnedNext` will clone for each call.
    pub(crate) share_next: &'a dyn Fn(Sub<F>) -> Sub<F>,
}

/// Calls a maker with its `next`.
type RunMaker<'a, F> = &'a dyn Fn(Sub<F>, &dyn Fn(Sub<F>) -> Sub<F>) -> Sub<F>;

/// What has been linked so far: the endpoint, and the entries from some position inward.
pub(super) trait Head<F: ?Sized> {
    fn into_sub(self: Box<Self>, about: &About) -> Sub<F>;

    /// Fills `slot` and returns `None`, if that is an `Option` of the [`InnerLayers`] that this
    /// head can become. Otherwise it returns the head as a sub.
    fn lend(self: Box<Self>, _slot: &mut dyn Any, about: &About) -> Option<Sub<F>> {
        Some(self.into_sub(about))
    }
}

impl<F: ?Sized> Head<F> for Sub<F> {
    fn into_sub(self: Box<Self>, _: &About) -> Self {
        *self
    }
}

/// A `T`, and the shape `S` whose impls can erase it. With a list of layers it is an entry's code,
/// and with an `EndedList` it is a head.
struct Shaped<S, T>(T, PhantomData<fn() -> S>);

impl<S: Erase<F, H>, F: ?Sized + 'static, H> Head<F> for Shaped<S, H> {
    fn into_sub(self: Box<Self>, about: &About) -> Sub<F> {
        erase::into_sub::<S, F, H>(about.clone(), self.0)
    }

    fn lend(self: Box<Self>, slot: &mut dyn Any, about: &About) -> Option<Sub<F>> {
        let Some(slot) = slot.downcast_mut::<Option<InnerLayers<S::Lent>>>() else {
            return Some(self.into_sub(about));
        };
        *slot = Some(InnerLayers(S::lend(self.0)));
        None
    }
}

/// A shape that can erase `List` in front of a `Sub`, and also in front of [`InnerLayers`]. It is
/// only a short name for those bounds.
pub trait Links<F: ?Sized + 'static, List>:
    SpellsSignature<F>
    + Erase<F, EndedList<Arc<List>, Sub<F>>>
    + Erase<F, EndedList<Arc<List>, InnerLayers<<Self as SpellsSignature<F>>::Lent>>>
    + 'static
{
}

impl<S, F: ?Sized + 'static, List> Links<F, List> for S where
    S: SpellsSignature<F>
        + Erase<F, EndedList<Arc<List>, Sub<F>>>
        + Erase<F, EndedList<Arc<List>, InnerLayers<<S as SpellsSignature<F>>::Lent>>>
        + 'static
{
}

impl<S, F, List> WrapsHead<F> for Shaped<S, Arc<List>>
where
    S: Links<F, List>,
    F: ?Sized + 'static,
    List: LayerList + Send + Sync + 'static + Holds,
{
    fn wrap(&self, next: Box<dyn Head<F>>, index: usize, linker: &Linker<F>) -> Box<dyn Head<F>> {
        let list = Arc::clone(&self.0);
        let mut lent = None::<InnerLayers<S::Lent>>;
        let sub = if List::owns_next() {
            Some((linker.share_next)(next.into_sub(linker.about)))
        } else {
            next.lend(&mut lent, linker.about)
        };
        match (sub, lent) {
            (Some(sub), _) => {
                Box::new(Shaped::<S, _>(EndedList::at(index, list, sub), PhantomData))
            }
            (_, Some(lent)) => {
                Box::new(Shaped::<S, _>(EndedList::at(index, list, lent), PhantomData))
            }
            (None, None) => unreachable!("`lend` gives a sub unless it fills the slot"),
        }
    }
}

/// The code of an entry that `register_maker` added.
pub(super) struct Maker<Make>(pub(super) Make);

impl<F: ?Sized + 'static, Make: Fn(Sub<F>, usize) -> Sub<F> + Send + Sync> WrapsHead<F>
    for Maker<Make>
{
    fn wrap(&self, next: Box<dyn Head<F>>, index: usize, linker: &Linker<F>) -> Box<dyn Head<F>> {
        Box::new((linker.run_maker)(next.into_sub(linker.about), &|next| self.0(next, index)))
    }
}

/// What a [`Middler<F>`](crate::Middler) registers: a layer of its signature, an `Option` of one, or
/// another such `Middler`.
///
/// Use it as the bound of a helper that takes any layer, and leave `Kind` generic. It is sealed.
///
/// ```
/// use sub_lib::{Middler, MiddlerLayer, Next, layer, sig};
///
/// fn twice<F: ?Sized, Kind>(middler: &mut Middler<F>, layer: impl MiddlerLayer<F, Kind> + Clone) {
///     middler.register(layer.clone()).register(layer);
/// }
///
/// #[layer]
/// fn add(n: i32, next: Next, amount: i32) -> i32 { next.call(n + amount) }
///
/// let mut middler = Middler::<sig!(fn(i32) -> i32)>::new();
/// twice(&mut middler, add(1));
/// assert_eq!(middler.names(), ["add", "add"]);
/// ```
#[diagnostic::on_unimplemented(
    message = "this is not a layer of the `Middler`'s signature, or it is not `Send` and `Sync`",
    label = "expected a layer for `{F}`",
    note = "call a `#[layer]` function with its settings, as in `add(1)`; those must be `Send + Sync + 'static`",
    note = "it is `async` exactly if the signature is, and its `next` has that signature too; a closure goes to `register_maker`",
    note = "for a layer that is generic over a borrowed argument, state the signature: `middleware!(fn(&str) -> usize = log())`"
)]
pub trait MiddlerLayer<F: ?Sized + 'static, Kind> {
    // No other crate can name the result, so none can implement the trait.
    #[doc(hidden)]
    fn into_entries(self) -> Vec<MiddlerEntry<F>>;
}

#[diagnostic::do_not_recommend]
impl<M, F: ?Sized + 'static> MiddlerLayer<F, ()> for M
where
    M: IntoMiddleware<(), Shape: Links<F, M::List>, List: Holds + Send + Sync + 'static>,
{
    fn into_entries(self) -> Vec<MiddlerEntry<F>> {
        let middleware = self.into_middleware();
        let name = middleware.name();
        let code = Shaped::<M::Shape, _>(Arc::new(middleware.list), PhantomData);
        vec![MiddlerEntry { name, layers: <M::List as Holds>::count(), code: Arc::new(code) }]
    }
}

#[diagnostic::do_not_recommend]
impl<Any: Impossible, F: ?Sized + 'static> MiddlerLayer<F, Decoy> for Any {
    fn into_entries(self) -> Vec<MiddlerEntry<F>> {
        self.absurd()
    }
}
