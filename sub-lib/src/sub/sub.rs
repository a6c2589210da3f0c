//! The typed handle.

use std::any::type_name;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::about::{About, Facts, Origin};
use super::accessors::accessors;

/// A function with its name, prototype, docs and location. Cheap to clone, and called like a function.
///
/// Make one with [`sub!`](crate::sub!), and write `F` with [`sig!`](crate::sig!). Where an `Fn` is
/// wanted, lend `&*sub` or give [`into_fn()`](Self::into_fn).
///
/// ```
/// use sub_lib::{Sub, sig, sub};
///
/// let length: Sub<sig!(fn(&str) -> usize)> = sub!(|text: &str| text.len());
/// assert_eq!(length("four"), 4);
/// assert_eq!(["a", "bc"].map(&*length), [1, 2]);
/// ```
pub struct Sub<F: ?Sized + 'static>(pub(super) Storage<F>);

/// Where a sub's code lives: in the static of an `#[install]`, or on the heap.
pub(super) enum Storage<F: ?Sized + 'static> {
    Linked(&'static LinkedSub<F>),
    Made(Arc<MadeSub<F>>),
}

/// An installed function: static data, which needs neither an allocation nor a reference count.
pub struct LinkedSub<F: ?Sized + 'static> {
    /// The function, as a `dyn Fn`.
    pub code: &'static F,
    /// Boxes `code`, for [`Sub::into_fn`].
    pub into_box: fn(&'static F) -> Box<F>,
    /// What the macro recorded about the function.
    pub origin: Origin,
}

/// A sub that was made or renamed at run time.
pub(super) struct MadeSub<F: ?Sized + 'static> {
    pub(super) code: Arc<F>,
    boxer: Boxer<F>,
    about: About,
    /// Makes the sub's clones, or gives `None` for an ordinary one. With it the tower bridge lets a
    /// clone of a maker's `next` remember its request.
    cloner: Option<Box<dyn Fn() -> Option<Sub<F>> + Send + Sync>>,
}

/// How [`Sub::into_fn`] gets its `Box<F>`. An `Arc<F>` is no `Fn`, and only code that knows the
/// signature can wrap it in a closure. So whoever makes a sub leaves that code here.
enum Boxer<F: ?Sized + 'static> {
    Linked(&'static LinkedSub<F>),
    Shared(fn(Arc<F>) -> Box<F>),
}

// By hand, since a derive would ask for `F: Copy`.
impl<F: ?Sized> Copy for Boxer<F> {}

impl<F: ?Sized> Clone for Boxer<F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F: ?Sized> Sub<F> {
    accessors!();

    /// The sub as an owned `Fn`, for code that takes `impl Fn(..) + 'static`.
    ///
    /// ```
    /// # use sub_lib::sub;
    /// let is_short = sub!(|word: &&str| word.len() < 3).into_fn();
    /// assert_eq!(["a", "long", "be"].into_iter().filter(is_short).count(), 2);
    /// ```
    #[must_use]
    pub fn into_fn(self) -> Box<F> {
        match &self.0 {
            Storage::Linked(linked) => linked.boxed(),
            Storage::Made(made) => match made.boxer {
                Boxer::Linked(linked) => linked.boxed(),
                Boxer::Shared(into_box) => into_box(Arc::clone(&made.code)),
            },
        }
    }

    #[inline]
    pub(crate) fn from_linked(linked: &'static LinkedSub<F>) -> Self {
        Self(Storage::Linked(linked))
    }

    /// The code of an installed function, which needs no handle.
    pub(crate) fn as_static(&self) -> Option<&'static F> {
        match self.0 {
            Storage::Linked(linked) => Some(linked.code),
            Storage::Made(_) => None,
        }
    }

    /// `into_box` is always `|code| Box::new(move |a, b, ..| code(a, b, ..))`.
    pub(crate) fn from_parts(about: About, code: Arc<F>, into_box: fn(Arc<F>) -> Box<F>) -> Self {
        Self(Storage::Made(Arc::new(MadeSub {
            code,
            boxer: Boxer::Shared(into_box),
            about,
            cloner: None,
        })))
    }

    /// Has `cloner` make the clones of this sub, which must be new.
    #[cfg(feature = "tower")]
    pub(crate) fn cloned_by(
        mut self,
        cloner: impl Fn() -> Option<Self> + Send + Sync + 'static,
    ) -> Self {
        let Storage::Made(made) = &mut self.0 else { unreachable!("a new sub is not linked") };
        Arc::get_mut(made).expect("a new sub has one handle").cloner = Some(Box::new(cloner));
        self
    }

    /// The same code, described by `about`.
    pub(crate) fn with_about(&self, about: About) -> Self {
        let made = match &self.0 {
            Storage::Linked(linked) => linked.with_about(about),
            Storage::Made(made) => made.with_about(about),
        };
        Self(Storage::Made(made))
    }

    pub(crate) fn facts(&self) -> Facts<'_> {
        match &self.0 {
            Storage::Linked(linked) => linked.facts(),
            Storage::Made(made) => made.facts(),
        }
    }
}

impl<F: ?Sized> LinkedSub<F> {
    fn boxed(&self) -> Box<F> {
        (self.into_box)(self.code)
    }

    pub(super) fn facts(&'static self) -> Facts<'static> {
        Facts { origin: &self.origin, about: None, signature: type_name::<F>() }
    }

    pub(super) fn with_about(&'static self, about: About) -> Arc<MadeSub<F>> {
        Arc::new(MadeSub {
            code: Arc::from(self.boxed()),
            boxer: Boxer::Linked(self),
            about,
            cloner: None,
        })
    }
}

impl<F: ?Sized> MadeSub<F> {
    pub(super) fn facts(&self) -> Facts<'_> {
        Facts::of(&self.about, type_name::<F>())
    }

    pub(super) fn with_about(&self, about: About) -> Arc<Self> {
        Arc::new(Self { code: Arc::clone(&self.code), boxer: self.boxer, about, cloner: None })
    }
}

impl<F: ?Sized> Deref for Sub<F> {
    type Target = F;

    #[inline]
    fn deref(&self) -> &F {
        match &self.0 {
            Storage::Linked(linked) => linked.code,
            Storage::Made(made) => &made.code,
        }
    }
}

impl<F: ?Sized> Clone for Sub<F> {
    #[inline]
    fn clone(&self) -> Self {
        match &self.0 {
            Storage::Linked(linked) => Self(Storage::Linked(linked)),
            Storage::Made(made) => {
                let own = made.cloner.as_ref().and_then(|cloner| cloner());
                own.unwrap_or_else(|| Self(Storage::Made(Arc::clone(made))))
            }
        }
    }
}

impl<F: ?Sized> fmt::Debug for Sub<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.debug_as("Sub", f)
    }
}
