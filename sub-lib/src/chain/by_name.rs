//! Stages by name, from a library.

use std::any::type_name;
use std::borrow::Cow;

use super::adapter::{Adapter, Bind, Blank, Socket, StageProbe};
use super::chain::Chain;
use super::code::{PlainStage, StageCode};
use super::misfit::no_stage;
use super::options::{Rules, Undef};
use super::results::{Keeps, Replaces};
use super::spec::notes::takes_context;
use super::spec::{OnUndef, StageSpec};
use super::step::{ChainStep, at_stage};
use crate::error::{Error, ErrorKind, Escaped};
use crate::library::Lib;
use crate::sub::passing::{Exclusive, Owned, Shared};
use crate::sub::{AnySub, type_text};

impl<T> Chain<T> {
    /// The chain that `specs` describes, with the subs that `lib` holds now.
    ///
    /// Any `#[install]`ed function of a [stage's shape](crate::Stage) can be named, if its further
    /// parameters implement `Deserialize`, and `Clone` unless they are references. The arguments are
    /// decoded here, once.
    ///
    /// ```
    /// use sub_lib::{Chain, Lib, StageSpec, sub};
    ///
    /// let lib = Lib::new()
    ///     .with("trim", sub!(str::trim as fn(&str) -> &str))?
    ///     .with("repeat", sub!(str::repeat as fn(&str, usize) -> String))?;
    /// # #[cfg(feature = "serde")] {
    /// let specs: Vec<StageSpec> = serde_json::from_str(r#"["trim", {"sub": "repeat", "args": [2]}]"#)?;
    /// let chain = Chain::<String>::from_spec(&lib, &specs)?;
    /// assert_eq!(chain.call(" ha ".to_owned())?, "haha");
    /// # }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// One error that [holds](Error::errors) every fault, each with its stage's
    /// [position](Error::position); or, for more than [`StageSpec::MAX_STAGES`] stages, just that.
    pub fn from_spec(lib: &Lib, specs: &[StageSpec]) -> Result<Self, Error> {
        let mut chain = Self::new();
        chain.append_spec(lib, specs)?;
        Ok(chain)
    }

    /// Adds all the stages that `specs` describes, or none. They follow this chain's defaults.
    ///
    /// ```
    /// # use sub_lib::{Chain, Lib, StageOptions, sub};
    /// let lib = Lib::new().with("double", sub!(|n: i32| n * 2))?;
    /// let mut chain = Chain::<Option<i32>>::with_defaults(StageOptions::new().on_undef_skip());
    /// chain.append_spec(&lib, &["double".into(), "double".into()])?;
    /// assert_eq!(chain.call(Some(1))?, Some(4));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`from_spec`](Self::from_spec). Positions count the stages that the chain already has.
    pub fn append_spec(&mut self, lib: &Lib, specs: &[StageSpec]) -> Result<&mut Self, Error> {
        specs.iter().for_each(StageSpec::note_use);
        if specs.len() > StageSpec::MAX_STAGES {
            let (count, most) = (specs.len(), StageSpec::MAX_STAGES);
            let message = format!("the spec has {count} stages, and the limit is {most}");
            return Err(Error::new(ErrorKind::LimitExceeded, message));
        }
        let (mut steps, mut faults) = (Vec::with_capacity(specs.len()), Vec::new());
        for (position, spec) in (self.len() + 1..).zip(specs) {
            let mut found = spec.faults();
            // Whether the sub fits is unknown while a key is faulty, but a misspelt name shows anyway.
            match spec.usable_name().map(|name| lib.find_for_data(name)) {
                Some(Ok(sub)) if found.is_empty() => match code_of(&sub, spec, self.defaults) {
                    Ok(code) => {
                        steps.push(ChainStep {
                            code,
                            name: spec.name().to_owned().into(),
                            position,
                        });
                    }
                    Err(misfit) => found.push(with_prototype(misfit, &sub, lib)),
                },
                Some(Err(absent)) => found.push(absent),
                _ => {}
            }
            let name = spec.usable_name().unwrap_or_default();
            faults.extend(found.into_iter().map(|fault| at_stage(fault, position, name)));
        }
        Error::gather(faults)?;
        steps.into_iter().for_each(|step| self.steps.push(step));
        Ok(self)
    }

