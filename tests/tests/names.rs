//! A name alone decides nothing: the user's may be those of other crates, of a glob import, or of the item itself.

use futures::executor::block_on;
use serde_json::{Value, json};
use sub_lib::{
    Args, InvokeContext, Lib, Next, chain, defer_sub, install, layer, middleware, pipeline,
    quote_sub,
};
use tower::ServiceExt;

fn invoked<'a>(name: &str, context: impl InvokeContext<'a>, args: &'a Args) -> Value {
    serde_json::to_value(Lib::package("Names").invoke(name, context, args).unwrap()).unwrap()
}

/// The body of the response that a router gives.
fn served(router: axum::Router) -> String {
    let request = axum::extract::Request::new(axum::body::Body::from("body"));
    let response = block_on(router.oneshot(request)).unwrap();
    let body = block_on(axum::body::to_bytes(response.into_body(), 100)).unwrap();
    String::from_utf8(body.into()).unwrap()
}

#[test]
fn a_spawn_of_the_users_own_may_borrow_next() {
    mod task {
        pub fn spawn<R>(job: impl FnOnce() -> R) -> R {
            job()
        }
    }
    struct JoinSet;
    impl JoinSet {
        async fn spawn<R>(&self, job: impl Future<Output = R>) -> R {
            job.await
        }
    }

    #[layer]
    fn by_module(n: u32, next: Next) -> u32 {
        task::spawn(|| next.call(n))
    }
    #[layer]
    async fn by_type(n: u32, next: Next) -> u32 {
        let set: JoinSet = JoinSet;
        set.spawn(async move { next.call(n).await }).await
    }
    assert_eq!(middleware!(fn(u32) -> u32 = by_module() => |n| n + 1).call(1), 2);
    assert_eq!(block_on(middleware!(async fn(u32) -> u32 = by_type() => async |n| n).call(3)), 3);
}

#[test]
fn another_next_may_be_an_argument_and_a_macro_may_call_next() {
    mod paging {
        pub struct Next(pub u32);
    }
    macro_rules! pass {
        ($next:ident($page:expr)) => {
            $next.call($page)
        };
    }

    #[layer]
    fn turn(page: paging::Next, next: Next) -> u32 {
        pass!(next(paging::Next(page.0 + 1)))
    }
    let stack = middleware!(fn(paging::Next) -> u32 = turn() => |page| page.0);
    assert_eq!(stack.call(paging::Next(1)), 2);
}

mod drawing {
    #[derive(Default, serde::Deserialize, schemars::JsonSchema)]
    pub struct Path(pub Vec<u8>);

    #[sub_lib::install(into = "Names", schema)]
    fn lengths(
        #[arg(context)] drawn: &Path,
        given: &Path,
        maybe: Option<&Path>,
        #[arg(default)] last: &Path,
    ) -> [usize; 4] {
        [drawn, given, maybe.unwrap_or(last), last].map(|path| path.0.len())
    }

    #[sub_lib::install(into = "Names", invoke)]
    fn points(path: &Path) -> &[u8] {
        &path.0
    }
}

#[install(into = "Names", invoke)]
fn stem(path: &std::path::Path) -> Option<&str> {
    path.file_stem()?.to_str()
}

mod aliased {
    type Path = str;

    #[sub_lib::install(into = "Names", invoke)]
    fn longer<'a>(first: &'a Path, second: &Path) -> &'a str {
        if first.len() > second.len() { first } else { "" }
    }
}

