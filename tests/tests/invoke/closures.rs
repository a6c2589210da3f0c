//! Closures that can be invoked.

use std::sync::Arc;

use futures::executor::block_on;
use serde::Serialize;
use serde_json::{Value, json};
use sub_lib::{AnySub, Args, ErrorKind, Lib, run, sub};

use super::{args, call, call_with, outcome};

fn only(sub: impl Into<AnySub>) -> Lib {
    Lib::new().with("f", sub).unwrap()
}

#[test]
fn a_closure_is_invoked_and_described_as_a_function_is() {
    let factor = 10.0;
    let scale = sub!(
        #[schema]
        /** Scales. */
        |/** The number. */
         n: f64,
         #[arg(default = 1.0)] by: f64| n * by * factor
    );
    assert_eq!((scale(1.0, 2.0), scale.doc()), (20.0, Some("Scales.")));
    let n = json!({"type": "number", "description": "The number."});
    assert_eq!(
        scale.input_schema().unwrap()["properties"],
        json!({"n": n, "by": {"type": "number", "default": 1.0}})
    );
    let lib = only(scale.set_subname("scale"));
    assert_eq!(outcome(&lib, "f", &args(r#"{"n": 2}"#)), "20.0");
    assert_eq!(outcome(&lib, "f", &args("{}")), "cannot call `f`: argument `n` is missing");
    assert_eq!(run!(lib, "f", 1.0, 3.0 => f64).unwrap(), 30.0);
}

#[test]
fn every_form_of_sub_can_be_invoked() {
    fn holding<T: Serialize + Clone + Send + Sync + 'static>(value: T) -> AnySub {
        sub!(
            #[invoke]
            |#[arg(as = "n")] _: u8| value.clone()
        )
        .into()
    }
    for sub in [
        holding(7),
        sub!(
            #[invoke]
            |n: u8| -> Result<u8, String> { Ok(n) }
        )
        .into(),
        sub!(
            #[invoke]
            u8::isqrt as fn(n: u8) -> u8
        )
        .into(),
        sub!(
            #[invoke]
            (|#[arg(as = "n")] m| m) as fn(u8) -> u8
        )
        .into(),
        sub!(/** Both. */ #[invoke] #[schema] async |n: u8| n).into(),
    ] {
        let (lib, given) = (only(sub), args(r#"{"n": 49}"#));
        let reply = block_on(lib.invoke_async("f", (), &given)).unwrap().to_json().unwrap();
        assert!(reply == "7" || reply == "49", "{reply}");
    }
}

#[test]
fn a_closure_takes_context_lends_its_result_and_fails() {
    let first = only(sub!(
        #[invoke]
        |words: &[String]| -> &str { &words[0] }
    ));
    assert_eq!(call(&first, "f", r#"[["a", "b"]]"#).unwrap(), "a");
    let (add, mut total) = (
        only(sub!(
            #[invoke]
            |#[arg(context)] total: &mut u8, n: u8| *total += n
        )),
        1_u8,
    );
    assert_eq!((call_with(&add, "f", &mut total, &args("[2]")).unwrap(), total), (Value::Null, 3));
    let error = call(
        &only(sub!(
            #[invoke]
            |text: &str| text.parse::<u8>()
        )),
        "f",
        r#"["x"]"#,
    )
    .unwrap_err();
    assert!(error.returned::<std::num::ParseIntError>().is_some());
    let error = call(
        &only(sub!(
            #[invoke]
            async || 1
        )),
        "f",
        "null",
    )
    .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongSignature);
}

#[test]
fn the_setters_give_a_changed_copy() {
    struct Rank(u8);
    let (schema, plain) = (
        json!({"type": "object"}),
        sub!(
            #[invoke]
            async |#[arg(flatten)] args: Value| args
        ),
    );
    let proxy = plain.clone().set_doc("Passes on.").set_input_schema(schema.clone());
    let proxy = AnySub::from(proxy.set_meta(&Rank(1)).set_meta(&"tag").set_meta(&Rank(2)));
    assert_eq!((proxy.doc(), proxy.input_schema()), (Some("Passes on."), Some(schema)));
    assert_eq!((proxy.meta::<Rank>().unwrap().0, proxy.meta::<&str>()), (2, Some(&"tag")));
    assert!(
        plain.doc().is_none() && plain.input_schema().is_none() && plain.meta::<Rank>().is_none()
    );

    let (lib, given) = (only(proxy), args(r#"{"a": [1]}"#));
    assert_eq!(
        block_on(lib.invoke_async("f", (), &given)).unwrap().to_json().unwrap(),
        r#"{"a":[1]}"#
    );
}

#[test]
fn a_running_call_outlives_its_sub_and_then_frees_the_captures() {
    let (held, no_args) = (Arc::new(5), Args::default());
    let (captured, (wake, woken)) = (Arc::clone(&held), futures::channel::oneshot::channel::<()>());
    let woken = futures::FutureExt::shared(woken);
    let lib = only(sub!(
        #[invoke]
        async || woken.clone().await.map(|()| *captured)
    ));
    let mut running = Box::pin(lib.invoke_async("f", (), &no_args));
    assert!(futures::FutureExt::now_or_never(&mut running).is_none());
    drop(lib.remove("f"));
    assert_eq!(Arc::strong_count(&held), 2);
    wake.send(()).unwrap();
    assert_eq!(block_on(running).unwrap().to_json().unwrap(), "5");
    assert_eq!(Arc::strong_count(&held), 1);

    let (weak, captured) = (lib.weak(), Arc::clone(&held));
    lib.reinstall(
        "f",
        sub!(
            #[invoke]
            || weak.upgrade().unwrap().remove("f").map(|_| *captured)
        ),
    );
    assert_eq!((outcome(&lib, "f", &no_args), Arc::strong_count(&held)), ("5".to_owned(), 1));
}

#[test]
fn only_the_developer_learns_why_a_sub_cannot_be_invoked() {
    let [hidden, absent] =
        [only(sub!(|| 1)), Lib::new()].map(|lib| call(&lib, "f", "null").unwrap_err());
    assert_eq!(hidden.to_string(), absent.to_string());
    assert!(
        format!("{hidden:?}").contains("says `invoke`") && !format!("{absent:?}").contains("note")
    );
}

#[test]
fn a_default_may_be_a_fragment_of_another_macro() {
    macro_rules! echo {
        ($default:expr) => {
            sub!(
                #[invoke]
                |#[arg(default = $default)] n: Option<u8>| n
            )
        };
    }
    let lib = Lib::new().with("echo", echo!(Some(1))).unwrap();
    assert_eq!(lib.invoke("echo", (), &Args::default()).unwrap().to_json().unwrap(), "1");
}
