//! A stage's further arguments, and how each becomes the type of its parameter.

#[cfg(feature = "serde")]
use crate::data::{DataNode, Format, decode, shortened};
use crate::error::{Error, ErrorKind};

/// A stage's further arguments, before their types are known.
#[cfg(feature = "serde")]
#[derive(Clone, Debug, Default)]
pub struct Arguments {
    pub(super) nodes: Vec<DataNode<'static>>,
    pub(super) format: Format,
}

/// Without `serde` there are no arguments.
#[cfg(not(feature = "serde"))]
#[derive(Clone, Debug, Default)]
pub struct Arguments {
    nodes: Vec<std::convert::Infallible>,
}

/// The same data is equal, whatever format it came from.
impl PartialEq for Arguments {
    fn eq(&self, other: &Self) -> bool {
        self.nodes == other.nodes
    }
}

impl Arguments {
    pub(in crate::chain) fn check_count(&self, expected: usize) -> Result<(), Error> {
        let found = self.nodes.len();
        if found == expected {
            return Ok(());
        }
        let plural = if expected == 1 { "" } else { "s" };
        let message = format!("expected {expected} argument{plural} in `args`, found {found}");
        Err(Error::new(ErrorKind::InvalidSpec, message))
    }
}

/// The type of a further parameter that a spec can supply.
pub trait Decode: Sized {
    fn decode(args: &Arguments, index: usize) -> Result<Self, Error>;
}

// Not `DeserializeOwned`: a type that borrows would pass the probe, and then fail to compile.
#[cfg(feature = "serde")]
impl<T: serde::Deserialize<'static>> Decode for T {
    fn decode(args: &Arguments, index: usize) -> Result<Self, Error> {
        // The chain outlives the spec, so nothing is lent.
        decode(&args.nodes[index], args.format, |_| None)
            .map_err(|error| faulty_argument(index, &error))
    }
}

#[cfg(feature = "serde")]
fn faulty_argument(index: usize, error: &serde::de::value::Error) -> Error {
    let message = format!("argument {}: {}", index + 1, shortened(&error.to_string()));
    Error::new(ErrorKind::InvalidSpec, message)
}
