//! Lets one function take both kinds of handle, and give back the kind that it got.

use crate::sub::{AnySub, Sub};

/// A [`Sub`] or an [`AnySub`]. The functions that inspect deferred and quoted subs take either, and
/// return the same type. This trait is sealed.
///
/// ```
/// use sub_lib::{AnySub, SubHandle, defer_info, defer_sub};
///
/// fn is_pending(sub: &impl SubHandle) -> bool {
///     defer_info(sub).is_some_and(|info| info.undeferred().is_none())
/// }
///
/// let one = defer_sub!(fn() -> i32 = { || 1 });
/// assert!(is_pending(&one));
/// assert!(is_pending(&AnySub::from(one)));
/// ```
#[diagnostic::on_unimplemented(
    message = "expected a `Sub` or an `AnySub`, found `{Self}`",
    label = "not a handle to a sub",
    note = "for an item form, put `#[install]` on it and pass what looking it up in its package gives"
)]
pub trait SubHandle: Clone + Send + Sync + SealedHandle {}

#[diagnostic::do_not_recommend]
impl<F: ?Sized + Send + Sync> SubHandle for Sub<F> {}

#[diagnostic::do_not_recommend]
impl SubHandle for AnySub {}

/// The methods of [`SubHandle`]. No other crate can name this trait, so none can implement that
/// one.
pub trait SealedHandle: Sized {
    fn erased(&self) -> AnySub;
    fn from_erased(sub: AnySub) -> Option<Self>;
}

impl<F: ?Sized + Send + Sync> SealedHandle for Sub<F> {
    fn erased(&self) -> AnySub {
        self.into()
    }

    fn from_erased(sub: AnySub) -> Option<Self> {
        sub.typed()
    }
}

impl SealedHandle for AnySub {
    fn erased(&self) -> AnySub {
        self.clone()
    }

    fn from_erased(sub: AnySub) -> Option<Self> {
        Some(sub)
    }
}
