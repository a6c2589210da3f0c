//! The kinds of error.

/// What went wrong, for code that handles some errors and reports the rest.
///
/// ```
/// use sub_lib::{ErrorKind, Lib, run};
///
/// let error = run!(Lib::new(), "start").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::UnknownName);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Nothing goes by that name.
    UnknownName,
    /// The sub exists, but has another signature.
    WrongSignature,
    /// The name is in use, and the call does not replace.
    NameTaken,
    /// Several `#[install]`s claim the name, and none wins.
    Conflict,
    /// An anonymous sub was to be installed under its own name.
    Anonymous,
    /// The exporter does not offer the name.
    NotExported,
    /// The library behind a weak handle is gone.
    LibraryDropped,
    /// A stage's description has a faulty key, value or argument.
    InvalidSpec,
    /// A stage of a chain returned an error, which is the `source()`.
    StageFailed,
    /// A pipe stands in the pipeline's order, but has no code.
    MissingPipe,
    /// The generator of a deferred sub failed.
    GeneratorFailed,
    /// The generator of a deferred sub is async, and the call cannot await it.
    AsyncGenerator,
    /// A stated limit was passed.
    LimitExceeded,
    /// A pipe returned an error, which is the `source()`.
    PipeFailed,
    /// An argument of `invoke` is missing, unknown, repeated, surplus or of the wrong type.
    InvalidArguments,
    /// The function that `invoke` called returned an error, which `Error::returned` gives.
    SubFailed,
    /// A sub has no `meta` of the type that `subs_with_meta` asks for.
    MissingMeta,
}
