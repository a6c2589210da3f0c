//! `#[cfg]` and `#[cfg_attr]` in every macro. Here `test` is on, and `not(test)` is off.
//!
//! Code that is off names things that do not exist, and no warning is allowed. rustfmt deletes
//! the attributes inside a `fn(..)` type, so braces keep it out of such macro calls.

#![deny(warnings)]

use std::num::ParseIntError;

use futures::executor::block_on;
use sub_lib::{
    Error, Flow, Lib, Next, Sub, call, capture_unroll, chain, curry, defer_info, defer_sub,
    inlinify, install, install_sub, layer, middleware, o, package, pipeline, quote_sub,
    reinstall_sub, run, sig, sub, void, y,
};

type Outcome = Result<Option<u8>, ()>;

fn double(n: u8) -> u8 {
    n * 2
}

fn minus(a: u8, b: u8) -> u8 {
    a - b
}

#[layer]
fn add(n: u8, next: Next, amount: u8) -> u8 {
    next.call(n + amount)
}

mod items {
    use super::*;

    /// Declares an item of each kind under these attributes, which arrive as fragments.
    macro_rules! one_of_each {
        ($(#[$attr:meta])*) => {
            chain! { $(#[$attr])* fn chained(n: u8) -> u8 = double; }
            pipeline! { $(#[$attr])* fn piped(n: u8) -> Outcome = only: |n| Flow::Success(*n); }
            middleware! { $(#[$attr])* fn stacked(n: u8) -> u8 = add(1) => double; }
            defer_sub! { $(#[$attr])* fn deferred(n: u8) -> u8 = { double }; }
            quote_sub! { $(#[$attr])* fn quoted(n: u8) -> u8 = [step: u8 = 1] { n + step }; }
        };
    }
    one_of_each! {
        #[cfg(test)]
        #[cfg_attr(test, doc = "On.", cfg_attr(true, install(into = "Items")))]
        #[cfg_attr(not(test), doc = "Off.", absent)]
    }
    one_of_each!(#[cfg(not(test))]);
    one_of_each!(#[cfg_attr(test, cfg(false))]);

    chain! { #[cfg(not(test))] fn faulty() = #[unknown] 1; }
    middleware! { #[cfg(test)] fn group(n: u8) -> u8 = add(1), add(2); }
    middleware! { #[cfg(not(test))] fn group(n: Absent) -> u8 = absent(); }
    defer_sub! { #[cfg(not(test))] fn generic<T>(n: T) = { 1 }; }
    package!(#[cfg(not(test))] Tools: fn(impl Absent));
    package!(#[cfg_attr(test, derive(Clone, Copy), deprecated)] Tools: fn(#[cfg(not(test))] Absent, u8) -> u8);

    #[test]
    fn an_item_is_what_its_attributes_decide() -> Result<(), Error> {
        let lib = Lib::package("Items");
        assert_eq!(lib.names(), ["chained", "deferred", "piped", "quoted", "stacked"]);
        assert!(lib.names().iter().all(|name| lib.has(name).unwrap().doc() == Some("On.")));
        assert!(defer_info(&lib.has("deferred").unwrap()).is_some());
        assert_eq!([chained(1), stacked(1), deferred(2), quoted(2)], [2, 4, 4, 3]);
        assert_eq!(piped(1), Ok(Some(1)));
        assert_eq!(middleware!(fn(u8) -> u8 = group() => double).call(1), 8);

        #[expect(deprecated)]
        let [tools, copy] = [Tools; 2];
        tools.install("double", sub!(double as fn(u8) -> u8))?;
        assert_eq!(copy.get("double")?(4), 8);
        Ok(())
    }

    #[test]
    fn an_item_may_stand_in_a_function_or_an_impl_block() {
        struct Counter(u8);
        impl Counter {
            chain! { fn next(&self) -> u8 = |this| this.0, #[cfg(test)] double; }
        }
        chain! { fn local(n: u8) -> u8 = #[cfg(not(test))] absent, double; }
        assert_eq!((Counter(2).next(), local(1)), (4, 2));
    }
}

mod methods {
    use super::*;

    struct Tools;

    #[install]
    impl<#[cfg(not(test))] T> Tools {
        #[cfg_attr(test, install(as = shown), doc = "Shown.")]
        #[cfg_attr(not(test), install(skip))]
        fn hidden(&self, #[cfg(not(test))] _: Absent, #[cfg(test)] n: u8) -> u8 {
            n
        }

        #[cfg_attr(test, install(skip))]
        fn secret<T>(&self, value: T) -> T {
            value
        }

        #[cfg_attr(test, deprecated, allow(non_snake_case))]
        fn Old() {}

        #[cfg_attr(test, cfg(not(test)))]
        fn absent(_: Absent) {}

        #[cfg(not(test))]
        #[install(unknown)]
        unsafe fn faulty<T>(_: impl Absent) {}

        #[cfg(not(test))]
        fn generic<T>() {}
    }

    #[test]
    fn a_method_is_installed_as_its_attributes_decide() {
        let lib = Lib::of::<Tools>();
        assert_eq!(lib.names(), ["Old", "shown"]);
        let shown = lib.has("shown").unwrap();
        assert_eq!(
            (shown.doc(), shown.prototype()),
            (Some("Shown."), Some("fn(&self, n: u8) -> u8"))
        );
        assert_eq!((Tools.shown(1), Tools.secret(2)), (1, 2));
    }

    struct Gated;

    /// Doubles the list for each `x`, and then declares a method under each of its predicates.
    macro_rules! gated {
        ([x $($more:tt)*] $($predicate:meta),*) => {
            gated!([$($more)*] $(all($predicate), any($predicate)),*);
        };
        ([] $($predicate:meta),*) => {
            #[install]
            impl Gated {
                $(#[cfg($predicate)] fn absent(_: Absent) {})*
                #[cfg_attr(test, install(as = present))]
                fn only() {}
            }
        };
    }
    gated!([x x x x x x x x] not(test));

    #[test]
    fn hundreds_of_gated_methods_stay_within_the_recursion_limit() {
        assert_eq!(Lib::of::<Gated>().names(), ["present"]);
    }
}

mod parameters {
    use super::*;

    #[install(into = "Parameters", generics(#[cfg(not(test))] Absent, u8))]
    #[install(into = "Parameters", #[cfg(test)] as = again, generics(u16))]
    fn widen<#[cfg(not(test))] 'a, #[cfg(not(test))] A, #[cfg(test)] T: Into<u32>>(
        #[cfg(not(test))] n: &'a A,
        #[cfg(test)] n: T,
    ) -> u32 {
        n.into()
    }

    #[rustfmt::skip]
    #[layer]
    fn scale<#[cfg(not(test))] T>(
        #[cfg(not(test))] absent: T,
        n: u8,
        next: Next<fn(#[cfg(not(test))] Absent, u8) -> u8>,
        #[cfg(not(test))] by: &mut Absent,
        #[cfg(test)] by: u8,
    ) -> u8 {
        next.call(
            #[cfg(not(test))]
            absent,
            n * by,
        )
    }

    chain! { fn chained<#[cfg(not(test))] T>(#[cfg(not(test))] x: T, #[cfg(test)] a: u8, b: u8) -> u8 = minus; }
    middleware! { fn stacked(#[cfg(not(test))] x: Absent, n: u8) -> u8 = scale(3) => |#[cfg(not(test))] x, n| n; }
    middleware! { fn group(#[cfg(not(test))] x: Absent, n: u8) -> u8 = scale(2); }
    defer_sub! { fn deferred<#[cfg(not(test))] T>(#[cfg(not(test))] x: T, n: u8) -> u8 = { double }; }
    quote_sub! {
        fn quoted(#[cfg(not(test))] x: Absent, #[cfg_attr(test, allow(unused))] spare: u8, n: u8) -> u8 = { n };
    }
    pipeline! {
        fn piped(#[cfg(not(test))] x: Absent, #[cfg(test)] n: &mut u8) -> Outcome =
            every_written: |_, n| *n += 1,
            only_those_on: |n| *n += 1,
            its_own: |#[cfg(not(test))] x: Absent, #[cfg(test)] n| *n += 1,
            in_a_block: { let step = 1; move |#[cfg(not(test))] x, #[cfg(test)] n| *n += step },
            last: |#[cfg_attr(test, allow(unused_mut))] mut n| Flow::Success(*n);
    }

    #[test]
    fn in_items() -> Result<(), Error> {
        let lib = Lib::package("Parameters");
        assert_eq!(lib.has("widen").unwrap().prototype(), Some("fn(n: u8) -> u32"));
        assert_eq!(run!(lib, "again", 300_u16 => u32)?, 300);
        assert_eq!([chained(5, 3), stacked(2), deferred(2), quoted(0, 7)], [2, 6, 4, 7]);
        assert_eq!(middleware!(fn(u8) -> u8 = group() => double).call(1), 4);
        assert_eq!(piped(&mut 0), Ok(Some(4)));
        Ok(())
    }

    #[test]
    fn in_the_signatures_of_values() {
        assert_eq!(
            chain!(fn(#[cfg(not(test))] Absent, u8, #[cfg(test)] u8) -> u8 = minus)(5, 3),
            2
        );
        assert_eq!(chain!(fn(#[cfg(not(test))] Absent, u8) -> u8 = |_, n| n + 1)(1), 2);
        assert_eq!(
            middleware!(fn(#[cfg(not(test))] Absent, u8) -> u8 = add(1) => double).call(1),
            4
        );
        assert_eq!(defer_sub!(fn(#[cfg(not(test))] Absent, u8) -> u8 = { |_, n| n })(1), 1);
        let quoted = quote_sub!(fn(#[cfg(not(test))] Absent, #[cfg_attr(test, allow(unused))] n: u8) -> u8 = { 1 });
        assert_eq!((quoted(0), quoted.prototype()), (1, Some("fn(n: u8) -> u8")));
        assert_eq!(sub! { double as fn(#[cfg(not(test))] Absent, u8) -> u8 }(2), 4);
    }

    #[test]
    fn in_sig() {
        type Trim = sig! {
            for<#[cfg(not(test))] 'b, 'a> fn(#[cfg(not(test))] &'b Absent, #[cfg(true)] &'a str) -> &'a str
        };
        type Hook<T> = Sub<sig! { async fn(#[cfg(test)] &T) -> usize }>;
        let trim: Sub<Trim> = sub!(str::trim as fn(&str) -> &str);
        let length: Hook<str> = sub!(async |text: &str| text.len());
        assert_eq!(block_on(length(trim(" ab "))), 2);
    }

    #[test]
    fn in_closures() -> Result<(), Error> {
        let next = sub!(|#[cfg(not(test))] n: Absent, #[cfg(test)] n: u8| n + 1);
        assert_eq!((next(1), next.prototype()), (2, Some("fn(n: u8) -> u8")));
        assert_eq!(block_on(sub!(async |#[cfg(not(test))] x, n: u8| n)(1)), 1);

        let lib = Lib::new().with("next", next)?;
        let late = y!(lib, "next" as fn(u8) -> u8, |#[cfg(not(test))] x, next, n: u8| next(n));
        assert_eq!(late(2)?, 3);

        let stages = chain!(fn(u8, u8) -> u8 =
            |#[cfg_attr(test, allow(unused))] a, #[cfg(not(test))] x, b| b,
            |#[cfg(not(test))] x, n| n + 1,
        );
        assert_eq!(stages(1, 2), 3);

        let mut n = 0;
        let pipes = pipeline! { async <u8> step: |#[cfg(not(test))] x, #[cfg(test)] n| *n += 1 };
        assert!(block_on(pipes.call(&mut n)).is_ok() && n == 1);

        let stack = middleware!(async fn(u8) -> u8 = => async |#[cfg(not(test))] x, n| n + 1);
        assert_eq!(block_on(stack.call(1)), 2);
        let inlined =
            inlinify!(|#[cfg(not(test))] x, #[cfg_attr(test, allow(unused))] a, b| b, (1, 2));
        assert_eq!(inlined, 2);
        Ok(())
    }
}

mod captures {
    use super::*;

    quote_sub! {
        fn limit() -> u8 = [#[cfg(not(test))] mut most: Absent = absent?, #[cfg(test)] most: u8 = 5] { most };
    }

    #[test]
    fn one_name_may_stand_under_opposite_conditions() {
        let base = 1;
        let quoted = quote_sub!(fn() -> u8 = [
            #[cfg(not(test))] absent,
            #[cfg(test)] base,
            #[cfg(test)] step = double(#[cfg(not(test))] absent()?, 1),
            #[cfg(not(test))] step = absent.await?,
        ] { base + step });
        assert_eq!(quoted(), 3);

        capture_unroll!(
            #[cfg(not(test))]
            a = absent,
            #[cfg(test)]
            a = 1,
            #[cfg(true)]
            b = a + 1
        );
        assert_eq!((a, b), (1, 2));
        assert_eq!(
            inlinify!(
                || z,
                (),
                [
                    #[cfg(test)]
                    z = 3,
                    #[cfg(not(test))]
                    z = absent
                ]
            ),
            3
        );
        assert_eq!(
            inlinify!(
                limit,
                (),
                [
                    #[cfg(test)]
                    most = 7,
                    #[cfg(not(test))]
                    absent = 1
                ]
            ),
            7
        );
        assert_eq!(limit(), 5);
    }

    #[test]
    fn source_text_stays_as_written() {
        let quoted = quote_sub!(fn(#[cfg(test)] n: u8) -> u8 = { #[cfg(test)] let n = n+1; n });
        assert_eq!(defer_info(&quoted).unwrap().source(), "#[cfg(test)] let n = n+1; n");
        let deferred = defer_sub!(fn(#[cfg(test)] u8) -> u8 = { #[cfg(test)] { |n| n+1 } });
        assert_eq!(defer_info(&deferred).unwrap().source(), "#[cfg(test)] { |n| n+1 }");
        assert_eq!((quoted(1), deferred(1)), (2, 2));
    }
}

mod lists {
    use super::*;

    #[test]
    fn stages_and_their_options() {
        let chain = chain!(fn(u8, u8) -> u8 =
            #[cfg(not(test))] #[unknown] absent(_, _, _).await,
            #[cfg(test)] minus(#[cfg(not(test))] _, _, _),
            #[cfg_attr(test, result = discard)] |n| *n + 100,
            #[cfg_attr(not(test), result = discard)] double,
            #[result = replace] #[cfg(not(test))] .absent(),
            #[cfg(test)] .pow(2),
        );
        assert_eq!(chain(3, 1), 16);
    }

    #[test]
    fn pipes() {
        let pipeline = pipeline! { <u8>
            #[cfg(not(test))] step: absent,
            #[cfg(test)] step: |n| *n += 1,
            /// Never there.
            #[cfg(not(test))] |absent| absent,
            #[cfg(test)] step,
            #[cfg(not(test))] later: _
        };
        let mut n = 0;
        assert!(pipeline.call(&mut n).is_ok());
        assert_eq!((n, pipeline.order().len()), (2, 2));
    }

    #[test]
    fn layers_and_endpoints() {
        let first = middleware!(fn(u8) -> u8 =
            #[cfg(not(test))] absent(), #[cfg(test)] add(1), #[cfg(not(test))] |n| n
            => #[cfg(test)] double, #[cfg(not(test))] absent
        );
        let second =
            middleware!(fn(u8) -> u8 = add(1) => #[cfg(not(test))] absent, #[cfg(test)] |n| n);
        assert_eq!((first.call(1), second.call(1)), (4, 2));
        assert_eq!(
            sub!(
                #[cfg(not(test))]
                absent,
                #[cfg(test)]
                || 1,
                #[cfg(false)]
                || 2
            )(),
            1
        );
    }

    #[test]
    fn arguments() -> Result<(), Error> {
        let lib = Lib::new().with("minus", sub!(minus as fn(u8, u8) -> u8))?;
        assert_eq!(run!(lib, "minus", #[cfg(not(test))] absent, #[cfg(test)] 5_u8, 3_u8 => u8)?, 2);
        assert_eq!(call!(lib, "minus", 5_u8, 3_u8, #[cfg(not(test))] absent + 1 => u8)?, 2);
        let spelled = run! { lib, "minus" as fn(u8, #[cfg(not(test))] X, u8) -> u8, 5, #[cfg(not(test))] x, 3 };
        assert_eq!(spelled?, 2);
        assert_eq!(
            curry!(
                lib,
                "minus" as fn(u8, u8) -> u8,
                #[cfg(not(test))]
                absent,
                5
            )?(3),
            2
        );
        assert_eq!(
            o!(
                lib,
                "minus" as fn(u8, u8) -> u8,
                #[cfg(test)]
                5,
                #[cfg(not(test))]
                x
            )?(3),
            2
        );
        let nothing = void! { lib, "nothing" as fn(#[cfg(not(test))] Absent) };
        nothing?();
        let late = y!(
            lib,
            "minus" as fn(u8, u8) -> u8,
            #[cfg(not(test))]
            |absent| absent,
            #[cfg(test)]
            |minus, a: u8, b: u8| minus(a, b),
            #[cfg(not(test))]
            absent,
            5,
        );
        assert_eq!(late(3)?, 2);
        assert_eq!(
            inlinify!(
                |a, b| a - b,
                (
                    5,
                    #[cfg(not(test))]
                    absent,
                    #[cfg(test)]
                    3
                )
            ),
            2
        );
        Ok(())
    }

    #[test]
    fn keys_and_inner_options() -> Result<(), Error> {
        let lib = Lib::new();
        install_sub!(#[cfg(not(test))] code = absent, #[cfg(test)] code = sub!(|| 1_u8), into = lib, as = "n")?;
        reinstall_sub!(code = sub!(|| 2_u8), into = lib, #[cfg(test)] as = "n", #[cfg(not(test))] as = "m")?;
        assert_eq!(run!(lib, "n" => u8)?, 2);

        let deferred = defer_sub!(#![cfg_attr(test, package = "On")] #![cfg_attr(not(test), absent)] fn() = { || () });
        assert_eq!(defer_info(&deferred).unwrap().options(), [r#"package = "On""#]);
        chain! { #![cfg_attr(test, on_undef = skip)] fn skipping(n: Option<u8>) -> Option<u8> = double; }
        assert_eq!((skipping(None), skipping(Some(1))), (None, Some(2)));
        pipeline! { #![cfg_attr(not(test), on_success = absent)] fn piped() -> Outcome = one: || Flow::Success(1); }
        assert_eq!(piped(), Ok(Some(1)));
        Ok(())
    }

    #[test]
    fn every_entry_may_be_off() {
        chain! { fn same(text: &str) -> &str = #[cfg(not(test))] absent; }
        chain! { fn log(text: &str, n: u8) = #[cfg(not(test))] absent; }
        pipeline! { fn piped(mut n: u8, text: &str) -> Outcome = #[cfg(not(test))] absent; }
        middleware! { fn group(n: u8) -> u8 = #[cfg(not(test))] absent(); }
        middleware! { fn stacked(n: u8) -> u8 = #[cfg(not(test))] absent() => double; }
        capture_unroll!(
            #[cfg(not(test))]
            absent
        );

        log("a", 1);
        chain!(fn() = #[cfg(not(test))] absent)();
        assert_eq!((same("a"), piped(1, "a"), stacked(1)), ("a", Ok(None), 2));
        assert_eq!(chain!(fn(u8) -> u8 = #[cfg(not(test))] absent)(1), 1);
        assert_eq!(pipeline! { <u8> #[cfg(not(test))] absent }.order().len(), 0);
        let nothing = middleware!(fn(u8) -> u8 = #[cfg(not(test))] absent());
        assert_eq!(middleware!(fn(u8) -> u8 = nothing, group() => double).call(1), 2);
        assert_eq!(quote_sub!(fn() -> u8 = [#[cfg(not(test))] absent] { 1 })(), 1);
    }
}

mod generators {
    use super::*;

    defer_sub! {
        fn first(#[cfg(not(test))] x: Absent, text: &str) -> usize = {
            #[cfg(not(test))]
            let _ = absent(text)?;
            #[cfg(not(test))]
            absent()?;
            #[cfg(test)]
            { |text| text.len() }
            #[cfg(not(test))]
            { async |too, many, parameters| absent }
        };
    }
    defer_sub! {
        async fn second(#[cfg(not(test))] x: Absent, n: u8) -> Result<u8, ParseIntError> = try {
            let step: u8 = "1".parse()?;
            #[cfg(test)]
            { assert_eq!(step, 1); }
            #[cfg(not(test))]
            { || absent }
            #[cfg(test)]
            { async move |#[cfg(not(test))] x, n| Ok(n + step) }
        };
    }

    #[test]
    fn a_generator_ends_in_the_last_statement_that_is_on() {
        assert_eq!((first("ab"), block_on(second(1))), (2, Ok(2)));
        let chosen = defer_sub!(fn(u8) -> u8 = {
            #[cfg(not(test))]
            return;
            match 1 {
                #[cfg(not(test))]
                0 => || absent,
                _ => |#[cfg(test)] n, #[cfg(not(test))] _| n,
            }
            #[cfg(not(test))]
            absent();
        });
        assert_eq!(chosen(3), 3);
    }
}

mod expressions {
    use super::*;

    #[test]
    fn temporaries_live_to_the_end_of_the_statement() -> Result<(), Error> {
        let lib = Lib::new().with("trim", sub!(str::trim as fn(&str) -> &str))?;
        let length = run!(
            lib,
            "trim" as fn(&str) -> &str,
            #[cfg(test)]
            &String::from(" a ")
        )?
        .len();
        assert_eq!(length, 1);
        Ok(())
    }

    #[test]
    fn the_expected_type_still_guides_inference() {
        const NEXT: fn(u8) -> u8 = chain!(fn(u8) -> u8 = #[cfg(test)] |n| n + 1);
        let length: Sub<sig!(fn(String) -> usize)> = sub!(|#[cfg(test)] text| text.len());
        assert_eq!((NEXT(1), length("ab".to_owned())), (2, 2));
    }

    #[test]
    fn variables_and_locations_are_those_of_the_caller() {
        macro_rules! stepping {
            ($($stage:expr),*) => {{
                let step = 1;
                chain!(fn(u8) -> u8 = $($stage,)* #[cfg(test)] |n| n + step)
            }};
        }
        let step = 10;
        assert_eq!(
            stepping!(
                #[cfg(not(test))]
                absent,
                #[cfg(test)]
                minus(step)
            )(12),
            3
        );
        assert_eq!(sub!(|#[cfg(test)] n: u8| n).location().line(), line!());
    }
}
