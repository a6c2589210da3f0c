//! The methods that `Sub` and `AnySub` share.

/// Writes the descriptive methods of a type that has `facts()`.
macro_rules! accessors {
    () => {
        /// The full name: the package, `::`, and the function's name or `__ANON__`.
        ///
        /// ```
        /// # use sub_lib::sub;
        /// assert_eq!(sub!(str::trim as fn(&str) -> &str).subname(), "str::trim");
        /// assert_eq!(sub!(|| 1).subname(), concat!(module_path!(), "::__ANON__"));
        /// ```
        #[must_use]
        pub fn subname(&self) -> &str {
            self.facts().name()
        }

        /// The [name](Self::subname) without its package.
        ///
        /// ```
        /// # use sub_lib::sub;
        /// assert_eq!(sub!(|| 1).set_subname("Math::one").sub_name(), "one");
        /// ```
        #[must_use]
        pub fn sub_name(&self) -> &str {
            super::about::split_name(self.subname()).1
        }

        /// The package part of the [name](Self::subname).
        ///
        /// ```
        /// # use sub_lib::sub;
        /// assert_eq!(sub!(|| 1).set_subname("Math::one").stash_name(), "Math");
        /// ```
        #[must_use]
        pub fn stash_name(&self) -> &str {
            super::about::split_name(self.subname()).0
        }

        /// The signature as it was written. It describes the sub, and takes no part in type checks.
        ///
        /// ```
        /// # use sub_lib::sub;
        /// let add = sub!(|a: i32, b: i32| a + b);
        /// assert_eq!(add.prototype(), Some("fn(a: i32, b: i32) -> i32"));
        /// ```
        #[must_use]
        pub fn prototype(&self) -> Option<&str> {
            self.facts().prototype()
        }

        /// The doc comment of an installed function, or the one written inside `sub!`.
        ///
        /// ```
        /// # use sub_lib::sub;
        /// let one = sub!(
        ///     /// The first number.
        ///     || 1
        /// );
        /// assert_eq!(one.doc(), Some("The first number."));
        /// ```
        #[must_use]
        pub fn doc(&self) -> Option<&str> {
            Some(self.facts().doc()).filter(|doc| !doc.is_empty())
        }

        /// Where the sub was made: the macro call, or the name of the installed function.
        ///
        /// ```
        /// # use sub_lib::sub;
        /// assert_eq!(sub!(|| 1).location().file(), file!());
        /// ```
        #[must_use]
        pub fn location(&self) -> &'static ::std::panic::Location<'static> {
            self.facts().location()
        }

        /// The value of the type `T` that [`#[install(meta = ..)]`](macro@crate::install) or
        /// [`set_meta`](Self::set_meta) gave the sub.
        ///
        /// ```standalone_crate
        /// use sub_lib::{Lib, install};
        ///
        /// struct Rank(u8);
        ///
        /// #[install(into = "Lints", meta = Rank(2))]
        /// fn blank(line: &str) -> bool { line.is_empty() }
        ///
        /// let blank = Lib::package("Lints").has("blank").unwrap();
        /// assert_eq!(blank.meta::<Rank>().map(|rank| rank.0), Some(2));
        /// assert!(blank.meta::<u8>().is_none());
        /// ```
        #[must_use]
        pub fn meta<T: 'static>(&self) -> Option<&'static T> {
            self.facts().every_meta().next()
        }

        /// The same code under another name. Any text is a name; one without `::` joins the package
        /// where the sub was made. Nothing is installed, and earlier clones keep their name.
        ///
        /// ```
        /// # use sub_lib::sub;
        /// let one = sub!(|| 1).set_subname("one");
        /// assert_eq!(one.subname(), concat!(module_path!(), "::one"));
        /// ```
        #[must_use = "this returns the renamed sub"]
        pub fn set_subname(self, name: impl AsRef<str>) -> Self {
            self.with_about(self.facts().to_about().named(name.as_ref()))
        }

        /// The same code with another [prototype](Self::prototype), or none.
        ///
        /// ```
        /// # use sub_lib::sub;
        /// let one = sub!(|| 1).set_prototype(Some("a constant"));
        /// assert_eq!(one.prototype(), Some("a constant"));
        /// assert_eq!(one.set_prototype(None).prototype(), None);
        /// ```
        #[must_use = "this returns the changed sub"]
        pub fn set_prototype(self, prototype: Option<&str>) -> Self {
            self.with_about(self.facts().to_about().with_prototype(prototype))
        }

        /// The same code with another [doc](Self::doc).
        ///
        /// ```
        /// # use sub_lib::sub;
        /// assert_eq!(sub!(|| 1).set_doc("The first number.").doc(), Some("The first number."));
        /// ```
        #[must_use = "this returns the changed sub"]
        pub fn set_doc(self, doc: impl AsRef<str>) -> Self {
            self.with_about(self.facts().to_about().with_doc(doc.as_ref()))
        }

        /// The same code with this as its [`meta`](Self::meta) of the type `T`. Those of other types stay.
        ///
        /// ```
        /// # use sub_lib::sub;
        /// struct Rank(u8);
        /// assert_eq!(sub!(|| 1).set_meta(&Rank(2)).meta::<Rank>().map(|rank| rank.0), Some(2));
        /// ```
        #[must_use = "this returns the changed sub"]
        pub fn set_meta<T: Send + Sync + 'static>(self, value: &'static T) -> Self {
            self.with_about(self.facts().to_about().with_meta(value))
        }

        fn debug_as(&self, name: &str, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
            let mut fields = f.debug_struct(name);
            fields.field("name", &self.subname());
            if let Some(prototype) = self.prototype() {
                fields.field("prototype", &prototype);
            }
            if let Some(doc) = self.doc() {
                fields.field("doc", &doc);
            }
            fields.field("location", &format_args!("{}", self.location())).finish()
        }
    };
}

pub(super) use accessors;
