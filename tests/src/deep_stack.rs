//! A deep async stack, for another crate to spawn.

use sub_lib::{AsyncHandler, Next, layer, middleware};

/// The positions of the layers that a request has passed.
pub type Visits = Vec<usize>;

/// Notes its position.
#[layer]
pub async fn visit(visits: &mut Visits, next: Next) -> usize {
    visits.push(next.index());
    next.call(visits).await + 1
}

/// Puts 64 of `$layer` into a `middleware!`, between the two bracketed parts.
#[macro_export]
macro_rules! sixty_four {
    ([$($head:tt)*] $layer:expr, $tail:tt) => {
        $crate::sixty_four!(@double [x x x x x x] [$($head)*] [$layer,] $tail)
    };
    (@double [x $($more:tt)*] $head:tt [$($layers:tt)*] $tail:tt) => {
        $crate::sixty_four!(@double [$($more)*] $head [$($layers)* $($layers)*] $tail)
    };
    (@double [] [$($head:tt)*] [$($layers:tt)*] [$($tail:tt)*]) => {
        sub_lib::middleware!($($head)* $($layers)* $($tail)*)
    };
}

/// 64 layers, whose type the calling crate must work out again.
pub fn deep() -> impl for<'a> AsyncHandler<(&'a mut Visits,), usize> + Send {
    sixty_four!([async fn(&mut Visits) -> usize =] visit(), [=> async |_| 0])
}

middleware! {
    /// Eight layers around [`deep`], as a function.
    pub async fn deeper(visits: &mut Visits) -> usize =
        visit(), visit(), visit(), visit(), visit(), visit(), visit(), visit() => deep();
}
