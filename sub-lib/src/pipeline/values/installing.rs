//! The methods with which both kinds of pipeline meet a library.

/// Writes those methods for a type that has `table`, `from_table`, `pipe` and `as_code`.
macro_rules! installing {
    () => {
        /// Installs a [snapshot](Self::as_code) under a free name.
        ///
        /// ```
        /// # use sub_lib::{Lib, PipelineError, pipeline, run};
        /// let lib = Lib::new();
        /// pipeline! { <u32, (), String> add: |n| *n += 1 }.install_pipeline(&lib, "bump")?;
        /// let result = run!(lib, "bump", &mut 1_u32 => Result<Option<()>, PipelineError<String>>)?;
        /// assert_eq!(result, Ok(None));
        /// # Ok::<(), sub_lib::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// As [`Lib::install`].
        #[track_caller]
        pub fn install_pipeline(&self, lib: &Lib, name: impl AsRef<str>) -> Result<(), Error> {
            lib.install(&name, self.code_for(lib, name.as_ref()))
        }

        /// [`install_pipeline`](Self::install_pipeline), but it replaces, and returns the sub that was there.
        ///
        /// ```
        /// # use sub_lib::{Lib, pipeline};
        /// let (lib, bump) = (Lib::new(), pipeline! { <u32> add: |n| *n += 1 });
        /// assert!(bump.reinstall_pipeline(&lib, "bump").is_none());
        /// assert!(bump.reinstall_pipeline(&lib, "bump").is_some());
        /// ```
        #[track_caller]
        pub fn reinstall_pipeline(&self, lib: &Lib, name: impl AsRef<str>) -> Option<AnySub> {
            lib.reinstall(&name, self.code_for(lib, name.as_ref()))
        }

        /// Makes an empty pipeline, lets `build` fill it, and [installs](Self::install_pipeline) it.
        ///
        /// ```
        /// # use sub_lib::{Lib, Pipeline};
        /// let lib = Lib::new();
        /// Pipeline::<u32>::install_new(&lib, "bump", |pipeline| {
        ///     pipeline.set_order(["add"]).set_pipe("add", |n: &mut u32| *n += 1);
        /// })?;
        /// assert!(lib.has("bump").is_some());
        /// # Ok::<(), sub_lib::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// As [`Lib::install`].
        #[track_caller]
        pub fn install_new(
            lib: &Lib,
            name: impl AsRef<str>,
            build: impl FnOnce(&mut Self),
        ) -> Result<(), Error> {
            Self::built_by(build).install_pipeline(lib, name)
        }

        /// [`install_new`](Self::install_new), but it replaces, and returns the sub that was there.
        ///
        /// ```
        /// # use sub_lib::{Lib, Pipeline, sub};
        /// let lib = Lib::new().with("bump", sub!(|| ()))?;
        /// let old = Pipeline::<u32>::reinstall_new(&lib, "bump", |pipeline| {
        ///     pipeline.set_order(["add"]).set_pipe("add", |n: &mut u32| *n += 1);
        /// });
        /// assert!(old.is_some());
        /// # Ok::<(), sub_lib::Error>(())
        /// ```
        #[track_caller]
        pub fn reinstall_new(
            lib: &Lib,
            name: impl AsRef<str>,
            build: impl FnOnce(&mut Self),
        ) -> Option<AnySub> {
            Self::built_by(build).reinstall_pipeline(lib, name)
        }

        /// Sets each pipe in the order to the library's sub of that name: all of them, or none.
        ///
        /// ```
        /// # use sub_lib::{Lib, pipeline, sub};
        /// let lib = Lib::new().with("add", sub!(|n: &mut u32| *n += 1))?;
        /// let mut bump = pipeline! { <u32> add: _ };
        /// bump.load_from_package(&lib)?.check()?;
        /// # Ok::<(), sub_lib::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// One error that [holds](Error::errors) every name that is absent, or whose sub is no pipe of this pipeline.
        pub fn load_from_package(&mut self, lib: &Lib) -> Result<&mut Self, Error> {
            self.table.load(lib).map(|()| self)
        }

        /// Installs each pipe in the order under its name, and a sub `call` with the signature of
        /// [`as_code`](Self::as_code): all of them, or none.
        ///
        /// `call` looks each pipe up when it reaches it, so it runs one that was reinstalled since. It
        /// does not keep the library alive. In a [fork](Lib::fork), it runs the fork's pipes.
        ///
        /// ```
        /// # use sub_lib::{Lib, pipeline};
        /// let lib = Lib::new();
        /// pipeline! { <u32> add: |n| *n += 1 }.save_to_package(&lib)?;
        /// assert_eq!(lib.names(), ["add", "call"]);
        /// # Ok::<(), sub_lib::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// If a pipe is missing or is named `call`, or a name is taken.
        #[track_caller]
        pub fn save_to_package(&self, lib: &Lib) -> Result<(), Error> {
            self.save(lib, OnTaken::Refuse)
        }

        /// [`save_to_package`](Self::save_to_package), but it reinstalls the names that are taken.
        ///
        /// ```
        /// # use sub_lib::{Lib, pipeline};
        /// let (lib, bump) = (Lib::new(), pipeline! { <u32> add: |n| *n += 1 });
        /// bump.save_to_package(&lib)?;
        /// assert!(bump.save_to_package(&lib).is_err());
        /// bump.resave_to_package(&lib)?;
        /// # Ok::<(), sub_lib::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// If a pipe is missing or is named `call`.
        #[track_caller]
        pub fn resave_to_package(&self, lib: &Lib) -> Result<(), Error> {
            self.save(lib, OnTaken::Replace)
        }

        #[track_caller]
        fn save(&self, lib: &Lib, on_taken: OnTaken) -> Result<(), Error> {
            let mut subs = self.table.to_subs(|name| self.pipe(name).map(AnySub::from))?;
            let order = self.table.order().to_vec();
            let looking_into = move |lib| Self::from_table(PipeTable::looked_up_in(&lib, &order));
            let call = looking_into(lib.weak()).as_code().set_subname(full_name(lib, CALL));
            let call = tied(&call, lib.weak(), move |fork| looking_into(fork).as_code());
            subs.push((CALL.to_owned(), call.into()));
            lib.install_all(subs, on_taken)
        }

        #[track_caller]
        fn code_for(&self, lib: &Lib, name: &str) -> AnySub {
            self.as_code().set_subname(full_name(lib, name)).into()
        }

        fn built_by(build: impl FnOnce(&mut Self)) -> Self {
            let mut pipeline = Self::default();
            build(&mut pipeline);
            pipeline
        }
    };
}

pub(crate) use installing;
