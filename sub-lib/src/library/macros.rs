//! The front doors of the macros that call by name.

/// Calls a sub of a [`Lib`](crate::Lib) by name, and gives `Result<R, Error>`.
///
/// - `run!(lib, name, arguments.. => R)` takes the signature from the arguments, each a `T`, a `&T`
///   or a `&mut T` with `T: 'static`. Nothing is coerced. Without `=> R` the result is `()`.
/// - `run!(lib, name as fn(..) -> R, arguments..)` spells it out. Use this for coercions, nested
///   borrows, borrowed results and `async fn`, whose future is inside the `Result`.
///
/// ```
/// use sub_lib::{Lib, run, sub};
///
/// let lib = Lib::new()
///     .with("add", sub!(|a: i32, b: i32| a + b))?
///     .with("trim", sub!(str::trim as fn(&str) -> &str))?;
///
/// assert_eq!(run!(lib, "add", 1, 2 => i32)?, 3);
/// let owned = String::from(" a ");
/// assert_eq!(run!(lib, "trim" as fn(&str) -> &str, &owned)?, "a");
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[macro_export]
macro_rules! run {
    ($($input:tt)*) => {
        $crate::__private::run! { [$crate] $($input)* }
    };
}

/// Calls a sub as a method: [`run!`](crate::run!) with the object as the first argument.
///
/// ```
/// use sub_lib::{Lib, call, sub};
///
/// struct Square(f64);
/// let lib = Lib::new().with("area", sub!(|square: &Square, scale: f64| square.0 * square.0 * scale))?;
/// assert_eq!(call!(lib, "area", &Square(3.0), 2.0 => f64)?, 18.0);
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[macro_export]
macro_rules! call {
    ($($input:tt)*) => {
        $crate::__private::call! { [$crate] $($input)* }
    };
}

/// The sub of that name, or, if there is none, a no-op that returns the result type's `Default`.
///
/// It gives `Result<Sub<..>, Error>`: another signature or conflicting installs are still errors.
///
/// ```
/// use sub_lib::{Lib, void};
///
/// let retries = void!(Lib::new(), "retries" as fn(&str) -> u32)?;
/// assert_eq!(retries("db"), 0);
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[macro_export]
macro_rules! void {
    ($($input:tt)*) => {
        $crate::__private::void! { [$crate] $($input)* }
    };
}

/// Looks a sub up now, and fixes its first arguments. Gives `Result<Sub<..>, Error>`.
///
/// Each value is stored once: it is lent to a `&T` parameter, and cloned for a `T`.
///
/// ```
/// use sub_lib::{Lib, curry, sub};
///
/// let lib = Lib::new().with("label", sub!(|who: &str, text: &str| format!("{who}: {text}")))?;
/// let label = curry!(lib, "label" as fn(&str, &str) -> String, "db")?;
/// assert_eq!(label("down"), "db: down");
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[macro_export]
macro_rules! curry {
    ($($input:tt)*) => {
        $crate::__private::curry! { [$crate] $($input)* }
    };
}

/// Binds a sub to an object: [`curry!`](crate::curry!) with the object, or an `Arc` of it, first.
///
/// ```
/// use sub_lib::{Lib, o, sub};
///
/// struct Square(f64);
/// let lib = Lib::new().with("area", sub!(|square: &Square, scale: f64| square.0 * square.0 * scale))?;
/// let area = o!(lib, "area" as fn(&Square, f64) -> f64, Square(3.0))?;
/// assert_eq!(area(2.0), 18.0);
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[macro_export]
macro_rules! o {
    ($($input:tt)*) => {
        $crate::__private::o! { [$crate] $($input)* }
    };
}

/// A sub that looks a name up at each call, and hands what it finds to a closure.
///
/// The closure takes the found [`Sub`](crate::Sub), then any values curried after the closure, then
/// the call's arguments. The new sub returns a `Result` of what the closure returns; with an `async`
/// closure, a future of that. Give `lib.weak()` if the new sub goes into the same library.
///
/// ```
/// use sub_lib::{Lib, sub, y};
///
/// let lib = Lib::new();
/// let late = y!(lib, "apex" as fn(i32) -> i32, |apex, bonus: i32, n: i32| apex(n) + bonus, 1);
/// assert!(late(4).is_err());
///
/// lib.install("apex", sub!(|n: i32| n * 10))?;
/// assert_eq!(late(4)?, 41);
/// # Ok::<(), sub_lib::Error>(())
/// ```
#[macro_export]
macro_rules! y {
    ($($input:tt)*) => {
        $crate::__private::y! { [$crate] $($input)* }
    };
}
