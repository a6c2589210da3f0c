//! `Sub`, `AnySub`, `sub!` and `sig!`.

use std::any::TypeId;
use std::borrow::Cow;

use futures::executor::block_on;
use sub_lib::{AnySub, BoxFuture, Error, ErrorKind, Sub, sig, sub};

fn double(n: i32) -> i32 {
    n * 2
}

async fn first_word(text: &str) -> &str {
    text.split(' ').next().unwrap_or_default()
}

#[test]
fn sig_is_the_dyn_fn_type() {
    type Plain = dyn Fn(&str) -> usize + Send + Sync;
    type Async = dyn for<'a> Fn(&'a str, &'a mut u8) -> BoxFuture<'a, ()> + Send + Sync;
    type Owning = dyn Fn(u8) -> BoxFuture<'static, u8> + Send + Sync;
    assert_eq!(TypeId::of::<sig!(fn(&str) -> usize)>(), TypeId::of::<Plain>());
    assert_eq!(TypeId::of::<sig!(fn(text: &str) -> usize)>(), TypeId::of::<Plain>());
    assert_eq!(TypeId::of::<sig!(for<'x> fn(&'x str) -> usize)>(), TypeId::of::<Plain>());
    assert_eq!(TypeId::of::<sig!(async fn(&str, &mut u8))>(), TypeId::of::<Async>());
    assert_eq!(TypeId::of::<sig!(async fn<'a, 'b>(&'a str, &'b mut u8))>(), TypeId::of::<Async>());
    assert_eq!(TypeId::of::<sig!(async fn(u8) -> u8)>(), TypeId::of::<Owning>());
}

#[test]
fn handles_are_small_and_cross_threads() {
    fn shareable<T: Clone + Send + Sync + 'static>() -> usize {
        size_of::<T>() / size_of::<usize>()
    }
    assert_eq!(shareable::<Sub<sig!(fn(&str) -> &str)>>(), 2);
    assert_eq!(shareable::<AnySub>(), 3);
    assert_eq!(shareable::<Error>(), 1);
}

#[test]
fn a_closure_captures_by_move() {
    let greet = {
        let greeting = String::from("hello");
        sub!(|name: &str| format!("{greeting} {name}"))
    };
    assert_eq!(greet.clone()("you"), "hello you");
}

