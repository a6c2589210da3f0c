//! A stage's further arguments, and how each becomes the type of its parameter.

#[cfg(feature = "serde")]
use super::notes::{default_of, further_names, gathering};
#[cfg(feature = "serde")]
use crate::data::{ArgumentData, ArgumentFault, Assigned};
use crate::error::Error;
use crate::sub::AnySub;

/// The `args` of a spec, before their types are known. Without `serde` there are none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SpecArguments(#[cfg(feature = "serde")] pub(super) ArgumentData<'static>);

/// The arguments of a spec, each given to one of a sub's further parameters.
pub struct FurtherArguments<'a> {
    #[cfg_attr(
        not(feature = "serde"),
        expect(dead_code, reason = "only a spec asks for defaults")
    )]
    sub: &'a AnySub,
    #[cfg(feature = "serde")]
    assigned: Assigned<'a, 'a>,
}

/// The stored type of a further parameter that a spec can supply.
pub trait Decode: Sized {
    /// The argument for the further parameter at `index`.
    fn decode(args: &FurtherArguments<'_>, index: usize) -> Result<Self, Error>;
}

impl SpecArguments {
    #[cfg(not(feature = "serde"))]
    pub(in crate::chain) fn decode<T>(
        &self,
        sub: &AnySub,
        _: usize,
        decode: impl FnOnce(&FurtherArguments<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        decode(&FurtherArguments { sub })
    }

    /// Gives the arguments to the `count` further parameters of `sub`, and has `decode` read them. One that
    /// fits no parameter is refused first, so that a misspelt name is not reported as a missing argument.
    #[cfg(feature = "serde")]
    pub(in crate::chain) fn decode<T>(
        &self,
        sub: &AnySub,
        count: usize,
        decode: impl FnOnce(&FurtherArguments<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (names, mut faults) = (further_names(sub, count), Vec::new());
        let mut assigned = Assigned::nothing(&names, None);
        assigned.take(&self.0, gathering(sub), &mut faults);
        match faults.first() {
            Some(fault) => Err(invalid(fault)),
            None => decode(&FurtherArguments { sub, assigned }),
        }
    }
}

// Not `DeserializeOwned`: a type that borrows would pass the probe, and then fail to compile.
#[cfg(feature = "serde")]
impl<T: serde::Deserialize<'static> + 'static> Decode for T {
    fn decode(args: &FurtherArguments<'_>, index: usize) -> Result<Self, Error> {
        if !args.assigned.is_given(index)
            && let Some(default) = default_of(args.sub, index + 1)
        {
            return Ok(default);
        }
        let mut faults = Vec::new();
        let value = args.assigned.decode_lasting(index, &mut faults);
        value.filter(|_| faults.is_empty()).ok_or_else(|| invalid(&faults[0]))
    }
}

#[cfg(feature = "serde")]
fn invalid(fault: &ArgumentFault) -> Error {
    Error::new(crate::error::ErrorKind::InvalidSpec, fault.to_string())
}
