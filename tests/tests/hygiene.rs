//! The output of a macro means the same wherever it stands. The tests of `chain!`, `pipeline!`,
//! `middleware!`, `defer_sub!` and `quote_sub!` add cases of their own.

/// A module with no prelude, in which the names that a macro might rely on mean something else.
macro_rules! hostile {
    ($name:ident { $($items:tt)* }) => {
        #[allow(dead_code, non_camel_case_types, unused_macros)]
        mod $name {
            #![no_implicit_prelude]

            use ::core::assert_eq;
            use ::futures::executor::block_on;

            type Outcome = ::core::result::Result<(), ::sub_lib::Error>;
            const DONE: Outcome = Outcome::Ok(());

            mod alloc {}
            mod core {}
            mod inventory {}
            mod std {}
            mod sub_lib {}
            struct Arc;
            struct Box;
            struct Clone;
            struct Default;
            struct Err;
            struct Error;
            struct Fn;
            struct Future;
            struct Lib;
            struct None;
            struct Ok;
            struct Option;
            struct Result;
            struct Send;
            struct Sized;
            struct Some;
            struct String;
            struct Sub;
            struct Sync;
            struct Vec;
            struct bool;
            struct usize;
            macro_rules! column { () => {}; }
            macro_rules! concat { () => {}; }
            macro_rules! file { () => {}; }
            macro_rules! line { () => {}; }
            macro_rules! module_path { () => {}; }
            macro_rules! stringify { () => {}; }

            $($items)*
        }
    };
}

