//! What the macros' one grammar promises of each of them.

use futures::executor::block_on;
use sub_lib::{
    Error, Flow, Lib, Middler, Next, call, capture_unroll, chain, curry, defer_sub, inlinify,
    install, install_sub, layer, middleware, o, package, pipeline, quote_sub, reinstall_sub, run,
    sig, sub, void, y,
};

/// Tests twelve parameters in every macro. `finish` turns what a call returns into its result.
macro_rules! twelve_parameters {
    ($module:ident, [$($async:tt)?] [$($await:tt)*], $finish:path) => {
        twelve_parameters!(
            $module, [$($async)?] [$($await)*], $finish,
            (a: &u8, b: u8, c: u8, d: u8, e: u8, f: u8, g: u8, h: u8, i: u8, j: u8, k: &str, l: &mut u8),
            (a, b, c, d, e, f, g, h, i, j, k, l),
            (&1, 1, 1, 1, 1, 1, 1, 1, 1, 1, "k", &mut 1),
            { *a + b + c + d + e + f + g + h + i + j + k.len() as u8 + *l }
        );
    };
    ($module:ident, [$($async:tt)?] [$($await:tt)*], $finish:path, ($($params:tt)*), ($($names:tt)*), ($($values:tt)*), $sum:tt) => {
        #[allow(clippy::too_many_arguments)]
        mod $module {
            use super::*;

            package!(Wide: $($async)? fn($($params)*) -> u8);

            #[install(into = Wide)]
            $($async)? fn sum($($params)*) -> u8 $sum

            #[layer]
            $($async)? fn pass($($params)*, next: Next) -> u8 {
                next.call($($names)*) $($await)*
            }

            chain! { #[install(into = Wide)] $($async)? fn chained($($params)*) -> u8 = sum $($await)*; }
            middleware! { #[install(into = Wide)] $($async)? fn stacked($($params)*) -> u8 = pass() => sum; }
            defer_sub! { #[install(into = Wide)] $($async)? fn deferred($($params)*) -> u8 = { sum }; }
            quote_sub! { #[install(into = Wide)] $($async)? fn quoted($($params)*) -> u8 = $sum; }
            pipeline! {
                $($async)? fn piped($($params)*) -> Result<Option<u8>, ()> = sum: |$($names)*| Flow::Success($sum);
            }

            #[test]
            fn items_take_twelve_parameters() -> Result<(), Error> {
                assert_eq!(Wide.names().len(), 5);
                for name in Wide.names() {
                    assert_eq!($finish(Wide.get(&name)?($($values)*)), 12, "{name}");
                }
                assert_eq!($finish(piped($($values)*)), Ok(Some(12)));
                assert_eq!($finish(inlinify!(quoted, ($($values)*))), 12);
                Ok(())
            }

            #[test]
            fn values_take_twelve_parameters() -> Result<(), Error> {
                let mut middler = Middler::<sig!($($async)? fn($($params)*) -> u8)>::new();
                let results = [
                    $finish(chain!($($async)? fn($($params)*) -> u8 = sum $($await)*)($($values)*)),
                    $finish(middleware!($($async)? fn($($params)*) -> u8 = pass() => sum).call($($values)*)),
                    $finish(middler.register(pass()).link(sub!($($async)? |$($params)*| $sum))?($($values)*)),
                    $finish(defer_sub!($($async)? fn($($params)*) -> u8 = { sum })($($values)*)),
                    $finish(quote_sub!($($async)? fn($($params)*) -> u8 = $sum)($($values)*)),
                ];
                assert_eq!(results, [12; 5]);
                Ok(())
            }

            #[test]
            fn calls_by_name_take_twelve_parameters() -> Result<(), Error> {
                let late = y!(Wide, "sum" as $($async)? fn($($params)*) -> u8,
                    $($async)? |found| found($($values)*) $($await)*);
                let results = [
                    $finish(run!(Wide, "sum" as $($async)? fn($($params)*) -> u8, $($values)*)?),
                    $finish(void!(Wide, "sum" as $($async)? fn($($params)*) -> u8)?($($values)*)),
                    $finish(curry!(Wide, "sum" as $($async)? fn($($params)*) -> u8)?($($values)*)),
                    $finish(late())?,
                ];
                assert_eq!(results, [12; 4]);
                Ok(())
            }
        }
    };
}

twelve_parameters!(plain, [] [], std::convert::identity);
twelve_parameters!(awaited, [async] [.await], block_on);

#[test]
#[rustfmt::skip]
fn every_list_may_end_in_a_comma() -> Result<(), Error> {
    package!(Commas: fn(u8,) -> u8,);
    #[install(into = Commas, generics(u8,),)]
    fn same<T,>(value: T,) -> T { value }
    #[layer(crate = sub_lib,)]
    fn add(n: u8, next: Next<fn(u8,) -> u8,>, amount: u8,) -> u8 { next.call(n + amount) }

    let lib = Lib::new();
    install_sub!(code = sub!(|n: u8,| n,), into = lib, as = "f",)?;
    reinstall_sub!(code = sub!(same as fn(u8,) -> u8,), into = lib, as = "f",)?;
    capture_unroll!(one = 1_u8,);
    let results = [
        Commas::same(1),
        lib.get::<sig!(fn(u8,) -> u8,)>("f")?(1),
        run!(lib, "f", one, => u8,)?,
        run!(lib, "f" as fn(u8,) -> u8, 1,)?,
        call!(lib, "f", one => u8,)?,
        void!(lib, "f" as fn(u8,) -> u8,)?(1),
        curry!(lib, "f" as fn(u8,) -> u8, 1,)?(),
        o!(lib, "f" as fn(u8,) -> u8, 1,)?(),
        y!(lib, "f" as fn(u8,) -> u8, |f, n: u8,| f(n), 1,)()?,
        chain!(#![result = replace,] fn(u8,) -> u8 = #[on_undef = proceed,] same(_,), .min(1,),)(1),
        pipeline! { #![on_success = value,] <u8, u8,> done: |n| Flow::Success(*n), }.call(&mut 1).unwrap().unwrap(),
        middleware!(fn(u8,) -> u8 = add(1,), => same,).call(0),
        middleware!(fn(u8,) -> u8 = middleware!(fn(u8) -> u8 = add(1),) => same).call(0),
        defer_sub!(#![package = "Commas",] fn(u8,) -> u8 = { same },)(1),
        quote_sub!(#![no_defer,] fn(n: u8,) -> u8 = [one,] { n * one },)(1),
        quote_sub!(fn(n: u8,) -> u8 = "n",)(1),
        inlinify!(|n,| n * m, (1,), [m = 1,],),
    ];
    assert_eq!(results, [1; 17]);
    Ok(())
}

#[test]
fn every_item_is_installed_with_its_name_and_docs() {
    package!(Documented);
    chain! {
        /// Of `chained`.
        #[install(into = Documented)]
        fn chained(n: u8) -> u8 = .pow(2);
    }
    pipeline! {
        /// Of `piped`.
        #[install(into = Documented)]
        fn piped(n: &mut u8) -> Result<Option<()>, ()> = double: |n| *n *= 2;
    }
    middleware! {
        /// Of `stacked`.
        #[install(into = Documented)]
        fn stacked(n: u8) -> u8 = => chained;
    }
    defer_sub! {
        /// Of `deferred`.
        #[install(into = Documented)]
        fn deferred(n: u8) -> u8 = { chained };
    }
    quote_sub! {
        /// Of `quoted`.
        #[install(into = Documented)]
        fn quoted(n: u8) -> u8 = { n };
    }

    assert_eq!(Documented.names(), ["chained", "deferred", "piped", "quoted", "stacked"]);
    for (name, sub) in Documented.entries() {
        assert_eq!(sub.subname(), format!("grammar::{name}"));
        assert_eq!(sub.doc(), Some(format!("Of `{name}`.").as_str()));
        assert!(sub.prototype().unwrap().starts_with("fn(n: "), "{sub:?}");
    }
}

#[test]
fn the_one_error_type_crosses_threads() {
    let error = std::thread::spawn(|| run!(Lib::new(), "absent")).join().unwrap().unwrap_err();
    let (kind, boxed) = (error.kind(), Box::<dyn std::error::Error + Send + Sync>::from(error));
    assert_eq!(boxed.downcast_ref::<Error>().map(Error::kind), Some(kind));
}
