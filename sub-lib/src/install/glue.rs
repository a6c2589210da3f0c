//! What `#[install]`, `package!`, `install_sub!` and `reinstall_sub!` expand to.

use std::ops::Deref;
pub use std::sync::OnceLock;

pub use super::demands::{DemandsMeta, NoDemand, PackageOf, beside};
pub use super::linked::{Install, Target};
pub use super::registry::catch_up;
use super::typed_lib::TypedLib;
use crate::error::{Error, ErrorKind};
use crate::library::Lib;
pub use crate::library::OnTaken;
use crate::sub::AnySub;

/// Writes the `impl` that gives a package's type a function. Rustc refuses that for a type of another
/// crate, in an error that takes no message of ours but names this macro. So the name is the advice.
#[doc(hidden)]
#[macro_export]
macro_rules! add_plugin_to_install_into_a_type_of_another_crate {
    ($($rest:tt)*) => {
        #[allow(non_local_definitions, dead_code, private_interfaces)]
        impl $($rest)*
    };
}
pub use add_plugin_to_install_into_a_type_of_another_crate;

/// `Box::new`, compiled once for each signature instead of inlined into each install.
#[inline(never)]
pub fn boxed<F: ?Sized>(code: &'static F) -> Box<&'static F> {
    Box::new(code)
}

pub fn typed<P, F: ?Sized + Send + Sync + 'static>() -> TypedLib<F> {
    TypedLib::new(Lib::of::<P>())
}

/// The `How` of a package or a sub that is given as a string. It keeps the impls below from
/// overlapping.
pub enum ByName {}

/// The `How` of a package or a sub that is given itself.
pub enum ByValue {}

/// What `install_sub!` takes for `from` and `into`.
#[diagnostic::on_unimplemented(
    message = "expected a package's name or a `Lib`, found `{Self}`",
    label = "write a string, a `Lib`, a `package!`, or `Lib::of::<Type>()`"
)]
pub trait PackageArgument<How> {
    fn lib(&self) -> Lib;
}

#[diagnostic::do_not_recommend]
impl<T: AsRef<str> + ?Sized> PackageArgument<ByName> for T {
    fn lib(&self) -> Lib {
        Lib::package(self.as_ref())
    }
}

#[diagnostic::do_not_recommend]
impl<T: DerefsToLib + ?Sized> PackageArgument<ByValue> for T {
    fn lib(&self) -> Lib {
        self.as_lib().clone()
    }
}

/// A `Lib`, or anything that leads to one by any number of derefs, as a `package!` does.
pub trait DerefsToLib {
    fn as_lib(&self) -> &Lib;
}

impl DerefsToLib for Lib {
    fn as_lib(&self) -> &Lib {
        self
    }
}

impl<T: Deref<Target: DerefsToLib> + ?Sized> DerefsToLib for T {
    fn as_lib(&self) -> &Lib {
        (**self).as_lib()
    }
}

/// What `install_sub!` takes for `code`.
#[diagnostic::on_unimplemented(
    message = "expected a sub or the name of one, found `{Self}`",
    label = "wrap a closure or a function in `sub!(..)`, or write a name that `from` holds"
)]
pub trait CodeArgument<How> {
    /// The sub, and the name that it takes by default.
    fn resolve(self, from: Lib) -> Result<(AnySub, Option<String>), Error>;
}

#[diagnostic::do_not_recommend]
impl<T: AsRef<str>> CodeArgument<ByName> for T {
    fn resolve(self, from: Lib) -> Result<(AnySub, Option<String>), Error> {
        Ok((from.find(self.as_ref())?, Some(self.as_ref().to_owned())))
    }
}

#[diagnostic::do_not_recommend]
impl<T: Into<AnySub>> CodeArgument<ByValue> for T {
    fn resolve(self, _: Lib) -> Result<(AnySub, Option<String>), Error> {
        let sub: AnySub = self.into();
        let name = (!sub.facts().is_anonymous()).then(|| sub.sub_name().to_owned());
        Ok((sub, name))
    }
}

pub fn install_sub<C, F, I>(
    code: impl CodeArgument<C>,
    from: &(impl PackageArgument<F> + ?Sized),
    into: &(impl PackageArgument<I> + ?Sized),
    name: Option<&str>,
    on_taken: OnTaken,
) -> Result<AnySub, Error> {
    let ((sub, own_name), into) = (code.resolve(from.lib())?, into.lib());
    let Some(name) = name.map(str::to_owned).or(own_name) else {
        let message = format!(
            "the sub made at {} is anonymous, so it needs a name in {}; add `as = \"name\"`",
            sub.location(),
            into.label(),
        );
        return Err(Error::new(ErrorKind::Anonymous, message));
    };
    into.install_all(vec![(name, sub.clone())], on_taken).map(|()| sub)
}
