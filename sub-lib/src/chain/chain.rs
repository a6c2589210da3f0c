//! The chain that is built at run time.

use std::fmt;
use std::sync::Arc;

use super::code::StageCode;
use super::options::{Rules, StageOptions};
use super::stage::Stage;
use super::step::ChainStep;
use super::steps::SharedSteps;
use crate::error::Error;
use crate::sub::{About, Sub};

/// Stages that each get the result of the one before, put together at run time.
///
/// The value keeps the type `T` throughout; [`Stage`] lists the functions that fit. A function costs one
/// indirect call, and the chain allocates nothing in a call. For stages that are known at compile
/// time, or that change the type, use [`chain!`](crate::chain!).
///
/// ```
/// use sub_lib::Chain;
///
/// fn repeat(text: String, times: usize) -> String {
///     text.repeat(times)
/// }
///
/// let mut chain = Chain::<String>::new();
/// chain.append(str::trim).append_args(repeat, (2,));
/// assert_eq!(chain.call(" ha ".to_owned())?, "haha");
/// # Ok::<(), sub_lib::Error>(())
/// ```
pub struct Chain<T: 'static> {
    pub(super) steps: SharedSteps<T>,
    pub(super) defaults: Rules<T>,
}

impl<T> Chain<T> {
    /// A chain with no stages, which returns its input.
    ///
    /// ```
    /// assert_eq!(sub_lib::Chain::new().call(7)?, 7);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self { steps: SharedSteps::EMPTY, defaults: Rules::UNSET }
    }

    /// An empty chain whose stages have these options, unless they set their own.
    ///
    /// ```
    /// # use sub_lib::{Chain, StageOptions};
    /// let mut chain = Chain::<Option<String>>::with_defaults(StageOptions::new().on_undef_skip());
    /// chain.append(str::to_uppercase);
    /// assert_eq!(chain.call(None)?, None);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    pub fn with_defaults(defaults: StageOptions<T>) -> Self {
        Self { steps: SharedSteps::EMPTY, defaults: defaults.or(Rules::UNSET) }
    }

    /// Adds a stage at the end. A chain that is lent as a stage is copied as it is now.
    ///
    /// ```
    /// # use sub_lib::{Chain, sub};
    /// let mut inner = Chain::<i32>::new();
    /// inner.append(i32::abs).append(|n: &mut i32| *n += 1);
    /// let mut outer = Chain::<i32>::new();
    /// outer.append(&inner).append(sub!(|n: i32| n * 10));
    /// assert_eq!(outer.call(-3)?, 40);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn append<Shape>(&mut self, stage: impl Stage<T, (), Shape>) -> &mut Self {
        self.append_with(stage, (), StageOptions::new())
    }

    /// Adds a stage with a tuple of further arguments, which follow the value in each call. They are
    /// stored once: lent to a `&A` parameter (a `String` also to a `&str`), and cloned for an `A`.
    ///
    /// ```
    /// # use sub_lib::Chain;
    /// let mut chain = Chain::<i32>::new();
    /// chain.append_args(i32::pow, (2,)).append_args(i32::clamp, (0, 50));
    /// assert_eq!(chain.call(9)?, 50);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn append_args<Args, Shape>(
        &mut self,
        stage: impl Stage<T, Args, Shape>,
        args: Args,
    ) -> &mut Self {
        self.append_with(stage, args, StageOptions::new())
    }

    /// Adds a stage with further arguments, or `()` for none, and options of its own.
    ///
    /// ```
    /// # use sub_lib::{Chain, StageOptions};
    /// let mut chain = Chain::<Option<i32>>::new();
    /// chain.append_with(i32::max, (5,), StageOptions::new().on_undef_blank());
    /// assert_eq!(chain.call(None)?, Some(5));
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    pub fn append_with<Args, Shape>(
        &mut self,
        stage: impl Stage<T, Args, Shape>,
        args: Args,
        options: StageOptions<T>,
    ) -> &mut Self {
        let rules = options.or(self.defaults);
        let name = options.name.unwrap_or_else(|| stage.stage_name());
        let code = stage.into_code(args, rules);
        let code = code.unwrap_or_else(|misfit| StageCode::fallible(move |_| Err(misfit.clone())));
        self.steps.push(ChainStep { code, name, position: self.len() + 1 });
        self
    }

    /// Runs the stages in order.
    ///
    /// ```
    /// # use std::error::Error;
    /// # use sub_lib::Chain;
    /// fn numeric(text: &str) -> Result<(), std::num::ParseIntError> {
    ///     text.parse::<i64>().map(drop)
    /// }
    ///
    /// let mut chain = Chain::<String>::new();
    /// chain.append(str::trim).append(numeric);
    /// let error = chain.call(" x ".to_owned()).unwrap_err();
    /// assert_eq!((error.position(), error.name()), (Some(2), Some("numeric")));
    /// assert!(error.source().unwrap().is::<std::num::ParseIntError>());
    /// ```
    ///
    /// # Errors
    ///
    /// The error gives the position and name of the stage that stopped the chain.
    ///
    /// - [`StageFailed`](crate::ErrorKind::StageFailed) if it returned an error, which is the `source()`.
    /// - [`InvalidSpec`](crate::ErrorKind::InvalidSpec), at every call, if it was appended with options
    ///   that it cannot follow: it takes the value itself under `result = discard`, or what is inside
    ///   an `Option` under `on_undef = proceed`.
    #[inline]
    pub fn call(&self, value: T) -> Result<T, Error> {
        self.steps.run(value)
    }

    /// The chain as it is now, as a sub. Later edits do not reach it.
    ///
    /// ```
    /// # use sub_lib::Chain;
    /// let mut chain = Chain::<i32>::new();
    /// let code = chain.append(i32::abs).coderef();
    /// chain.append(|n: i32| n + 1);
    /// assert_eq!(code(-2)?, 2);
    /// # Ok::<(), sub_lib::Error>(())
    /// ```
    #[must_use]
    #[track_caller]
    pub fn coderef(&self) -> Sub<dyn Fn(T) -> Result<T, Error> + Send + Sync> {
        let snapshot = self.clone();
        let code = Arc::new(move |value| snapshot.call(value));
        Sub::from_parts(About::at_caller(), code, |code| Box::new(move |value| code(value)))
    }

    /// The stages' names, in order. A closure's is `__ANON__`.
    ///
    /// ```
    /// # use sub_lib::Chain;
    /// let mut chain = Chain::<i32>::new();
    /// chain.append(i32::abs).append(|n: i32| n + 1);
    /// assert_eq!(chain.names(), ["abs", "__ANON__"]);
    /// ```
    #[must_use]
    pub fn names(&self) -> Vec<String> {
        self.steps.iter().map(|step| step.name.to_string()).collect()
    }

    /// The number of stages.
    ///
    /// ```
    /// assert_eq!(sub_lib::Chain::<i32>::new().append(i32::abs).len(), 1);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.steps.iter().next_back().map_or(0, |last| last.position)
    }

    /// Whether there are no stages.
    ///
    /// ```
    /// assert!(sub_lib::Chain::<i32>::new().is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// The copy shares the stages' code and arguments, and is edited apart.
impl<T> Clone for Chain<T> {
    fn clone(&self) -> Self {
        Self { steps: self.steps.clone(), defaults: self.defaults }
    }
}

impl<T> Default for Chain<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for Chain<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Chain").field("stages", &self.names()).finish()
    }
}
