//! Checks at compile time that an install has the signature and the `meta` that its package demands.

use std::any::type_name;
use std::marker::PhantomData;
use std::ops::Deref;

use super::linked::Target;
use super::typed_lib::TypedLib;
use crate::support::Prefer;

/// The macro writes `PackageOf::<P>::RULE.admit::<Signature>()`, and the like with `META`. If the package
/// makes that demand, the constant is the inherent one. For any other type it is that of [`NoDemand`], which
/// takes everything.
pub struct PackageOf<P: ?Sized>(PhantomData<P>);

/// The fallback of [`PackageOf`].
pub trait NoDemand: Sized {
    const RULE: Self;
    const META: AnyMeta = AnyMeta;
}

impl<P: ?Sized> NoDemand for PackageOf<P> {
    const RULE: Self = Self(PhantomData);
}

impl<P: ?Sized> PackageOf<P> {
    pub const fn admit<Found: ?Sized>(self) -> Target {
        Target::Type(type_name::<P>)
    }
}

/// The rule of the typed package `P`, which admits only the signature `F`.
pub struct Only<P, F: ?Sized>(PhantomData<P>, PhantomData<F>);

impl<P: Deref<Target = TypedLib<F>>, F: ?Sized> PackageOf<P> {
    pub const RULE: Only<P, F> = Only(PhantomData, PhantomData);
}

impl<P, F: ?Sized> Only<P, F> {
    pub const fn admit<Found: ?Sized + SameSignatureAsThePackage<P, F>>(self) -> Target {
        Target::Type(type_name::<P>)
    }
}

/// Holds only if `Self` is `Expected`. Where just their lifetimes differ, rustc shows this trait's
/// name instead of the message, so the name is a sentence.
#[diagnostic::on_unimplemented(
    message = "this function's signature is not the one that `{Package}` holds",
    label = "give it the signature that `package!` declares, or install it elsewhere",
    note = "expected `{Expected}`",
    note = "   found `{Self}`"
)]
pub trait SameSignatureAsThePackage<Package, Expected: ?Sized> {}

#[diagnostic::do_not_recommend]
impl<P, F: ?Sized> SameSignatureAsThePackage<P, F> for F {}

/// A package that is declared with `meta = Type`.
pub trait DemandsMeta {
    type Meta: Send + Sync + 'static;
}

/// The rule of the package `P`, whose installs each give an `M`.
pub struct OnlyMeta<P, M>(PhantomData<(P, M)>);

impl<P: DemandsMeta> PackageOf<P> {
    pub const META: OnlyMeta<P, P::Meta> = OnlyMeta(PhantomData);
}

impl<P, M> OnlyMeta<P, M> {
    pub fn meta_of_the_package(self, meta: M) -> M {
        meta
    }

    pub const fn left_out<Found: ?Sized + HasMeta<P, M>>(self) {}
}

/// Holds for no type. It exists for its message.
#[diagnostic::on_unimplemented(
    message = "each install into `{Package}` needs a `meta` of the type `{Meta}`",
    label = "add `meta = ..` to this function's `#[install]`"
)]
pub trait HasMeta<Package, Meta> {}

pub struct AnyMeta;

impl AnyMeta {
    pub fn meta_of_the_package<M>(self, meta: M) -> M {
        meta
    }

    pub const fn left_out<Found: ?Sized>(self) {}
}

/// A rule, and the type of one of a method's two values, which may satisfy it.
pub struct OneOfTwo<Rule, M>(PhantomData<(Rule, M)>);

pub fn beside<Rule, M>(_: Rule, _: &M) -> Prefer<OneOfTwo<Rule, M>> {
    Prefer(OneOfTwo(PhantomData))
}

impl<P, M> Prefer<OneOfTwo<OnlyMeta<P, M>, M>> {
    pub fn remaining(&self) -> AnyMeta {
        AnyMeta
    }
}

impl<P, M, Other> OneOfTwo<OnlyMeta<P, M>, Other> {
    pub fn remaining(&self) -> OnlyMeta<P, M> {
        OnlyMeta(PhantomData)
    }
}

impl<M> OneOfTwo<AnyMeta, M> {
    pub fn remaining(&self) -> AnyMeta {
        AnyMeta
    }
}
