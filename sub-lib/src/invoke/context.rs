//! What the host lends to a call, beside the data.

use std::any::{Any, type_name};

use crate::support::every_arity;

/// The context of [`Lib::invoke`](crate::Lib::invoke): `()`, `&a`, `&mut a`, or a tuple of such references.
///
/// Each `#[arg(context)]` parameter, and `&self`, takes the first free entry of its type, wherever that
/// stands. A `&T` is also served by a `&mut T`, a `&Arc<T>` or a `&Box<T>`. The trait is sealed. Name it to pass
/// a context on:
///
/// ```
/// use sub_lib::{Args, InvokeContext, Lib};
///
/// fn answer<'a>(name: &str, context: impl InvokeContext<'a>, args: &'a Args) -> Option<String> {
///     serde_json::to_string(&Lib::package("Tools").invoke(name, context, args).ok()?).ok()
/// }
/// assert_eq!(answer("absent", (&1, &mut 2.0), &Args::default()), None);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a context",
    label = "write `()`, `&value`, `&mut value`, or a tuple of such references",
    note = "each value is sized and borrows nothing; lend a `&dyn Trait` as `&Arc<dyn Trait>` or `&Box<dyn Trait>`"
)]
pub trait InvokeContext<'a> {
    /// No other crate can name a [`ContextEntry`], which seals the trait.
    #[doc(hidden)]
    fn into_entries<'call>(self) -> impl AsMut<[ContextEntry<'call>]>
    where
        'a: 'call;
}

/// One reference of a context.
pub struct ContextEntry<'a> {
    /// `None` once a parameter has taken it.
    pub(super) reference: Option<AnyReference<'a>>,
    pub(super) type_name: &'static str,
}

impl ContextEntry<'_> {
    /// The same entry, for a shorter time.
    pub(super) fn reborrow(&mut self) -> ContextEntry<'_> {
        let reference = self.reference.as_mut().map(|reference| match reference {
            AnyReference::Shared(any) => AnyReference::Shared(*any),
            AnyReference::Exclusive(any) => AnyReference::Exclusive(*any),
        });
        ContextEntry { reference, type_name: self.type_name }
    }
}

pub(super) enum AnyReference<'a> {
    Shared(&'a dyn Any),
    Exclusive(&'a mut dyn Any),
}

/// A `&T` or a `&mut T`.
pub trait ContextReference<'a> {
    fn into_entry(self) -> ContextEntry<'a>;
}

macro_rules! references {
    ($($kind:ident $reference:ty),*) => {$(
        impl<'a, T: Any> ContextReference<'a> for $reference {
            #[inline]
            fn into_entry(self) -> ContextEntry<'a> {
                ContextEntry { reference: Some(AnyReference::$kind(self)), type_name: type_name::<Self>() }
            }
        }

        #[diagnostic::do_not_recommend]
        impl<'a, T: Any> InvokeContext<'a> for $reference {
            #[inline]
            fn into_entries<'call>(self) -> impl AsMut<[ContextEntry<'call>]> where 'a: 'call {
                let entry: ContextEntry<'call> = self.into_entry();
                [entry]
            }
        }
    )*};
}

references!(Shared &'a T, Exclusive &'a mut T);

macro_rules! tuples {
    ($count:tt $([$type:ident $value:ident $($spare:tt)*])*) => {
        #[diagnostic::do_not_recommend]
        impl<'a, $($type: ContextReference<'a>),*> InvokeContext<'a> for ($($type,)*) {
            #[inline]
            fn into_entries<'call>(self) -> impl AsMut<[ContextEntry<'call>]> where 'a: 'call {
                let ($($value,)*) = self;
                let entries: [ContextEntry<'call>; $count] = [$($value.into_entry()),*];
                entries
            }
        }
    };
}

every_arity!(tuples);
