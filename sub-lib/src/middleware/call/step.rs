//! One layer as a step of a list: the traits that `#[layer]` implements.

/// What follows a list. It is apart from the list, so that one list can serve many endpoints.
#[derive(Clone, Copy)]
pub struct Ending<E> {
    pub(crate) endpoint: E,
    /// How many layers stand before the endpoint.
    pub(crate) position: usize,
}

/// A layer that takes `Args` and gives `R`, if the list `Rest` and the endpoint `E` follow it.
#[diagnostic::on_unimplemented(
    message = "a layer cannot be called with `{Args}` to give `{R}`",
    label = "one of these layers does not fit",
    note = "each layer has the signature of the `next` before it, and is `async` only if that is"
)]
pub trait LayerStep<Args, R, Rest, E> {
    fn run(&self, rest: &Rest, ending: &Ending<E>, args: Args) -> R;
}

/// [`LayerStep`], for an async layer.
#[diagnostic::on_unimplemented(
    message = "a layer cannot be called with `{Args}` and awaited to give `{R}`",
    label = "one of these layers does not fit",
    note = "each layer has the signature of the `next` before it, and is `async` if that is"
)]
pub trait AsyncLayerStep<Args, R, Rest, E>: Sized + Sync {
    /// Runs the layer's body. The depth `D` already includes this layer.
    fn run<'a, D: Depth>(
        &'a self,
        rest: &'a Rest,
        ending: &'a Ending<E>,
        args: Args,
    ) -> impl Future<Output = R> + Send;

    /// Calls `run` one level deeper than `D`, in a box if one is due.
    #[inline(always)]
    fn enter<'a, D: Depth>(
        &'a self,
        rest: &'a Rest,
        ending: &'a Ending<E>,
        args: Args,
    ) -> impl Future<Output = R> + Send
    where
        Args: Send,
        Rest: Sync,
        E: Sync,
    {
        D::run(self, rest, ending, args)
    }
}

/// How many layers' futures lie around a call since the last box. See `depth.rs`.
pub trait Depth: 'static {
    /// One future deeper, unless a box is already due.
    type Deeper: Depth;

    /// Runs a layer one level deeper than this.
    fn run<'a, L: AsyncLayerStep<Args, R, Rest, E>, Args: Send, R, Rest: Sync, E: Sync>(
        layer: &'a L,
        rest: &'a Rest,
        ending: &'a Ending<E>,
        args: Args,
    ) -> impl Future<Output = R> + Send;
}
