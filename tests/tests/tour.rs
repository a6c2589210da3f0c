//! A tour of the whole API in its shortest spelling, with no annotation added to help inference.

#![allow(unused_must_use)] // Some lines only show that a form compiles; the assertions follow them.

use std::collections::HashSet;
use std::num::ParseIntError;
use std::time::{Duration, Instant};

use sub_lib::*;

type Outcome = Result<(), Box<dyn std::error::Error>>;

#[test]
fn subs() {
    let add = sub!(|a: i32, b: i32| a + b);
    let trim = sub!(str::trim as fn(&str) -> &str);
    let len = sub!(async |text: &str| -> usize { text.len() });
    assert_eq!(add(1, 2), 3);

    add.subname();
    add.prototype();
    let add = add.set_subname("sum").set_prototype(None);
    add.subname();

    assert_eq!((add.subname(), add.prototype()), ("tour::sum", None));
    assert_eq!((trim(" a "), futures::executor::block_on(len("ab"))), ("a", 2));
}

#[test]
fn libraries() -> Outcome {
    struct Shape(f64);
    let (shape, owned) = (Shape(3.0), String::from(" a "));
    let lib = Lib::new().with("add", sub!(|a: i32, b: i32| a + b))?;
    lib.install("warn", sub!(|who: &str, text: &str| eprintln!("{who}: {text}")))?;
    lib.reinstall("add", sub!(|a: i32, b: i32| b + a));
    lib.remove("old");

    lib.get::<sig!(fn(i32, i32) -> i32)>("add")?(1, 2);
    lib.has("warn");
    lib.names();
    println!("{lib}");
    let weak = lib.weak();

    lib.install("trim", sub!(str::trim as fn(&str) -> &str))?;
    lib.install("area", sub!(|shape: &Shape, scale: f64| shape.0 * scale))?;
    run!(lib, "add", 1, 2 => i32)?;
    run!(lib, "trim" as fn(&str) -> &str, &owned)?;
    call!(lib, "area", &shape, 2.0 => f64)?;
    void!(lib, "ofni" as fn(&str))?("lost");
    let warn = curry!(lib, "warn" as fn(&str, &str), "db")?;
    let area = o!(lib, "area" as fn(&Shape, f64) -> f64, shape)?;
    let late = y!(lib, "apex" as fn(i32) -> i32, |apex, n: i32| apex(n) + 1);
    lib.install("apex", sub!(|n: i32| n * 2))?;
    assert_eq!(late(4)?, 9);

    warn("down");
    assert_eq!(area(2.0), 6.0);
    assert_eq!(weak.upgrade().unwrap().names(), ["add", "apex", "area", "trim", "warn"]);
    Ok(())
}

mod host {
    sub_lib::package!(pub Commands: fn(&[&str]) -> String);
}

#[test]
fn installs() -> Outcome {
    #[install(into = "Finance::Shady", as = "launder")]
    fn wash(amount: u32) -> u32 {
        amount / 2
    }
    run!(Lib::package("Finance::Shady"), "launder", 10_u32 => u32)?;

    struct Origami;
    #[install(into = Origami, as = transmogrify)]
    fn fold(paper: &str) -> String {
        format!("{paper} crane")
    }
    Lib::of::<Origami>().has("transmogrify");

    package!(pub Text);
    package!(pub Commands: fn(&[&str]) -> String);
    #[install(into = Commands)]
    fn echo(words: &[&str]) -> String {
        words.join(" ")
    }
    Commands.get("echo")?(&["hi"]);

    #[install(into = host::Commands, as = "git-push", plugin)]
    fn push(_: &[&str]) -> String {
        String::new()
    }

    assert_eq!(Origami::transmogrify("paper"), "paper crane");
    assert_eq!(host::Commands.names(), ["git-push"]);
    assert!(Text.names().is_empty());
    Ok(())
}