#[test]
fn a_path_may_be_the_users_own_type() {
    let args = |text| serde_json::from_str::<Args>(text).unwrap();
    let drawn = drawing::Path(vec![0; 3]);
    assert_eq!(invoked("lengths", &drawn, &args("[[1, 2], [1]]")), json!([3, 2, 1, 0]));
    assert_eq!(invoked("points", (), &args("[[7]]")), json!([7]));
    assert_eq!(invoked("longer", (), &args(r#"["ab", "c"]"#)), "ab");
    assert_eq!(invoked("stem", (), &args(r#"["a/b.c"]"#)), "b");
}

#[test]
fn an_extractor_may_be_called_request() {
    use axum::extract::{FromRequest, FromRequestParts};

    struct Peer;
    impl<S: Sync> FromRequestParts<S> for Peer {
        type Rejection = ();

        async fn from_request_parts(_: &mut axum::http::request::Parts, _: &S) -> Result<Self, ()> {
            Ok(Self)
        }
    }
    struct Request(String);
    impl<S: Send + Sync> FromRequest<S> for Request {
        type Rejection = <String as FromRequest<S>>::Rejection;

        async fn from_request(
            request: axum::extract::Request,
            state: &S,
        ) -> Result<Self, Self::Rejection> {
            String::from_request(request, state).await.map(Self)
        }
    }

    #[layer(axum)]
    async fn alone(request: Request, _next: Next) -> String {
        request.0
    }
    #[layer(axum)]
    async fn after_peer(_: Peer, request: Request, _next: Next) -> String {
        request.0.to_uppercase()
    }
    let router = || axum::Router::new().route("/", axum::routing::get(async || ""));
    assert_eq!(served(router().layer(alone().into_axum())), "body");
    assert_eq!(served(router().layer(after_peer().into_axum())), "BODY");
}

#[test]
fn a_parameter_may_have_its_items_name() {
    #[layer(axum)]
    async fn server(_: axum::extract::Request, _next: Next, server: &'static str) -> &'static str {
        server
    }
    #[layer]
    fn step(n: u32, next: Next, step: u32) -> u32 {
        next.call(n + step)
    }
    struct Steps;
    #[install(into = Steps)]
    #[install(into = "Names", invoke)]
    fn double(double: u32) -> u32 {
        double * 2
    }
    middleware! { fn wrapped(wrapped: u32) -> u32 = step(1) => double; }
    chain! { fn chained(chained: u32) -> u32 = double; }
    defer_sub! { fn deferred(deferred: u32) -> u32 = { |n| n + 1 }; }
    quote_sub! { fn quoted(quoted: u32) -> u32 = [by: u32 = 2] { quoted * by }; }

    assert_eq!([wrapped(1), chained(1), deferred(1), quoted(1), Steps::double(3)], [4, 2, 2, 2, 6]);
    assert_eq!(invoked("double", (), &serde_json::from_str(r#"{"double": 4}"#).unwrap()), 8);
    let router = axum::Router::new().route("/", axum::routing::get(async || ""));
    assert_eq!(served(router.layer(server("shop").into_axum())), "shop");
}

/// Declares one item with each macro, all of which give `$n`.
macro_rules! items {
    ($n:literal) => {
        #[install]
        pub fn installed() -> u32 { $n }
        #[install(invoke)]
        pub async fn invocable(#[arg(default = $n)] n: u32) -> u32 { n }
        #[layer]
        pub fn layered(_: u32, _next: Next) -> u32 { $n }
        #[layer(axum)]
        pub async fn served(_: axum::extract::Request, _next: Next) -> &'static str { stringify!($n) }
        middleware! { pub fn stacked(n: u32) -> u32 = layered() => |n| n; }
        middleware! { pub fn joined(n: u32) -> u32 = layered(); }
        chain! { pub fn chained(n: u32) -> u32 = |_| $n; }
        pipeline! { pub fn piped(n: &mut u32) -> Result<Option<()>, String> = set: |n| *n = $n; }
        defer_sub! { #[install] pub fn deferred() -> u32 = { || $n }; }
        quote_sub! { #[install] pub fn quoted() -> u32 = [n: u32 = $n] { n }; }

        pub fn results() -> Vec<u32> {
            let (mut n, router) = (0, axum::Router::new().route("/", axum::routing::get(async || "")));
            piped(&mut n).unwrap();
            let header = crate::served(router.layer(served().into_axum())).parse().unwrap();
            let layer = middleware!(fn(u32) -> u32 = joined() => |n| n).call(0);
            let by_name = sub_lib::run!(Lib::package(module_path!()), "installed" => u32).unwrap();
            vec![by_name, block_on(invocable($n)), header, stacked(0), layer, chained(0), n, deferred(), quoted()]
        }
    };
}

mod outer {
    use super::*;

    items!(1);

    pub mod inner {
        use super::*;

        items!(2);
    }
}

#[test]
fn every_item_may_shadow_a_glob_import() {
    assert_eq!(outer::results(), [1; 9]);
    assert_eq!(outer::inner::results(), [2; 9]);

    #[expect(unused_imports, reason = "what it would bring in is shadowed")]
    use outer::*;
    #[install(into = "Names::Block")]
    fn installed() -> u32 {
        3
    }
    assert_eq!(sub_lib::run!(Lib::package("Names::Block"), "installed" => u32).unwrap(), 3);
}
