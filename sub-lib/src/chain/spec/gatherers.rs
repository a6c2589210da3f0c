//! Refuses `#[arg(flatten)]` and `#[arg(rest)]` on a type that is known not to suit.
//!
//! No trait says that a type is a struct or a list, so any type passes but those listed here. The macro
//! writes `ShapeOf::<T>::SHAPE.flatten(index)`. For a listed type `SHAPE` is the inherent constant, whose
//! methods have bounds. For any other it is that of [`UnlistedShape`].

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use super::notes::ParameterNote;

pub struct ShapeOf<T: ?Sized>(PhantomData<T>);

pub struct ListedShape<T: ?Sized>(PhantomData<T>);

pub trait UnlistedShape: Sized {
    const SHAPE: Self;
}

impl<T: ?Sized> UnlistedShape for ShapeOf<T> {
    const SHAPE: Self = Self(PhantomData);
}

impl<T: ?Sized> ShapeOf<T> {
    pub const fn flatten(self, index: usize) -> ParameterNote {
        ParameterNote::Flatten(index)
    }

    pub const fn rest(self, index: usize) -> ParameterNote {
        ParameterNote::Rest(index)
    }
}

#[diagnostic::on_unimplemented(
    message = "`#[arg(flatten)]` needs a struct, an enum or a map, but this is `{Self}`",
    label = "remove `flatten`, or take a type with fields",
    note = "in place of an `Option`, give the fields defaults; for a list, write `#[arg(rest)]`"
)]
pub trait TakesNames {}

#[diagnostic::on_unimplemented(
    message = "`#[arg(rest)]` needs a list, but this is `{Self}`",
    label = "take a `Vec<T>` or a `&[T]`, which is empty if no argument remains"
)]
pub trait TakesPositions {}

impl<T: ?Sized> ListedShape<T> {
    pub const fn flatten(self, index: usize) -> ParameterNote
    where
        T: TakesNames,
    {
        ParameterNote::Flatten(index)
    }

    pub const fn rest(self, index: usize) -> ParameterNote
    where
        T: TakesPositions,
    {
        ParameterNote::Rest(index)
    }
}

macro_rules! listed {
    ($([$($param:ident)*] $type:ty $(: $takes:ident)?),*) => {$(
        impl<$($param),*> ShapeOf<$type> {
            pub const SHAPE: ListedShape<$type> = ListedShape(PhantomData);
        }
        listed!(@takes [$($param)*] $type $(: $takes)?);
    )*};
    (@takes $params:tt $type:ty) => {};
    (@takes [$($param:ident)*] $type:ty: $takes:ident) => {
        #[diagnostic::do_not_recommend]
        impl<$($param),*> $takes for $type {}
    };
}

listed! {
    [] bool, [] char, [] str, [] String, [] Path, [] PathBuf, [] f32, [] f64, [T] Option<T>,
    [] u8, [] u16, [] u32, [] u64, [] u128, [] usize, [] i8, [] i16, [] i32, [] i64, [] i128, [] isize,
    [T] [T]: TakesPositions, [T] Vec<T>: TakesPositions, [T] VecDeque<T>: TakesPositions,
    [T] BTreeSet<T>: TakesPositions, [T S] HashSet<T, S>: TakesPositions,
    [K V] BTreeMap<K, V>: TakesNames, [K V S] HashMap<K, V, S>: TakesNames
}
