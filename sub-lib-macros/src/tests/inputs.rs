//! Valid inputs of every macro, in the order of their names.

use super::Entry::{Attribute, FunctionLike};
use super::Macro;
use crate::entry;

pub(super) const MACROS: &[Macro] = &[
    Macro {
        name: "call",
        entry: FunctionLike(entry::call),
        example: r#"lib, "area", &shape, 2.0 => f64"#,
        rich: &["lib, name as async fn(&mut Shape, &[&str]) -> u8, &mut shape, &[],"],
    },
    Macro {
        name: "capture_unroll",
        entry: FunctionLike(entry::capture_unroll),
        example: "x = 1, mut y: u8 = 2",
        rich: &[
            "a, mut b, c: Map<u8, u8> = f::<A, B>(a)?, mut r#type = |x, y| x.await,",
            "#[cfg(a)] x = f(#[cfg(b)] g()?), #[cfg(b)] mut y",
        ],
    },
    Macro {
        name: "chain",
        entry: FunctionLike(entry::chain),
        example: "fn(&str) -> String = add_uc, repeat(2)",
        rich: &[
            "#![on_undef = skip, result = replace] fn(Option<&str>) -> Option<u8> =
                .trim(), #[result = discard] log(&_), #[on_undef = blank] .parse::<u8>().ok(), .0,",
            "async fn(&str, &mut u8) -> Cow<'_, str> =
                f(_, 1, &mut _).await?, |a, (b, _)| a?, (async |x: u8| -> u8 { x }).await, object.f(g!(1))",
            "/** Doc. */ #[install] pub(crate) async fn f<'a, T: Into<u8>>(&self, (a, b): (T, &'a str)) -> R
                where T: Send = <T as U>::f, #[result = discard] .push(1)?, Ok;",
            "pub const fn f(#[cfg(a)] mut n: u8, _: impl Fn(u8) -> u8) -> u8 = g(_, _), h;",
            "for<'a> fn(&'a str) -> &'a str = .trim()",
            "#![cfg_attr(a, result = discard)] fn(#[cfg(a)] u8, u8) = #[cfg(b)] |_, #[cfg(b)] n| n, #[cfg_attr(b, cfg(a),)] .f()",
        ],
    },
    Macro {
        name: "curry",
        entry: FunctionLike(entry::curry),
        example: r#"lib, "warn" as fn(&str, &str), "db""#,
        rich: &["&lib, name as async fn(a: &str, u8, &mut T) -> Cow<'_, str>, text, 1,"],
    },
    Macro {
        name: "defer_sub",
        entry: FunctionLike(entry::defer_sub),
        example: "fn is_word(word: &str) -> bool = { let words = load(); move |word| words.contains(word) };",
        rich: &[
            r#"#![package = "P"] "name" as async fn(&str, n: u8) -> Result<&str, E> = try {
                if a { return async |x, _| Ok(x); }
                match b().await? { 1 => Err(e), _ => { async move |x, n: u8| Ok(x) } }
            }"#,
            "fn() = { if a { || {} } else if b { f } else { unsafe { sub!(|| {}) } } }",
            "/** Doc. */ #[install] #[cfg(a)] pub async fn f<'a>((a, b): (u8, u8), mut c: &'a str)
                -> io::Result<&'a str> where 'a: 'a = try { g()?; h };",
            "fn f(#[cfg(a)] x: u8, y: u8) = { if c { #[cfg(a)] { return |x, y| (); } } #[cfg(a)] { |_, _| () } { g } #[cfg(b)] { h } };",
        ],
    },
    Macro {
        name: "inlinify",
        entry: FunctionLike(entry::inlinify),
        example: "|x, y| x + y + z, (1, 2), [z = 3]",
        rich: &[
            r#""|x: u8| -> u8 { return x }", (1,), [mut z: u8 = 3, w],"#,
            r#"r"z + 1", ()"#,
            "rules::fits, (text, &mut n), [limit = 5]",
            "async move |(a, b): (u8, u8), _| a.await?, (pair, 2)",
            "|#[cfg(a)] x, #[allow(b)] y| y, (#[cfg(a)] 1, 2), [#[cfg(b)] z = 3]",
        ],
    },
    Macro {
        name: "install",
        entry: Attribute(entry::install),
        example: "(into = Origami, as = transmogrify) fn fold(paper: &str) -> String { crane(paper) }",
        rich: &[
            r#"(into = "A::B", as = "x-y", reinstall, crate = ::facade::subs)
                /** Doc. */ #[install] #[cfg(a)] pub async fn f(a: &mut u8, (b, _): (u8, u8)) -> &u8 { a }"#,
            "(into = Map<A, B>, generics(Vec<u8>, 3), as = r#type)
                pub(crate) const fn f<'a, 'b: 'a, T: Tr, const N: usize>(a: &'a T, b: [T::Item; N]) -> &'b T
                where T: Clone {}",
            r#"(into = host::Commands, plugin) extern "C" fn f(#[allow(a)] _: &dyn Fn(&str)) -> ! {}"#,
            r#"() impl Shape {
                const N: u8 = 1;
                #[install(as = area)] pub fn a(&self, other: &Self) -> &str {}
                #[install(skip)] fn b<T>(self) {}
                #[install(as = "c-1", generics(u8))] async fn c<T>(self: Arc<Self>, t: T) -> Self {}
            }"#,
            r#"(schema, meta = About { rank: 2 }) #[other] async fn f<'a>(
                #[arg(context)] a: &mut (dyn A + Send), /** Doc. */ #[arg(default = &[], as = "x")] b: &'a [T],
                #[arg(default)] c: Option<&P>, d: &[u8]) -> Result<&'a str, E<'a>> {}"#,
            "(invoke) impl S { #[install(meta = Self::M)] fn f(&self, #[arg(default = Self::N)] n: u8) -> Self {} }",
            "() impl Tr<u8> for Shape<'static> { type A = u8; fn a(&mut self) -> Self::A {} }",
            "(#[cfg(a)] plugin, crate = c) impl<#[cfg(a)] 'a> T {
                #[cfg(c)] #[cfg_attr(a, install(skip), inline)] fn f(#[cfg(b)] &self) {}
            }",
        ],
    },
    Macro {
        name: "install_sub",
        entry: FunctionLike(entry::install_sub),
        example: r#"code = "twitch", from = "Person::InPain", as = "dance""#,
        rich: &[
            "as = name, into = &lib, code = f::<A, B>(|a, b| a),",
            "#[cfg(a)] as = name, code = f",
        ],
    },
    Macro {
        name: "layer",
        entry: Attribute(entry::layer),
        example: "() fn add(n: i32, next: Next, amount: i32) -> i32 { next.call(n + amount) }",
        rich: &[
            "(crate = facade) /** Doc. */ #[inline] #[cfg(a)]
                pub async fn f(request: &mut Request<'_>, next: sub_lib::Next, token: &str) -> Cow<'_, str> {}",
            "() fn f<'a, T: ?Sized, R, const N: usize>((a, _): (&'a T, u8), mut next: Next<fn(&str, u8) -> R>,
                key: impl Fn(&T) -> u8, all: [u8; N], log: &dyn Log) -> Option<R> where R: Clone {}",
            "() fn r#fn(_: Next) {}",
            "(send) fn f(n: u8, next: OwnedNext<fn(u8)>) { thread::spawn(move || next.call(n)); }",
            "() async fn f(n: u8, next: Next) { tokio::spawn(log(next.call(n).await)); }",
            #[cfg(feature = "axum")]
            "(axum, state) /** Doc. */ #[instrument] pub async fn f<T>(a: Own<T>, State(b): State<impl Store>,
                body: Bytes, next: OwnedNext, (c, _): (u8, u8), d: &str) -> impl IntoResponse where T: Clone {}",
            #[cfg(feature = "axum")]
            "(axum) async fn f(mut request: Request<Body>, next: middleware::Next) {}",
            "() fn f<#[cfg(a)] T>(#[cfg(a)] t: T, next: Next<fn(#[cfg(b)] u8)>, #[cfg(b)] by: u8) {}",
        ],
    },
    Macro {
        name: "middleware",
        entry: FunctionLike(entry::middleware),
        example: "fn(i32) -> i32 = add(1), times(10) => |n| n",
        rich: &[
            "async fn(&mut Request, Cow<'_, str>) -> &str = auth::<A, B>(token), log, => async move |a, _| a",
            "for<'a> fn(&'a str) = first(), second(1),",
            "/** Doc. */ #[install] pub async fn f<'a, T: Send>((a, b): (T, u8), c: &'a str) -> R
                where T: Sync = first() => path::endpoint;",
            "pub fn group(n: u8) -> u8 = first(), second(1);",
            "fn f(&self, n: u8) = first() => Self::g;",
            "fn(#[cfg(a)] u8) = #[cfg(b)] first() => |#[cfg(a)] n| (), #[cfg(false)] other",
        ],
    },
    Macro {
        name: "o",
        entry: FunctionLike(entry::o),
        example: r#"lib, "area" as fn(&Shape, f64) -> f64, shape"#,
        rich: &["lib, name as async fn(&Shape, u8, &str) -> &str, Arc::clone(&shape), 1,"],
    },
    Macro {
        name: "package",
        entry: FunctionLike(entry::package),
        example: "pub Commands: fn(&[&str]) -> String",
        rich: &["/** Doc. */ #[cfg(a)] pub(crate) Text", "Jobs: async fn(job: &mut Job) -> &str, meta = Map<A, B>;"],
    },
    Macro {
        name: "pipeline",
        entry: FunctionLike(entry::pipeline),
        example: "<Order, Receipt, Refused> validate, price: |order| order.total = 3, audit: _",
        rich: &[
            r#"#![on_success = throw] async <Map<A, B>, (), E>
                steps::first::<u8>, "a name": async |c: &mut C| -> Flow<()> { c.f().await }, b: make(1), c: _,"#,
            "<[u8]> a, a",
            "#![on_success = return] /** Doc. */ #[install] pub async fn f<'a, T>(&mut self, mut a: T,
                (b, c): (u8, u8), #[cfg(a)] d: &'a str) -> Result<Option<Success<T>>, E> where T: Send =
                Self::first, second: |_, a, _, d| {}, third: async move |_, _, _, _| {};",
            "fn quick(order: &mut Order) -> Outcome = validate, charge;",
            "fn f(#[cfg(a)] n: u8) -> R = #[cfg(b)] first, #[cfg(a)] second: |#[cfg(a)] n| {};",
        ],
    },
    Macro {
        name: "quote_sub",
        entry: FunctionLike(entry::quote_sub),
        example: "fn(age: u32) -> bool = [min] { age >= min }",
        rich: &[
            r#"#![no_install, no_defer, package = "P"] "name" as fn((a, b): (u8, u8)) -> u8 = [mut c, d = 1] "a + d""#,
            "async fn(text: &str) -> Result<&str, E> = [a, mut b: Map<A, B> = load(a).await?,] { b.get(text) }",
            "/** Doc. */ #[install] pub async fn f<'a>(mut a: &'a str, _: u8) -> &'a str =
                [mut n: usize = 0, r#in: &str = \"\"] { n += 1; a };",
            "fn f() = [n = 1] r#\"g(n)\"#;",
            "fn(#[cfg(a)] n: u8, #[cfg_attr(b, allow(c))] m: u8) = [#[cfg(b)] mut x = 1] { n }",
        ],
    },
    Macro {
        name: "reinstall_sub",
        entry: FunctionLike(entry::reinstall_sub),
        example: r#"code = one, into = "Numbers""#,
        rich: &[r#"code = "a", from = Lib::of::<T>(), into = lib, as = format!("{b}")"#],
    },
    Macro {
        name: "remove_parameter_attributes",
        entry: Attribute(entry::remove_parameter_attributes),
        example: "() fn search(/** The word. */ word: &str, #[arg(default = 10)] limit: usize) {}",
        rich: &[r#"() pub fn f(#[arg(context)] &self, #[allow(a)] #[arg(default, as = "b")] (a, _): T) {}"#],
    },
    Macro {
        name: "run",
        entry: FunctionLike(entry::run),
        example: r#"lib, "trim" as fn(&str) -> &str, &owned"#,
        rich: &[
            "Lib::of::<T>(), &name, 1, &a, &mut b, c as u8, => Map<A, B>",
            "lib, name as for<'a> async fn(&'a str, &[&str]) -> &'a str, a, b,",
            "lib, name",
            r#"lib, name, #[cfg(a)] 1, #[cfg(all(a, b = "c"))] &x => u8"#,
        ],
    },
    Macro {
        name: "sig",
        entry: FunctionLike(entry::sig),
        example: "async fn(&str, &mut Vec<u8>) -> usize",
        rich: &[
            "for<'a, 'b> fn(a: &'a str, _: &'b mut [&str], fn(&u8) -> &u8,) -> Cow<'a, str>",
            "async fn(Cow<'_, str>, &'static (dyn Fn(&u8) + Send), <T as U>::V) -> (&str, [u8; 2])",
            "for<#[cfg(a)] 'a> fn(#[cfg(a)] &'a str, #[cfg(b)] n: u8)",
        ],
    },
    Macro {
        name: "sub",
        entry: FunctionLike(entry::sub),
        example: "|a: i32, b: i32| a + b",
        rich: &[
            "async move |(a, _): (u8, u8), mut text: &str| -> Cow<'_, str> { text.into() }",
            "for<'a> |text: &'a str| -> &'a str { text },",
            "<T as U>::f::<u8> as async fn(&str) -> &str",
            "#[schema] /** Adds. */ |/** One. */ #[arg(default = 1)] a: u8, #[arg(rest)] b: Vec<u8>| a",
            "#[invoke] async |#[arg(context)] db: &Db, #[arg(flatten)] (a, _): T| -> u8 { a }",
        ],
    },
    Macro {
        name: "unwrap_items",
        entry: Attribute(entry::unwrap_items),
        example: "(const _: () = ();) impl __Misplaced {}",
        rich: &[],
    },
    Macro {
        name: "void",
        entry: FunctionLike(entry::void),
        example: r#"lib, "log" as fn(&str)"#,
        rich: &["&lib, names[0] as async fn(&mut u8, b: &str) -> Option<&str>,"],
    },
    Macro {
        name: "y",
        entry: FunctionLike(entry::y),
        example: r#"lib, "apex" as fn(i32) -> i32, |apex, n: i32| apex(n) + 1"#,
        rich: &[
            "lib.weak(), name as async fn(&str) -> u8,
                async move |f, a: &str, (b, _): (u8, u8)| -> u8 { f(a).await }, text,",
            "lib, name as fn(), |f, #[cfg(a)] n: u8| f(), #[cfg(a)] 1",
        ],
    },
];
