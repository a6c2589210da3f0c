//! Code that is written once for each number of parameters.

/// Runs the macro `$each` for 0 to 12 parameters, with their number and a `Type value 'lifetime` for each.
macro_rules! every_arity {
    ($each:ident) => {
        $crate::sub::every_arity! { $each [] 0
            A a 'a 1 B b 'b 2 C c 'c 3 D d 'd 4 E e 'e 5 F f 'f 6
            G g 'g 7 H h 'h 8 I i 'i 9 J j 'j 10 K k 'k 11 L l 'l 12
        }
    };
    ($each:ident [$($done:tt)*] $count:tt) => {
        $each!($count $($done)*);
    };
    ($each:ident [$($done:tt)*] $count:tt $type:ident $value:ident $lifetime:lifetime $($rest:tt)*) => {
        $each!($count $($done)*);
        $crate::sub::every_arity!($each [$($done)* $type $value $lifetime] $($rest)*);
    };
}

pub(crate) use every_arity;