    /// Adds one sub of `lib`, given its name or a [`StageSpec`]. A later `reinstall` does not reach
    /// the chain.
    ///
    /// ```
    /// # use sub_lib::{Chain, Lib, sub};
    /// let lib = Lib::new().with("double", sub!(|n: i32| n * 2))?;
    /// let mut chain = Chain::<i32>::new();
    /// chain.append_named(&lib, "double")?.append_named(&lib, "double")?;
    /// assert_eq!(chain.call(1)?, 4);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`from_spec`](Self::from_spec). The chain stays as it was.
    pub fn append_named(
        &mut self,
        lib: &Lib,
        stage: impl Into<StageSpec>,
    ) -> Result<&mut Self, Error> {
        self.append_spec(lib, &[stage.into()])
    }
}

/// Whoever wrote a faulty spec has no use for a signature, so there it is only for the developer.
fn with_prototype(misfit: Error, sub: &AnySub, lib: &Lib) -> Error {
    let signature = type_text::short(sub.facts().signature);
    let prototype = Escaped(sub.prototype().unwrap_or(&signature));
    let words = format!("in {} it is `{prototype}`", lib.label());
    match misfit.kind() {
        ErrorKind::InvalidSpec => misfit.with_developers_note(words),
        _ => misfit.with_suffix(&format!("; {words}")),
    }
}

/// Makes a stage of `sub` with the first adapter that fits this chain.
fn code_of<T>(sub: &AnySub, spec: &StageSpec, defaults: Rules<T>) -> Result<StageCode<T>, Error> {
    if takes_context(sub) {
        return Err(no_stage::<T>(sub));
    }
    let discards = spec.discards.unwrap_or(defaults.discards);
    let own = sub.origin().attached::<Adapter>();
    for adapter in own.copied().into_iter().chain(common_shapes::<T>()) {
        let blank = adapter.blank.and_then(|blank| blank.downcast_ref().copied());
        let undef = match (spec.on_undef, blank.or(defaults.undef.blank())) {
            (None, _) => defaults.undef,
            (Some(OnUndef::Proceed), _) => Undef::Proceed,
            (Some(OnUndef::Blank), Some(blank)) => Undef::Blank { is_none: None, blank },
            (Some(OnUndef::Skip | OnUndef::Blank), _) => Undef::Skip { is_none: None },
        };
        let rules = Rules { discards, undef };
        let mut socket = Socket { rules, fitted: None };
        for bind in adapter.binds.into_iter().flatten() {
            if socket.fitted.is_none() {
                bind(sub, &spec.args, &mut socket)?;
            }
        }
        if let Some(fitted) = socket.fitted {
            check_on_undef(spec.on_undef, undef, fitted.unwraps)?;
            let plain = sub.typed::<PlainStage<T>>().filter(|_| rules.are_unset());
            return plain
                .as_ref()
                .and_then(StageCode::installed)
                .map_or_else(|| fitted.under(rules), Ok);
        }
    }
    Err(no_stage::<T>(sub))
}

fn check_on_undef<T>(asked: Option<OnUndef>, undef: Undef<T>, unwraps: bool) -> Result<(), Error> {
    let message = match asked {
        Some(asked @ (OnUndef::Skip | OnUndef::Blank)) if !unwraps => format!(
            "`on_undef = {}` needs a chain of `Option`s and a stage that takes what is inside, \
             but this one takes the chain's `{}`",
            asked.word(),
            type_text::short(type_name::<T>()),
        ),
        Some(OnUndef::Blank) if undef.blank().is_none() => {
            "`on_undef = blank` needs a value whose type implements `Default`".to_owned()
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::InvalidSpec, message))
}

/// The adapters to try on a sub that no macro gave one, such as a `coderef()` or a curried sub.
fn common_shapes<T: 'static>() -> [Adapter; 9] {
    macro_rules! shape {
        ($input:ty => $effect:ident $result:ty, $blank:expr) => {{
            let sure: Option<Bind> = StageProbe::<$input, (), $result, $effect, _>::BIND;
            let fallible = StageProbe::<$input, (), Result<$result, Error>, $effect, _>::BIND;
            Adapter { binds: [sure, fallible], blank: $blank }
        }};
    }
    let text = Blank::<Owned<String>>::BLANK;
    [
        shape!(Owned<T> => Replaces T, None),
        shape!(Shared<T> => Replaces T, None),
        shape!(Shared<T> => Keeps (), None),
        shape!(Exclusive<T> => Keeps (), None),
        shape!(Owned<String> => Replaces String, text),
        shape!(Shared<str> => Replaces String, text),
        shape!(Shared<str> => Replaces &str, text),
        shape!(Shared<str> => Replaces Cow<'_, str>, text),
        shape!(Shared<str> => Keeps (), text),
    ]
}
