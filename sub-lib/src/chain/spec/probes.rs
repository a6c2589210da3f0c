//! What `#[install]` calls to fill in a [`ParameterNote`](super::notes::ParameterNote).

use std::marker::PhantomData;

use super::arguments::Decode;
use super::notes::{Obstacle, StoredDefault};
use crate::support::Prefer;

/// Turns a default into a [`StoredDefault`]. The macro writes `Prefer(LentDefault(value)).stored()`
/// for a `&X` or an `Option<&X>`. Such a default is of no use to a chain unless it can be copied.
pub struct LentDefault<T>(pub T);

impl<X: ToOwned<Owned: 'static> + ?Sized> Prefer<LentDefault<&X>> {
    pub fn stored(&self) -> StoredDefault {
        Some(Box::new(X::to_owned(self.0.0)))
    }
}

impl<X: ToOwned<Owned: 'static> + ?Sized> Prefer<LentDefault<Option<&X>>> {
    pub fn stored(&self) -> StoredDefault {
        Some(Box::new(self.0.0.map(X::to_owned)))
    }
}

impl<T> LentDefault<T> {
    pub fn stored(&self) -> StoredDefault {
        None
    }
}

/// Finds the [`Obstacle`] of a parameter whose argument would be stored as a `T`. Each inherent constant
/// exists only if `T` meets its bound; otherwise the compiler falls back to that of [`LacksBound`].
pub struct BoundsOf<T: ?Sized>(PhantomData<T>);

pub trait LacksBound {
    const DECODE: Option<Obstacle> = Some(Obstacle::NotDeserialize);
    const CLONE: Option<Obstacle> = Some(Obstacle::NotClone);
    const SHARE: Option<Obstacle> = Some(Obstacle::NotSendAndSync);
}

impl<T: ?Sized> LacksBound for BoundsOf<T> {}

impl<T: Decode> BoundsOf<T> {
    pub const DECODE: Option<Obstacle> = None;
}

impl<T: Clone> BoundsOf<T> {
    pub const CLONE: Option<Obstacle> = None;
}

impl<T: Send + Sync + ?Sized> BoundsOf<T> {
    pub const SHARE: Option<Obstacle> = None;
}

pub const fn first_obstacle(obstacles: &[Option<Obstacle>]) -> Option<Obstacle> {
    match obstacles {
        [] => None,
        [Some(first), ..] => Some(*first),
        [None, rest @ ..] => first_obstacle(rest),
    }
}
