//! Code that is written once for each number of parameters.

/// The most parameters that a sub has.
#[cfg(feature = "serde")]
pub(crate) const MOST_PARAMETERS: usize = 12;

/// Runs the macro `$each` for 0 to 12 parameters. For two it writes
///
/// ```text
/// $each!(2 [A a 'a AWay AStored] [B b 'b BWay BStored]);
/// ```
///
/// Each bracket has names for a parameter's type, value and lifetime, and two spare type names.
macro_rules! every_arity {
    ($each:ident) => {
        $crate::support::every_arity! { $each [] 0
            [A a 'a AWay AStored] 1  [B b 'b BWay BStored] 2  [C c 'c CWay CStored] 3
            [D d 'd DWay DStored] 4  [E e 'e EWay EStored] 5  [F f 'f FWay FStored] 6
            [G g 'g GWay GStored] 7  [H h 'h HWay HStored] 8  [I i 'i IWay IStored] 9
            [J j 'j JWay JStored] 10 [K k 'k KWay KStored] 11 [L l 'l LWay LStored] 12
        }
    };
    ($each:ident [$($done:tt)*] $count:tt) => {
        $each!($count $($done)*);
    };
    ($each:ident [$($done:tt)*] $count:tt $next:tt $($rest:tt)*) => {
        $each!($count $($done)*);
        $crate::support::every_arity! { $each [$($done)* $next] $($rest)* }
    };
}

/// Keeps rustdoc from listing `call` once for each number of parameters.
macro_rules! shown_once {
    (1 $($item:item)*) => { $($item)* };
    ($count:tt $($item:item)*) => { $(#[doc(hidden)] $item)* };
}

pub(crate) use every_arity;
pub(crate) use shown_once;