#[test]
fn installs_at_run_time() -> Outcome {
    install_sub!(code = sub!(|| "ouch"), into = "Person::InPain", as = "twitch")?;
    install_sub!(code = sub!(|| 1), into = "Finance::Shady", as = "one")?;
    install_sub!(code = "twitch", from = "Person::InPain", into = "Person::Teenager", as = "dance")?;
    assert_eq!(run!(Lib::package("Finance::Shady"), "one" => i32)?, 1);
    assert_eq!(run!(Lib::package("Person::Teenager"), "dance" => &'static str)?, "ouch");
    Ok(())
}

#[test]
fn chains() -> Outcome {
    package!(Text);
    #[install(into = Text)]
    fn trim(text: &str) -> &str {
        text.trim()
    }
    fn log(_: &u16) {}
    fn add_uc(text: &str) -> String {
        format!("{text} {}", text.to_uppercase())
    }
    #[install(into = Text)]
    fn repeat(text: String, times: usize) -> String {
        text.repeat(times)
    }

    let shout = chain!(fn(&str) -> String = add_uc, repeat(2));
    assert_eq!(shout("hi"), "hi HIhi HI");
    chain! { fn port(text: &str) -> Result<u16, ParseIntError> = .trim(), .parse::<u16>()?, #[result = discard] log, Ok; }
    assert_eq!(port(" 80 "), Ok(80));

    let mut chain = Chain::<String>::new();
    chain.append(add_uc).append_args(repeat, (2,));
    chain.call("hi".to_owned())?;
    let code = chain.coderef();

    let specs: Vec<StageSpec> =
        serde_json::from_str(r#"["trim", {"sub": "repeat", "args": [2]}]"#)?;
    let chain = Chain::<String>::from_spec(&Text, &specs)?;
    assert_eq!(code("hi".to_owned())?, shout("hi"));
    assert_eq!(chain.call(" a ".to_owned())?, "aa");
    Ok(())
}

#[test]
fn pipelines() {
    struct Order {
        items: u32,
        total: u32,
    }
    #[derive(Debug, PartialEq)]
    struct Receipt(u32);
    #[derive(Debug, PartialEq)]
    struct Refused;
    fn validate(order: &mut Order) -> Result<(), Refused> {
        if order.items == 0 { Err(Refused) } else { Ok(()) }
    }
    fn charge(order: &mut Order) -> Flow<Receipt> {
        Flow::Success(Receipt(order.total))
    }
    let mut order = Order { items: 2, total: 0 };
    let mut checkout = pipeline! { <Order, Receipt, Refused>
        validate,
        price: |order| order.total = 3 * order.items,
        audit: _,
        charge,
    };
    checkout.check();
    checkout.set_pipe("audit", |_: &mut Order| {});
    checkout.call(&mut order);

    pipeline! { pub fn quick(order: &mut Order) -> Result<Option<Receipt>, Refused> = validate, charge; }
    assert_eq!(quick(&mut order), Ok(Some(Receipt(6))));
}

#[test]
fn layers() -> Outcome {
    struct Request(String);
    struct Response(usize);
    #[layer]
    fn add(n: i32, next: Next, amount: i32) -> i32 {
        next.call(n + amount)
    }
    #[layer]
    fn times(n: i32, next: Next, factor: i32) -> i32 {
        next.call(n * factor)
    }
    #[layer]
    async fn auth(request: &mut Request, next: Next, token: &str) -> Response {
        request.0.push_str(token);
        next.call(request).await
    }

    let head = middleware!(fn(i32) -> i32 = add(1), times(10) => |n| n);
    assert_eq!(head.call(0), 10);

    let mut middler = Middler::<sig!(fn(i32) -> i32)>::new();
    middler.register(add(1)).register(times(10));
    middler.register_maker("log", |next, index| sub!(|n: i32| next(n) + index as i32));
    let head = middler.link(sub!(|n: i32| n))?;
    assert_eq!(head(0), 12);

    let server = middleware!(async fn(&mut Request) -> Response = auth("key") => async |request| Response(request.0.len()));
    assert_eq!(futures::executor::block_on(server.call(&mut Request(String::new()))).0, 3);
    Ok(())
}

#[test]
fn deferred_subs() -> Outcome {
    fn load() -> HashSet<String> {
        HashSet::from(["a".to_owned()])
    }
    defer_sub! { pub fn since_first() -> Duration = { let start = Instant::now(); move || start.elapsed() }; }
    let is_word =
        defer_sub!(fn(&str) -> bool = { let words = load(); move |word| words.contains(word) });
    let named = defer_sub!("Logger::uptime" as fn() -> u64 = { || 0 })?;

    assert!(since_first() <= since_first());
    assert_eq!((is_word("a"), is_word("b"), named()), (true, false, 0));
    assert_eq!(Lib::package("Logger").names(), ["uptime"]);
    Ok(())
}

#[test]
fn quoted_subs() -> Outcome {
    quote_sub! {
        #[install(into = "Silly")]
        pub fn dagron() -> &'static str = [mut sound = 0] { sound += 1; if sound % 2 == 1 { "burninate" } else { "roar" } };
    }
    let min = 18;
    let adult = quote_sub!(fn(age: u32) -> bool = [min] { age >= min });
    let next = quote_sub!("Math::next" as fn(n: i32) -> i32 = "n + 1")?;
    quoted_from_sub(&adult).unwrap().code();

    let sum = inlinify!(|x, y| x + y + z, (1, 2), [z = 3]);
    capture_unroll!(x = 1, y = 2);

    assert_eq!([dagron(), dagron()], ["burninate", "roar"]);
    assert_eq!((adult(18), next(1), sum, x, y), (true, 2, 6, 1, 2));
    Ok(())
}
