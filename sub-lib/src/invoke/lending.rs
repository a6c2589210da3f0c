//! Which entry of the context each parameter gets.
//!
//! A parameter takes the first free entry that can serve it, however that is lent. So two of one type keep
//! their order. It passes over an entry only if a later parameter would go without: for
//! `fn pay(from: &Account, to: &mut Account)`, a lone `&mut Account` goes to `to`, even if it stands first.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use super::context::{AnyReference, ContextEntry};
use crate::support::{MOST_PARAMETERS, Prefer};

/// Says whether an entry can serve one parameter.
pub type Need = fn(&mut ContextEntry<'_>) -> bool;

/// Finds the `T` of a `&T` or `&mut T` parameter in an entry. The macro writes `context_type::<T>().finder()`,
/// so that the compiler tells whether `T` is sized.
pub trait Finder: Sized {
    type Found: ?Sized + 'static;

    fn shared(entry: &dyn Any) -> Option<&Self::Found>;
    fn exclusive(entry: &mut dyn Any) -> Option<&mut Self::Found>;
}

/// The finder of a type that is not sized, which only an `Arc` or a `Box` can bring.
pub struct BehindPointer<T: ?Sized>(PhantomData<T>);

/// The finder of any other type.
pub struct Anywhere<T>(PhantomData<T>);

#[inline(always)]
pub fn context_type<T: ?Sized>() -> Prefer<BehindPointer<T>> {
    Prefer(BehindPointer(PhantomData))
}

impl<T> Prefer<BehindPointer<T>> {
    #[inline(always)]
    pub fn finder(&self) -> Anywhere<T> {
        Anywhere(PhantomData)
    }
}

impl<T: ?Sized> BehindPointer<T> {
    #[inline(always)]
    pub fn finder(&self) -> Self {
        Self(PhantomData)
    }
}

impl<T: ?Sized + 'static> Finder for BehindPointer<T> {
    type Found = T;

    fn shared(entry: &dyn Any) -> Option<&T> {
        let counted = entry.downcast_ref::<Arc<T>>().map(|pointer| &**pointer);
        counted.or_else(|| entry.downcast_ref::<Box<T>>().map(|pointer| &**pointer))
    }

    fn exclusive(entry: &mut dyn Any) -> Option<&mut T> {
        entry.downcast_mut::<Box<T>>().map(|pointer| &mut **pointer)
    }
}

impl<T: Any> Finder for Anywhere<T> {
    type Found = T;

    #[inline]
    fn shared(entry: &dyn Any) -> Option<&T> {
        entry.downcast_ref().or_else(|| BehindPointer::shared(entry))
    }

    #[inline]
    fn exclusive(entry: &mut dyn Any) -> Option<&mut T> {
        if entry.is::<T>() { entry.downcast_mut() } else { BehindPointer::exclusive(entry) }
    }
}

pub fn shared_need<F: Finder>(_: F) -> Need {
    |entry| match &entry.reference {
        Some(AnyReference::Shared(any)) => F::shared(*any).is_some(),
        Some(AnyReference::Exclusive(any)) => F::shared(*any).is_some(),
        None => false,
    }
}

pub fn exclusive_need<F: Finder>(_: F) -> Need {
    |entry| match &mut entry.reference {
        Some(AnyReference::Exclusive(any)) => F::exclusive(*any).is_some(),
        _ => false,
    }
}

#[inline]
pub(super) fn take_shared<'a, F: Finder>(entries: &mut [ContextEntry<'a>]) -> Option<&'a F::Found> {
    entries.iter_mut().find_map(|entry| {
        let found = match &entry.reference {
            Some(AnyReference::Shared(any)) => F::shared(*any)?,
            Some(AnyReference::Exclusive(any)) => {
                F::shared(*any)?;
                F::shared(take_whole(entry)?)?
            }
            None => return None,
        };
        entry.reference = None;
        Some(found)
    })
}

#[inline]
pub(super) fn take_exclusive<'a, F: Finder>(
    entries: &mut [ContextEntry<'a>],
    finder: F,
) -> Option<&'a mut F::Found> {
    let position = entries.iter_mut().position(exclusive_need(finder))?;
    F::exclusive(take_whole(&mut entries[position])?)
}

fn take_whole<'a>(entry: &mut ContextEntry<'a>) -> Option<&'a mut dyn Any> {
    match entry.reference.take()? {
        AnyReference::Exclusive(any) => Some(any),
        AnyReference::Shared(_) => None,
    }
}

/// Puts the entries in the order of the parameters that they go to, so that each finds its own first.
/// If they cannot serve all the parameters, they stay as they are.
pub(super) fn arrange(entries: &mut [ContextEntry<'_>], needs: &[Need]) {
    // For each parameter, one bit for each entry that can serve it.
    let mut choices = [0_u16; MOST_PARAMETERS];
    for (choice, need) in choices.iter_mut().zip(needs) {
        for (position, entry) in entries.iter_mut().enumerate() {
            *choice |= u16::from(need(entry)) << position;
        }
    }
    let mut chosen = [0; MOST_PARAMETERS];
    if choose(&choices[..needs.len()], u16::MAX, &mut chosen) {
        for parameter in 0..needs.len() {
            let mut position = chosen[parameter];
            // An earlier swap has moved the entry to where that parameter's entry was.
            while position < parameter {
                position = chosen[position];
            }
            entries.swap(parameter, position);
        }
    }
}

/// Gives each parameter the first of its `choices` that is `free` and leaves enough for the others.
fn choose(choices: &[u16], free: u16, chosen: &mut [usize]) -> bool {
    let Some((own, later)) = choices.split_first() else { return true };
    // Parameters that can take only some entries need that many of them. Without this test, a search that
    // must fail would try every order.
    let are_enough = |&some: &u16| {
        choices.iter().filter(|&choice| choice & !some == 0).count()
            <= (some & free).count_ones() as usize
    };
    choices.iter().all(are_enough)
        && (0..MOST_PARAMETERS).filter(|position| own & free & 1 << position != 0).any(|position| {
            chosen[0] = position;
            choose(later, free & !(1 << position), &mut chosen[1..])
        })
}
