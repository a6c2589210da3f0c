//! The front doors of the macros that install.

/// Puts a function, or the functions of an `impl` block, into a package when the program is linked.
///
/// The function itself stays as written, and the attribute may be stacked.
///
/// | Option | Meaning |
/// |---|---|
/// | `into = "Name"` | a package named by a string; by default the calling module's path |
/// | `into = Type` | the package of a type or a [`package!`](crate::package!); also declares `Type::name(..)` |
/// | `as = name`, `as = "any text"` | the name in the package; by default the function's |
/// | `as = self::NAME` | the text of a constant `&str`, whose path has several segments; reachable by name only |
/// | `generics(i32, ..)` | the instance of a generic function to install |
/// | `plugin` | the type is another crate's, so the sub is reachable by name only |
/// | `reinstall` | wins over other installs of the name; reachable by name only |
/// | `meta = value` | a constant that [`meta`](crate::Sub::meta) gives back |
/// | `invoke` | lets `Lib::invoke` [call it with data](crate::manual::invoke); needs the feature of that name |
/// | `schema` | the same, and gives it an `input_schema()`; needs the feature of that name |
/// | `crate = path` | where `sub_lib` is, under a renamed dependency or a facade |
///
/// ```standalone_crate
/// use sub_lib::{Lib, install, run};
///
/// struct Origami;
///
/// #[install(into = Origami, as = transmogrify)]
/// #[install(into = "Crafts")]
/// fn fold(paper: &str) -> String {
///     format!("{paper} crane")
/// }
///
/// assert_eq!(Origami::transmogrify("red"), "red crane");
/// assert_eq!(run!(Lib::package("Crafts"), "fold", "blue" => String)?, "blue crane");
/// # Ok::<(), sub_lib::Error>(())
/// ```
///
/// A parameter takes a doc comment and `#[arg(..)]`, which concern calls with data and chain specs.
///
/// | In `#[arg(..)]` | Meaning |
/// |---|---|
/// | `context` | the host supplies it, and data never does |
/// | `default`, `default = value` | it may be left out |
/// | `as = "name"` | its name in the data |
/// | `flatten` | this struct, enum or map takes the arguments that the other parameters leave |
/// | `rest` | this list, the last parameter, takes all remaining positions |
///
/// On an `impl` block, `into` defaults to the block's type, and a receiver becomes the first
/// argument. Inside, `#[install(as = ..)]` renames a function and `#[install(skip)]` leaves it out.
///
/// ```standalone_crate
/// use sub_lib::{Lib, call, install};
///
/// struct Square(f64);
///
/// #[install]
/// impl Square {
///     fn area(&self) -> f64 { self.0 * self.0 }
///
///     #[install(skip)]
///     fn unit() -> Self { Self(1.0) }
/// }
///
/// assert_eq!(call!(Lib::of::<Square>(), "area", &Square::unit() => f64)?, 1.0);
/// # Ok::<(), sub_lib::Error>(())
/// ```
pub use sub_lib_macros::install;

/// Declares a package: a unit struct that derefs to its [`Lib`](crate::Lib).
///
/// With a signature it derefs to a [`TypedLib`](crate::TypedLib) first: installing a function of
/// another signature is a compile error, and `get` needs no turbofish. It takes doc comments and
/// attributes, and displays as its library does. With `, meta = Type` at the end, an `#[install]` without a
/// `meta` of that type is a compile error too.
///
/// ```standalone_crate
/// use sub_lib::{install, package};
///
/// package!(pub Commands: fn(&[&str]) -> String);
///
/// #[install(into = Commands)]
/// fn echo(words: &[&str]) -> String {
///     words.join(" ")
/// }
///
/// assert_eq!(Commands.get("echo")?(&["by", "name"]), "by name");
/// assert_eq!(Commands::echo(&["directly"]), "directly");
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[macro_export]
macro_rules! package {
    ($($input:tt)*) => {
        $crate::__private::package! { [$crate] $($input)* }
    };
}

/// Installs a sub at run time under a free name, and gives it back as `Result<AnySub, Error>`.
///
/// | Key | Value | Default |
/// |---|---|---|
/// | `code` | a sub, or the name of one in `from` | |
/// | `from`, `into` | a package's name, a [`Lib`](crate::Lib) or a [`package!`](crate::package!) | the calling module's path |
/// | `as` | the new name | the code's name; an anonymous sub has none, which is an error |
///
/// ```
/// use sub_lib::{Lib, install_sub, run, sub};
///
/// install_sub!(code = sub!(|| "twitch"), into = "Person::InPain", as = "twitch")?;
/// install_sub!(code = "twitch", from = "Person::InPain", into = "Person::Teenager", as = "dance")?;
/// assert_eq!(run!(Lib::package("Person::Teenager"), "dance" => &'static str)?, "twitch");
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[macro_export]
macro_rules! install_sub {
    ($($input:tt)*) => {
        $crate::__private::install_sub! { [$crate] $($input)* }
    };
}

/// As [`install_sub!`](crate::install_sub!), but replaces what has the name.
///
/// ```
/// use sub_lib::{Lib, reinstall_sub, run, sub};
///
/// let lib = Lib::new().with("limit", sub!(|| 1))?;
/// reinstall_sub!(code = sub!(|| 2), into = lib, as = "limit")?;
/// assert_eq!(run!(lib, "limit" => i32)?, 2);
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[macro_export]
macro_rules! reinstall_sub {
    ($($input:tt)*) => {
        $crate::__private::reinstall_sub! { [$crate] $($input)* }
    };
}
