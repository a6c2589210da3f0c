//! A stage's further arguments, and how each becomes the type of its parameter.

#[cfg(feature = "serde")]
use super::notes::{default_of, further_names};
#[cfg(feature = "serde")]
use crate::data::{ArgumentData, ArgumentFault};
use crate::error::Error;
use crate::sub::AnySub;

/// The `args` of a spec, before their types are known. Without `serde` there are none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SpecArguments(#[cfg(feature = "serde")] pub(super) ArgumentData<'static>);

/// The stored type of a further parameter that a spec can supply.
pub trait Decode: Sized {
    /// The argument for the parameter at `index` among the `count` further ones of `sub`.
    fn decode(
        args: &SpecArguments,
        sub: &AnySub,
        index: usize,
        count: usize,
    ) -> Result<Self, Error>;
}

#[cfg(not(feature = "serde"))]
impl SpecArguments {
    pub(in crate::chain) fn check(&self, _: &AnySub, _: usize) -> Result<(), Error> {
        Ok(())
    }
}

#[cfg(feature = "serde")]
impl SpecArguments {
    /// Refuses an argument that fits none of the `count` further parameters of `sub`. This comes before
    /// decoding, so that a misspelt name is reported as that, and not as a missing argument.
    pub(in crate::chain) fn check(&self, sub: &AnySub, count: usize) -> Result<(), Error> {
        let mut faults = Vec::new();
        self.0.assign(&further_names(sub, count), &mut faults);
        faults.first().map(invalid).map_or(Ok(()), Err)
    }
}

// Not `DeserializeOwned`: a type that borrows would pass the probe, and then fail to compile.
#[cfg(feature = "serde")]
impl<T: serde::Deserialize<'static> + 'static> Decode for T {
    fn decode(
        args: &SpecArguments,
        sub: &AnySub,
        index: usize,
        count: usize,
    ) -> Result<Self, Error> {
        let names = further_names(sub, count);
        let assigned = args.0.assign(&names, &mut Vec::new());
        if !assigned.is_given(index)
            && let Some(default) = default_of(sub, index + 1)
        {
            return Ok(default);
        }
        // The chain outlives the spec, so nothing is lent.
        assigned.decode(index, |_| None).map_err(|fault| invalid(&fault))
    }
}

#[cfg(feature = "serde")]
fn invalid(fault: &ArgumentFault) -> Error {
    Error::new(crate::error::ErrorKind::InvalidSpec, fault.to_string())
}
