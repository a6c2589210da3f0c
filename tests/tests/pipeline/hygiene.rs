//! The macro's output means the same wherever it stands.

#[allow(dead_code, non_upper_case_globals, non_snake_case)]
mod hostile {
    #![no_implicit_prelude]

    use ::core::convert::Infallible;
    use ::sub_lib::{AsyncPipeline, Flow, Pipeline, pipeline};

    mod core {}
    mod std {}
    struct Result;
    struct Box;
    struct Ok;
    struct Some;
    struct Then;
    const item: () = ();
    const result: () = ();
    const context: () = ();

    type Outcome = ::core::result::Result<::core::option::Option<u8>, Infallible>;

    fn pipes(n: &mut u8) {
        *n += 1;
    }

    pipeline! { pub fn plain(n: &mut u8) -> Outcome = pipes, done: |n| Flow::Success(*n); }
    pipeline! { pub async fn awaited(n: &mut u8) -> Outcome = pipes, done: async |n| Flow::Success(*n); }

    pub fn values() -> (Pipeline<u8, u8>, AsyncPipeline<u8, u8>, Pipeline<u8>) {
        (
            pipeline! { <u8, u8> pipes, pipes, done: |n| Flow::Success(*n), later: _ },
            pipeline! { async <u8, u8> pipes, more: |n| *n += 2, done: async |n| Flow::Success(*n) },
            pipeline! { <u8> },
        )
    }
}

use futures::executor::block_on;
use sub_lib::{Flow, pipeline};

#[test]
fn it_needs_no_prelude_and_ignores_local_names() {
    let (plain, awaited, empty) = hostile::values();
    assert_eq!(hostile::plain(&mut 0), Ok(Some(1)));
    assert_eq!(block_on(hostile::awaited(&mut 0)), Ok(Some(1)));
    assert_eq!(plain.call(&mut 0), Ok(Some(2)));
    assert_eq!(block_on(awaited.call(&mut 0)), Ok(Some(3)));
    assert_eq!(empty.call(&mut 0), Ok(None));
}

#[test]
fn it_takes_fragments_from_macro_rules() {
    macro_rules! both_forms {
        ($mode:meta, $name:ident($param:ident: $borrowed:ty), $context:ty, $first:path, $label:literal, $code:expr) => {{
            pipeline! { #![$mode] fn $name($param: $borrowed) -> Result<Option<u8>, ()> = $first, $label: $code; }
            let value = pipeline! { #![$mode] <$context, u8, ()> $first, $label: $code, $name };
            ($name(&mut 1), value.call(&mut 1).unwrap(), value.order())
        }};
    }
    fn double(n: &mut u8) {
        *n *= 2;
    }
    let (item, value, order) = both_forms!(on_success = value, run(n: &mut u8), u8, double, "done", |n| Flow::Success(n.pow(3)));
    assert_eq!((item, value), (Ok(Some(8)), Some(8)));
    assert_eq!(order, ["double", "done", "run"]);
}

#[test]
fn its_variables_do_not_hide_the_users() {
    let (__pipes, __pipe0, __context, __lent0) = (1, 2, 3, 4);
    let sum = pipeline! { async <(), u8> a: |()| {}, b: |()| Flow::Success(__pipes + __pipe0 + __context + __lent0) };
    assert_eq!(block_on(sum.call(&mut ())), Ok(Some(10)));
}
