//! What the host lends to a call.

use std::fmt::Display;
use std::sync::Arc;

use serde_json::json;
use sub_lib::{Args, ErrorKind, Lib, install, install as register, package};

use super::{args, call_with};

package!(Hosted);

struct User(&'static str);

#[derive(Default)]
struct Store(Vec<String>);

#[install(into = Hosted, invoke)]
fn sign(#[arg(context)] user: &User, text: &str, #[arg(context)] store: &mut Store) -> usize {
    store.0.push(format!("{}: {text}", user.0));
    store.0.len()
}

#[install(into = Hosted, invoke)]
fn show(#[arg(context)] value: &(dyn Display + Send + Sync)) -> String {
    value.to_string()
}

#[install(into = "Hosted::First")]
#[register(into = "Hosted::Second", invoke)]
fn rank(#[arg(context)] is_admin: &bool) -> bool {
    *is_admin
}

#[install(invoke)]
impl Store {
    const MOST: usize = 2;

    fn add(&mut self, text: String) {
        self.0.push(text);
    }

    fn list(&self, #[arg(default = Self::MOST)] limit: usize) -> &[String] {
        &self.0[..limit.min(self.0.len())]
    }

    #[tracing::instrument(skip_all)]
    async fn count(&self, #[arg(default)] extra: usize) -> usize {
        self.0.len() + extra
    }

    #[install(skip)]
    fn new(#[arg(default)] texts: Vec<String>) -> Self {
        Self(texts)
    }
}

#[test]
fn context_is_matched_by_type_in_any_order() {
    let (mut store, mut user, text) = (Store::default(), User("ann"), args(r#"["hi"]"#));
    assert_eq!(call_with(&Hosted, "sign", (&user, &mut store), &text).unwrap(), 1);
    assert_eq!(call_with(&Hosted, "sign", (&mut store, &1, &mut user), &text).unwrap(), 2);
    assert_eq!(call_with(&Hosted, "sign", (&mut store, &Arc::new(User("bo"))), &text).unwrap(), 3);
    assert_eq!(store.0, ["ann: hi", "ann: hi", "bo: hi"]);
    let shown: Arc<dyn Display + Send + Sync> = Arc::new(7);
    assert_eq!(call_with(&Hosted, "show", &shown, &Args::default()).unwrap(), "7");
}

#[test]
fn a_lacking_context_is_an_error_of_the_host() {
    let error =
        call_with(&Hosted, "sign", (&Store::default(), &User("ann")), &args("[1]")).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongSignature);
    assert_eq!(
        error.to_string(),
        "sub `sign` needs `&mut Store` as context, but the call gave `(&Store, &User)`"
    );
}

#[test]
fn data_never_fills_a_context_parameter() {
    let lib = Lib::package("Hosted::Second");
    for given in [r#"{"is_admin": true}"#, "[true]"] {
        let error = call_with(&lib, "rank", &false, &args(given)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidArguments);
        assert_eq!(
            call_with(&lib, "rank", (), &args(given)).unwrap_err().kind(),
            ErrorKind::WrongSignature
        );
    }
    assert_eq!(call_with(&lib, "rank", &false, &args("{}")).unwrap(), false);
}

#[test]
fn a_method_takes_its_receiver_from_the_context() {
    let (lib, mut store) = (Lib::of::<Store>(), Store::new(vec!["a".into(), "b".into()]));
    assert_eq!(call_with(&lib, "add", &mut store, &args(r#"["c"]"#)).unwrap(), json!(null));
    assert_eq!(call_with(&lib, "list", &store, &args("{}")).unwrap(), json!(["a", "b"]));
    let none = Args::default();
    let count = futures::executor::block_on(lib.invoke_async("count", &store, &none)).unwrap();
    assert_eq!(serde_json::to_value(count).unwrap(), 3);
}

#[async_trait::async_trait]
trait Counts {
    async fn count_word(&self, word: &str, fallback: usize) -> usize;
}

#[install(into = Hosted, plugin, invoke)]
#[async_trait::async_trait]
impl Counts for Store {
    async fn count_word(&self, word: &str, #[arg(default = 7)] fallback: usize) -> usize {
        self.0.iter().position(|text| text == word).unwrap_or(fallback)
    }
}

#[test]
fn a_method_under_async_trait_can_be_invoked() {
    let (store, word) = (Store::default(), args(r#"["tea"]"#));
    let reply = futures::executor::block_on(Hosted.invoke_async("count_word", &store, &word));
    assert_eq!(serde_json::to_value(reply.unwrap()).unwrap(), 7);
}

#[install(into = Hosted, invoke)]
fn route(#[arg(context)] from: &User, #[arg(context)] to: &User) -> String {
    [from.0, to.0].concat()
}

#[install(into = Hosted, invoke)]
fn pay(#[arg(context)] from: &User, #[arg(context)] to: &mut User) -> String {
    [from.0, to.0].concat()
}

#[install(into = Hosted, invoke)]
fn swap(#[arg(context)] from: &mut User, #[arg(context)] to: &mut User) -> String {
    [from.0, to.0].concat()
}

#[install(into = Hosted, invoke)]
fn keep(#[arg(context)] from: &User, #[arg(context)] to: &Arc<User>) -> String {
    [from.0, to.0].concat()
}

#[install(into = Hosted, invoke)]
fn join(#[arg(context)] from: &str, #[arg(context)] to: &str) -> String {
    [from, to].concat()
}

/// Asserts that each context gives the first parameter `a`, and the second `b`.
macro_rules! assert_in_order {
    ($name:literal: $($context:expr),*) => {$(
        let found = call_with(&Hosted, $name, $context, &Args::default()).unwrap();
        assert_eq!(found, "ab", "{}", stringify!($context));
    )*};
}

#[test]
fn entries_of_one_type_keep_their_order_however_they_are_lent() {
    let (a, b) = (|| User("a"), || User("b"));
    macro_rules! with_each_first {
        ($name:literal: $($second:expr),*) => {$(
            assert_in_order!($name: (&a(), $second), (&mut a(), $second), (&Arc::new(a()), &1, $second));
            assert_in_order!($name: (&Box::new(a()), $second), (&mut Box::new(a()), $second));
        )*};
    }
    with_each_first!("route": &b(), &mut b(), &Arc::new(b()), &Box::new(b()), &mut Arc::new(b()));
    with_each_first!("pay": &mut b(), &mut Box::new(b()));
    with_each_first!("keep": &Arc::new(b()));
    assert_in_order!("swap": (&mut Box::new(a()), &mut b()), (&mut a(), &mut Box::new(b())));
    assert_in_order!("join": (&Box::<str>::from("a"), &Arc::<str>::from("b")));
}

#[test]
fn an_entry_is_left_to_the_parameter_that_no_other_can_serve() {
    assert_in_order!("pay": (&mut User("b"), &User("a")), (&1, &mut User("b"), &2, &User("a")));
    assert_in_order!("keep": (&Arc::new(User("b")), &User("a")));
    let error = call_with(&Hosted, "pay", (&User("a"), &User("b")), &Args::default()).unwrap_err();
    assert!(error.to_string().contains("needs `&mut User`"), "{error}");
}