hostile!(among_hostile_names {
    use ::sub_lib::{
        Flow, Next, call, capture_unroll, chain, curry, defer_sub, inlinify, install, install_sub,
        layer, middleware, o, package, pipeline, quote_sub, reinstall_sub, run, sig, sub, void, y,
    };

    package!(Anything);
    package!(Plain: fn(&u8, u8) -> u8);
    package!(Awaited: async fn(&u8, u8) -> u8);

    /// Adds.
    #[install]
    #[install(into = "Hostile", as = "a sum")]
    #[install(into = Anything)]
    #[install(into = Plain, as = sum)]
    fn add(a: &u8, b: u8) -> u8 {
        *a + b
    }

    #[install(into = Anything)]
    #[install(into = Awaited, plugin, reinstall)]
    async fn wait(a: &u8, b: u8) -> u8 {
        *a + b
    }

    #[install(into = Anything, generics(u8))]
    fn same<T>(value: T) -> T {
        value
    }

    struct Cell(u8);

    #[install]
    impl Cell {
        #[install(as = put)]
        fn set(&mut self, value: u8) {
            self.0 = value;
        }

        async fn get(&self) -> &u8 {
            &self.0
        }
    }

    #[test]
    fn subs_are_made() {
        type Waiting = sig!(async fn(&u8) -> u8);
        let plain: ::sub_lib::Sub<sig!(fn(&u8) -> u8)> = sub!(|n: &u8| *n);
        let awaited: ::sub_lib::Sub<Waiting> = sub!(async |n: &u8| *n);
        assert_eq!([plain(&1), block_on(awaited(&1))], [1, 1]);
        assert_eq!(sub!(add as fn(&u8, u8) -> u8)(&1, 2), 3);
        assert_eq!(block_on(sub!(wait as async fn(&u8, u8) -> u8)(&1, 2)), 3);
        assert_eq!(plain.subname(), "hygiene::among_hostile_names::__ANON__");
    }

    #[test]
    fn functions_are_installed() -> Outcome {
        let package = ::sub_lib::Lib::package;
        assert_eq!(package("hygiene::among_hostile_names").names(), ["add"]);
        assert_eq!(package("Hostile").names(), ["a sum"]);
        assert_eq!([Plain::sum(&1, 2), Plain.get("sum")?(&1, 2), Anything::same(3)], [3; 3]);
        assert_eq!(block_on(Awaited.get("wait")?(&1, 2)), 3);

        let (lib, mut cell) = (::sub_lib::Lib::of::<Cell>(), Cell(0));
        call!(lib, "put", &mut cell, 4_u8)?;
        assert_eq!(block_on(call!(lib, "get" as async fn(&Cell) -> &u8, &cell)?), &4);

        install_sub!(code = "add", into = lib)?;
        reinstall_sub!(code = "wait", from = Anything, into = lib, as = "add")?;
        install_sub!(code = sub!(async || 1), into = lib, as = "one")?;
        assert_eq!(lib.names(), ["add", "get", "one", "put"]);
        DONE
    }

    #[test]
    fn subs_are_called_by_name() -> Outcome {
        assert_eq!(run!(Anything, "add", &1_u8, 2_u8 => u8)?, 3);
        assert_eq!(run!(Anything, "add" as fn(&u8, u8) -> u8, &1, 2)?, 3);
        assert_eq!(void!(Anything, "none" as fn(&u8) -> u8)?(&1), 0);
        assert_eq!(curry!(Anything, "add" as fn(&u8, u8) -> u8, 1, 2)?(), 3);
        assert_eq!(o!(Anything, "add" as fn(&u8, u8) -> u8, 1)?(2), 3);
        assert_eq!(y!(Anything, "add" as fn(&u8, u8) -> u8, |f, a: &u8, b: u8| f(a, b), 1)(2)?, 3);
        DONE
    }

    #[test]
    fn async_subs_are_called_by_name() -> Outcome {
        assert_eq!(block_on(run!(Anything, "wait" as async fn(&u8, u8) -> u8, &1, 2)?), 3);
        assert_eq!(block_on(void!(Anything, "none" as async fn(&u8) -> u8)?(&1)), 0);
        assert_eq!(block_on(curry!(Anything, "wait" as async fn(&u8, u8) -> u8, 1, 2)?()), 3);
        assert_eq!(block_on(o!(Anything, "wait" as async fn(&u8, u8) -> u8, 1)?(2)), 3);
        let late = y!(Anything, "wait" as async fn(&u8, u8) -> u8, async |f, a: &u8| f(a, 2).await, 1);
        assert_eq!(block_on(late())?, 3);
        DONE
    }

    #[layer]
    fn plus(n: u8, next: Next, lent: &u8, cloned: u8) -> u8 {
        next.call(n + *lent + cloned)
    }

    #[layer]
    async fn copied<R>(n: &u8, next: Next<fn(u8) -> R>) -> R {
        next.call(*n).await
    }

    type Piped = ::core::result::Result<::core::option::Option<u8>, ()>;

    chain! { #[install(into = "Items")] async fn chained(n: &u8) -> u8 = add(1), wait(&_, 1).await; }
    pipeline! { #[install(into = "Items")] fn piped(n: &mut u8) -> Piped = done: |n| Flow::Success(*n); }
    middleware! { #[install(into = "Items")] fn stacked(n: u8) -> u8 = plus(1, 1) => same; }
    middleware! { async fn stacked_async(n: &u8) -> u8 = copied() => async |n| n + 2; }
    defer_sub! { #[install(into = "Items")] async fn deferred(a: &u8, b: u8) -> u8 = { wait }; }
    quote_sub! { #[install(into = "Items")] async fn quoted(n: u8) -> u8 = [mut sum: u8 = 1] { sum += n; sum }; }

    #[test]
    fn items_are_composed_and_installed() {
        assert_eq!([block_on(chained(&1)), piped(&mut 3).unwrap().unwrap(), stacked(1)], [3; 3]);
        assert_eq!([block_on(stacked_async(&1)), block_on(deferred(&1, 2)), block_on(quoted(2))], [3; 3]);
        capture_unroll!(one = 1);
        assert_eq!(block_on(inlinify!(quoted, (one), [sum = 2])), 3);
        let names = ::sub_lib::Lib::package("Items").names();
        assert_eq!(names, ["chained", "deferred", "piped", "quoted", "stacked"]);
    }
});

mod inside_macro_rules {
    use futures::executor::block_on;
    use sub_lib::{
        Error, Lib, Next, Sub, call, curry, install, install_sub, layer, middleware, o, package,
        reinstall_sub, run, sig, sub, void, y,
    };

    macro_rules! declare {
        ($(#[$doc:meta])* $vis:vis $package:ident, $alias:literal, $path:path,
         $($async:ident)? ($param:ident: $type:ty) -> $output:ty $body:block) => {
            package!($(#[$doc])* $vis $package: $($async)? fn($type) -> $output);

            $(#[$doc])*
            #[install(into = $package)]
            #[install(into = $path, as = $alias, plugin)]
            $vis $($async)? fn first($param: $type) -> $output $body
        };
    }

    mod plain {
        use super::*;
        declare!(
            /// Measures.
            pub Measures, "a length", super::Shared, (text: &str) -> usize { text.len() }
        );
    }

    mod awaited {
        use super::*;
        declare!(pub(crate) Trimmers, "trim", super::Shared, async (text: &str) -> &str { text.trim() });
    }

    package!(Shared);

    #[test]
    fn packages_and_installs_take_fragments() -> Result<(), Error> {
        assert_eq!(plain::Measures::first("ab"), 2);
        assert_eq!(plain::Measures.get("first")?.doc(), Some("Measures."));
        assert_eq!(block_on(awaited::Trimmers.get("first")?(" a ")), "a");
        assert_eq!(Shared.names(), ["a length", "trim"]);
        Ok(())
    }

    #[test]
    fn a_whole_item_may_be_a_fragment() -> Result<(), Error> {
        macro_rules! with {
            ($($attribute:meta => $item:item)*) => { $(#[$attribute] $item)* };
        }
        struct Unit;
        with! {
            install(into = Unit) => fn free(n: u8) -> u8 { n + 1 }
            install => impl Unit { async fn method(&self) -> u8 { 3 } }
            layer => fn twice(n: u8, next: Next) -> u8 { next.call(next.call(n)) }
        }
        assert_eq!(middleware!(fn(u8) -> u8 = twice() => Unit::free).call(1), 3);
        assert_eq!(
            block_on(call!(Lib::of::<Unit>(), "method" as async fn(&Unit) -> u8, &Unit)?),
            3
        );
        Ok(())
    }

    #[test]
    fn a_whole_signature_or_closure_may_be_a_fragment() -> Result<(), Error> {
        macro_rules! round_trip {
            ($signature:ty, $function:path, $closure:expr) => {{
                let made: Sub<sig!($signature)> = sub!($function as $signature);
                let lib = Lib::new().with("made", made)?.with("closure", sub!($closure))?;
                [run!(lib, "made" as $signature, " a")?, run!(lib, "closure" as $signature, " a")?]
            }};
        }
        let results = round_trip!(fn(&str) -> &str, str::trim, |text: &str| -> &str { text });
        assert_eq!(results, ["a", " a"]);
        Ok(())
    }

    #[test]
    fn calls_by_name_take_fragments() -> Result<(), Error> {
        macro_rules! every_way {
            ($lib:expr, $name:expr, $first:ty = $a:expr, $second:ty = $b:expr, $finish:expr, $code:expr,
             $late:expr $(, $async:ident)?) => {{
                install_sub!(code = $code, into = $lib, as = $name)?;
                reinstall_sub!(code = $name, from = $lib, into = $lib, as = $name)?;
                [
                    $finish(run!($lib, $name as $($async)? fn($first, $second) -> usize, $a, $b)?),
                    $finish(call!($lib, $name as $($async)? fn($first, $second) -> usize, $a, $b)?),
                    $finish(void!($lib, $name as $($async)? fn($first, $second) -> usize)?($a, $b)),
                    $finish(curry!($lib, $name as $($async)? fn($first, $second) -> usize, $a)?($b)),
                    $finish(o!($lib, $name as $($async)? fn($first, $second) -> usize, $a)?($b)),
                    $finish(y!($lib, $name as $($async)? fn($first, $second) -> usize, $late, $a)($b))?,
                ]
            }};
        }
        let lib = Lib::new();
        let plain = every_way!(
            &lib,
            "plain",
            &str = "ab",
            usize = 1 + 2,
            std::convert::identity,
            sub!(|text: &str, n: usize| text.len() * n),
            |found, text: &str, n: usize| found(text, n)
        );
        let awaited = every_way!(
            &lib,
            &"AWAITED".to_lowercase(),
            &str = "ab",
            usize = 1 + 2,
            block_on,
            sub!(async |text: &str, n: usize| text.len() * n),
            async |found, text: &str, n: usize| found(text, n).await,
            async
        );
        assert_eq!([plain, awaited], [[6; 6]; 2]);

        macro_rules! inferred {
            ($($argument:expr),* => $output:ty) => { run!(lib, "plain", $($argument),* => $output) };
        }
        assert_eq!(inferred!("ab", 1 + 2_usize => usize)?, 6);
        Ok(())
    }

    #[test]
    fn the_users_variables_keep_their_meaning() -> Result<(), Error> {
        let (lib, name, code, sub, found, value, __sub, __arg0) = (1, 2, 3, 4, 5, 6, 7, 8);
        let sum = sub!(|n: i32| n + lib + name + code + sub + found + value + __sub + __arg0);
        let home = Lib::new().with("sum", sum)?;
        assert_eq!(run!(home, "sum", lib + name + code + sub + __sub + __arg0 => i32)?, 61);
        assert_eq!(curry!(home, "sum" as fn(i32) -> i32, lib + name + found + value)?(), 50);
        assert_eq!(y!(home, "sum" as fn(i32) -> i32, |f| f(lib + name + sub + found))()?, 48);
        Ok(())
    }
}