#[test]
fn results_may_borrow() {
    let text = String::from(" a b ");
    assert_eq!(sub!(str::trim as fn(&str) -> &str)(&text), "a b");
    assert_eq!(sub!(|s: &str| -> &str { &s[1..2] })(&text), "a");
    assert_eq!(sub!(|s: &str| -> Cow<'_, str> { s.trim().into() })(&text), "a b");
    let left = sub!(for<'a> |s: &'a str, _other: &str| -> &'a str { s });
    let kept = left(&text, &String::from("dropped at once"));
    assert_eq!(kept, " a b ");
    assert_eq!(sub!((|s| s.trim()) as fn(&str) -> &str)(&text), "a b");
}

#[test]
fn twelve_parameters_work() {
    let sum = sub!(|a: u8,
                    b: u8,
                    c: u8,
                    d: u8,
                    e: u8,
                    f: u8,
                    g: u8,
                    h: u8,
                    i: u8,
                    j: u8,
                    k: u8,
                    l: &u8| { a + b + c + d + e + f + g + h + i + j + k + l });
    assert_eq!(sum(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, &12), 78);
}

#[test]
fn it_works_in_a_generic_function() {
    fn constant<T: Clone + Send + Sync + 'static>(value: T) -> Sub<sig!(fn(&T) -> T)> {
        sub!(|_: &T| -> T { value.clone() })
    }
    assert_eq!(constant(7)(&0), 7);
}

#[test]
fn it_serves_where_an_fn_is_wanted() {
    fn keep(test: impl Fn(&str) -> bool + Send + 'static) -> bool {
        test(String::from(" ").trim())
    }
    let is_empty = sub!(|text: &str| text.is_empty());
    assert_eq!(["", "a"].map(&*is_empty), [true, false]);
    assert!(keep(is_empty.set_subname("renamed").into_fn()));
}

#[test]
fn names_follow_the_code() {
    let add = sub!(|a: i32, b: i32| a + b);
    assert_eq!(
        (add.subname(), add.stash_name(), add.sub_name()),
        ("sub::__ANON__", "sub", "__ANON__")
    );
    assert_eq!(sub!(double as fn(i32) -> i32).subname(), "sub::double");
    assert_eq!(sub!(first_word as async fn(&str) -> &str).subname(), "sub::first_word");
    let in_variable = |n: i32| n;
    assert_eq!(sub!(in_variable as fn(i32) -> i32).subname(), "sub::__ANON__");
}

#[test]
fn renaming_leaves_earlier_clones_alone() {
    mod elsewhere {
        pub fn make() -> sub_lib::Sub<sub_lib::sig!(fn() -> u8)> {
            sub_lib::sub!(|| 1)
        }
    }
    let first = elsewhere::make();
    let renamed = first.clone().set_subname("Other::x").set_subname("any text\n");
    assert_eq!(renamed.subname(), "sub::elsewhere::any text\n");
    assert_eq!(first.subname(), "sub::elsewhere::__ANON__");
    assert_eq!(renamed(), 1);
}

#[test]
fn prototypes_are_as_written_and_only_describe() {
    assert_eq!(sub!(|a: i32, b: i32| a + b).prototype(), Some("fn(a: i32, b: i32) -> i32"));
    assert_eq!(sub!(|_: &mut Vec<u8>| ()).prototype(), Some("fn(_: &mut Vec<u8>)"));
    assert_eq!(sub!(async |s: &str| s.to_owned()).prototype(), Some("async fn(s: &str) -> String"));
    assert_eq!(sub!(double as fn(i32) -> i32).prototype(), Some("fn(i32) -> i32"));

    let lying = AnySub::from(sub!(double as fn(i32) -> i32).set_prototype(Some("fn(u8) -> u8")));
    assert!(lying.downcast::<sig!(fn(u8) -> u8)>().is_err());
    assert_eq!(lying.set_prototype(None).downcast::<sig!(fn(i32) -> i32)>().unwrap()(2), 4);
}

#[test]
fn debug_shows_name_prototype_docs_and_location() {
    let line = line!() + 1;
    let one = sub!(
        /// The first.
        ///
        /// Of many.
        || 1_u8
    );
    assert_eq!((one.doc(), one.location().line()), (Some("The first.\n\nOf many."), line));
    let expected = format!(
        r#"Sub {{ name: "sub::__ANON__", prototype: "fn() -> u8", doc: "The first.\n\nOf many.", location: {} }}"#,
        one.location()
    );
    assert_eq!(format!("{one:?}"), expected);
}

#[test]
fn a_failed_downcast_names_both_signatures() {
    let any = AnySub::from(sub!(double as fn(i32) -> i32));
    let error = any.downcast::<sig!(async fn(&str) -> String)>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongSignature);
    let expected = "sub `sub::double` has another signature: expected `async fn(&str) -> String`, found `fn(i32) -> i32`";
    assert!(error.to_string().starts_with(expected), "{error}");
}

#[test]
fn types_of_one_name_are_told_apart() {
    let any = AnySub::from(sub!(|_: std::io::Error| ()));
    let error = any.downcast::<sig!(fn(std::fmt::Error))>().unwrap_err().to_string();
    assert!(error.contains("core::fmt::Error") && error.contains("std::io::"), "{error}");
}

#[tokio::test]
async fn async_subs_borrow_and_are_send() {
    struct Request<'a>(&'a str);
    let suffix = String::from("!");
    let shout = sub!(async |out: &mut String, text: &str| {
        tokio::task::yield_now().await;
        *out = format!("{text}{suffix}");
    });
    let shorten = sub!(async |request: &mut Request<'_>, n: &usize| request.0 = &request.0[..*n]);
    let word = sub!(first_word as async fn(&str) -> &str);
    let tail = sub!(async |text: &str| -> &str { &text[1..] });
    let task = tokio::spawn(async move {
        let (mut out, text) = (String::new(), String::from("abc d"));
        let mut request = Request(&text);
        shorten(&mut request, &5).await;
        shout(&mut out, tail(word(request.0).await).await).await;
        out
    });
    assert_eq!(task.await.unwrap(), "bc!");
}

#[test]
fn a_future_outlives_its_sub_and_needs_no_runtime() {
    let base = String::from("ab");
    let future = sub!(async |n: usize| base.len() + n)(1);
    assert_eq!(block_on(future), 3);
}

#[test]
fn fragments_of_macro_rules_work() {
    macro_rules! typed {
        ($code:expr, $signature:ty) => {{
            let made: Sub<sig!($signature)> = sub!($code as $signature);
            made
        }};
    }
    macro_rules! whole {
        ($code:expr) => {
            sub!($code)
        };
    }
    assert_eq!(typed!(double, fn(i32) -> i32)(2), 4);
    assert_eq!(whole!(|s: &str| s.len())("ab"), 2);
    assert_eq!(whole!(double as fn(i32) -> i32).subname(), "sub::double");
}
