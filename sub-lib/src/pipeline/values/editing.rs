//! The methods with which both kinds of pipeline are made, read and edited.

/// Writes those methods for `$Pipeline`, which must have `table`, `from_table` and `store`. Its
/// pipes implement `$Pipe`, with the marker `$K` if they are async.
macro_rules! editing {
    ($Pipeline:ident, $Pipe:ident $(, $K:ident)?) => {
        /// The same pipeline in another [mode](crate::on_success).
        ///
        /// ```
        /// # use sub_lib::{Flow, on_success, pipeline};
        /// let answer = pipeline! { <(), u8> think: |_| Flow::Success(42) }.on_success(on_success::Return);
        /// assert_eq!(answer.call(&mut ()).unwrap().unwrap().pipe, "think");
        /// ```
        #[must_use = "this returns the changed pipeline"]
        pub fn on_success<N: Mode>(self, mode: N) -> $Pipeline<C, T, E, N> {
            let _ = mode;
            $Pipeline::from_table(self.table)
        }

        /// Checks that each name in the order has code, also in nested pipelines. It runs nothing.
        ///
        /// ```
        /// let draft = sub_lib::pipeline! { <()> audit: _ };
        /// assert_eq!(draft.check().unwrap_err().to_string(), "pipe `audit` is missing");
        /// ```
        ///
        /// # Errors
        ///
        /// One error that [holds](Error::errors) every [missing pipe](crate::ErrorKind::MissingPipe).
        pub fn check(&self) -> Result<(), Error> {
            self.table.check()
        }

        /// The names of the pipes, in the order in which they run.
        ///
        /// ```
        /// let draft = sub_lib::pipeline! { <()> read: _, write: _ };
        /// assert_eq!(draft.order(), ["read", "write"]);
        /// ```
        #[must_use]
        pub fn order(&self) -> Vec<String> {
            self.table.order().iter().map(|name| String::from(&**name)).collect()
        }

        /// Replaces the order. A name may stand twice, or have no code yet. A pipe that is left out
        /// keeps its code.
        ///
        /// ```
        /// let mut math = sub_lib::pipeline! { <u32> add: |n| *n += 1, double: |n| *n *= 2 };
        /// let mut n = 1;
        /// math.set_order(["double", "double"]).call(&mut n).unwrap();
        /// assert_eq!(n, 4);
        /// ```
        pub fn set_order(&mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
            let order = names.into_iter().map(|name| self.table.name(name.as_ref())).collect();
            self.table.set_order(order);
            self
        }

        /// Gives a name its code, or other code. The order stays: a name that is not in it does not run.
        ///
        /// ```
        /// let mut math = sub_lib::pipeline! { <u32> add: _ };
        /// let mut n = 1;
        /// math.set_pipe("add", |n: &mut u32| *n += 10).call(&mut n).unwrap();
        /// assert_eq!(n, 11);
        /// ```
        pub fn set_pipe<$($K: 'static)?>(
            &mut self,
            name: impl AsRef<str>,
            pipe: impl $Pipe<C, T, E $(, $K)?>,
        ) -> &mut Self {
            let name = self.table.name(name.as_ref());
            self.table.set_pipe(name.clone(), Self::store(name, pipe));
            self
        }

        /// [`set_pipe`](Self::set_pipe) for a name that must be in the order, so that a misspelt swap
        /// does not leave the real step running.
        ///
        /// ```
        /// let mut job = sub_lib::pipeline! { <u32> charge: |total| *total -= 5 };
        /// assert!(job.replace("chrage", |_: &mut u32| {}).is_err());
        /// job.replace("charge", |_: &mut u32| {})?;
        /// # Ok::<(), sub_lib::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// If `name` is not in the order.
        pub fn replace<$($K: 'static)?>(
            &mut self,
            name: &str,
            pipe: impl $Pipe<C, T, E $(, $K)?>,
        ) -> Result<&mut Self, Error> {
            self.table.places(name)?;
            Ok(self.set_pipe(name, pipe))
        }

        /// Adds a pipe under a new name, before the first place of `anchor`.
        ///
        /// ```
        /// let mut job = sub_lib::pipeline! { <u32> write: _ };
        /// job.insert_before("write", "read", |n: &mut u32| *n = 1)?;
        /// assert_eq!(job.order(), ["read", "write"]);
        /// # Ok::<(), sub_lib::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// If `anchor` is not in the order, or the pipeline already has a pipe `name`.
        pub fn insert_before<$($K: 'static)?>(
            &mut self,
            anchor: &str,
            name: impl AsRef<str>,
            pipe: impl $Pipe<C, T, E $(, $K)?>,
        ) -> Result<&mut Self, Error> {
            let name = self.table.name(name.as_ref());
            self.table.insert(Side::Before, anchor, name.clone(), Self::store(name, pipe)).map(|()| self)
        }

        /// Adds a pipe under a new name, after the last place of `anchor`.
        ///
        /// ```
        /// let mut job = sub_lib::pipeline! { <u32> read: _ };
        /// job.insert_after("read", "clear", |n: &mut u32| *n = 0)?;
        /// assert_eq!(job.order(), ["read", "clear"]);
        /// # Ok::<(), sub_lib::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// As [`insert_before`](Self::insert_before).
        pub fn insert_after<$($K: 'static)?>(
            &mut self,
            anchor: &str,
            name: impl AsRef<str>,
            pipe: impl $Pipe<C, T, E $(, $K)?>,
        ) -> Result<&mut Self, Error> {
            let name = self.table.name(name.as_ref());
            self.table.insert(Side::After, anchor, name.clone(), Self::store(name, pipe)).map(|()| self)
        }

        /// Takes a pipe out: its code, and each of its places in the order.
        ///
        /// ```
        /// let mut job = sub_lib::pipeline! { <u32> log: _, work: _, log };
        /// assert_eq!(job.remove("log")?.order(), ["work"]);
        /// # Ok::<(), sub_lib::Error>(())
        /// ```
        ///
        /// # Errors
        ///
        /// If the pipeline has no such pipe.
        pub fn remove(&mut self, name: &str) -> Result<&mut Self, Error> {
            self.table.remove(name).map(|()| self)
        }
    };
}

/// Writes the standard traits of `$Pipeline`.
macro_rules! standard_traits {
    ($Pipeline:ident) => {
        impl<C: ?Sized, T: 'static, E: 'static, M> Clone for $Pipeline<C, T, E, M> {
            fn clone(&self) -> Self {
                Self::from_table(self.table.clone())
            }
        }

        impl<C: ?Sized, T, E, M> Default for $Pipeline<C, T, E, M> {
            fn default() -> Self {
                Self::from_table(PipeTable::new())
            }
        }

        impl<C: ?Sized, T, E, M> std::fmt::Display for $Pipeline<C, T, E, M> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(&self.table, f)
            }
        }

        impl<C: ?Sized, T, E, M> std::fmt::Debug for $Pipeline<C, T, E, M> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.table.debug_as(stringify!($Pipeline), f)
            }
        }
    };
}

pub(crate) use editing;
pub(crate) use standard_traits;
