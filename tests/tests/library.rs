//! `Lib`, and the macros that call by name.

use std::sync::Arc;

use futures::executor::block_on;
use sub_lib::{Error, ErrorKind, Lib, Sub, call, curry, o, run, sig, sub, void, y};

type Outcome = Result<(), Error>;

struct Shape(f64);

fn sample() -> Result<Lib, Error> {
    Lib::new()
        .with("add", sub!(|a: i32, b: i32| a + b))?
        .with("trim", sub!(str::trim as fn(&str) -> &str))?
        .with("join", sub!(|words: &[&str]| words.join("+")))?
        .with("push", sub!(|to: &mut Vec<String>, text: &str| to.push(text.to_owned())))?
        .with("label", sub!(|who: &str, text: String, n: u64| format!("{who}:{text}:{n}")))?
        .with("area", sub!(|shape: &Shape, scale: f64| shape.0 * scale))?
        .with("count", sub!(async |who: &str, text: &str| who.len() + text.len()))
}

#[test]
fn install_keeps_the_first_and_reinstall_returns_it() -> Outcome {
    let lib = Lib::new().with("n", sub!(|| 1))?;
    let error = lib.clone().install("n", sub!(|| 2)).unwrap_err();
    assert_eq!((error.kind(), error.name()), (ErrorKind::NameTaken, Some("n")));
    assert!(error.to_string().contains("tests/library.rs"), "{error}");
    assert_eq!(run!(lib, "n" => i32)?, 1);

    let old = lib.reinstall("n", sub!(|| "other")).unwrap();
    assert_eq!(old.downcast::<sig!(fn() -> i32)>()?(), 1);
    assert_eq!(run!(lib, "n" => &'static str)?, "other");
    assert!(lib.remove("n").is_some() && lib.has("n").is_none());
    assert!(lib.reinstall("n", sub!(|| 3)).is_none());
    Ok(())
}

#[test]
fn run_finds_the_signature_from_the_arguments() -> Outcome {
    let lib = sample()?;
    assert_eq!(run!(lib, "add", 1, 2 => i32)?, 3);
    assert_eq!(run!(&lib, String::from("add"), 1 + 1, "3".parse::<i32>().unwrap(), => i32,)?, 5);
    assert_eq!(call!(lib, "area", &Shape(2.0), 2.0 => f64)?, 4.0);

    let mut list = Vec::<String>::new();
    let borrowed = &mut list;
    run!(lib, "push", borrowed, "a")?;
    run!(lib, "push", borrowed, String::from("b").as_str())?;
    run!(lib, "push" as fn(&mut Vec<String>, &str), borrowed, &String::from("c"))?;
    run!(lib, "push", &mut list, "d")?;
    assert_eq!(list, ["a", "b", "c", "d"]);
    Ok(())
}

#[test]
fn a_spelled_signature_coerces_and_borrows() -> Outcome {
    let (lib, owned) = (sample()?, String::from(" a "));
    let trimmed = run!(lib, "trim" as fn(&str) -> &str, &owned)?;
    assert_eq!(run!(lib, "join" as fn(&[&str]) -> String, &[trimmed, &owned])?, "a+ a ");
    let unspelled = run!(lib, "join", &["a"][..] => String).unwrap_err();
    assert!(unspelled.to_string().contains("spell out the sub's own signature"), "{unspelled}");
    drop(lib);
    assert_eq!(trimmed, "a");
    Ok(())
}

#[test]
fn run_takes_twelve_arguments() -> Outcome {
    let sum = sub!(|a: &u8,
                    b: u8,
                    c: &u8,
                    d: u8,
                    e: u8,
                    f: u8,
                    g: u8,
                    h: u8,
                    i: u8,
                    j: u8,
                    k: u8,
                    l: &mut u8| {
        *l = a + b + c + d + e + f + g + h + i + j + k;
    });
    let (lib, n, mut total) = (Lib::new().with("sum", sum)?, 1_u8, 0_u8);
    run!(lib, "sum", &n, n, &n, n, n, n, n, n, n, n, n, &mut total)?;
    assert_eq!(total, 11);
    Ok(())
}

#[test]
fn a_call_by_name_allocates_nothing() -> Outcome {
    let lib = sample()?;
    run!(lib, "add", 0, 0 => i32)?;
    let counted =
        allocation_counter::measure(|| assert_eq!(run!(lib, "add", 1, 2 => i32).unwrap(), 3));
    assert_eq!(counted.count_total, 0);
    Ok(())
}

#[test]
fn misses_say_what_was_expected_and_found() -> Outcome {
    let lib = sample()?;
    let unknown = run!(lib, "Add", 1, 2 => i32).unwrap_err();
    assert_eq!(unknown.to_string(), "no sub `Add` in this library; did you mean `add`?");

    let wrong = run!(lib, "add", 1_u8, "2").unwrap_err();
    assert_eq!(wrong.kind(), ErrorKind::WrongSignature);
    let expected = "sub `add` in this library has another signature: expected `fn(u8, &str)`, found `fn(i32, i32) -> i32`";
    assert!(wrong.to_string().starts_with(expected), "{wrong}");
    Ok(())
}

#[test]
fn users_text_stays_text() -> Outcome {
    let odd = sub!(
        #[doc = "rings\u{7}\nsecond line"]
        || ()
    );
    let lib = Lib::new().with("a\nb", odd.set_prototype(Some("\u{1b}[2J")))?;
    assert_eq!(lib.to_string(), "a\\nb  \\u{1b}[2J  rings\\u{7}\n");
    assert_eq!(
        run!(lib, "a\rb").unwrap_err().to_string(),
        r"no sub `a\rb` in this library; did you mean `a\nb`?"
    );
    assert!(run!(lib, "x".repeat(1 << 20)).unwrap_err().to_string().len() < 300);
    Ok(())
}

#[test]
fn listings_are_sorted_and_aligned() -> Outcome {
    let halve = sub!(
        /// Halves.
        |n: u8| n / 2
    );
    let lib = Lib::new().with("halve", halve)?.with("a", sub!(|| ()))?;
    assert_eq!(lib.names(), ["a", "halve"]);
    assert_eq!(lib.entries()[1].1.doc(), Some("Halves."));
    assert_eq!(lib.to_string(), "a      fn()\nhalve  fn(n: u8) -> u8  Halves.\n");
    assert_eq!(format!("{lib:?}"), r#"Lib { names: ["a", "halve"] }"#);
    Ok(())
}

#[test]
fn require_reports_every_absent_name_with_a_hint() -> Outcome {
    let lib = sample()?;
    lib.require(["add", "trim"])?;
    let error = lib.require(["add", "x", "y"]).unwrap_err();
    assert_eq!(error.errors().iter().map(Error::name).collect::<Vec<_>>(), [Some("x"), Some("y")]);
    assert!(error.to_string().ends_with("write `use plugin as _;`"), "{error}");
    Ok(())
}

#[test]
fn an_exporter_imports_all_or_none() -> Outcome {
    let exporter = sample()?.exporter(["add", "trim", "absent"]);
    let app = Lib::new().with("trim", sub!(|| ()))?;
    let kind = |names: [&str; 2]| exporter.import(&app, names).unwrap_err().kind();
    assert_eq!(kind(["add", "join"]), ErrorKind::NotExported);
    assert_eq!(kind(["add", "absent"]), ErrorKind::UnknownName);
    assert_eq!(kind(["add", "trim"]), ErrorKind::NameTaken);
    assert_eq!(app.names(), ["trim"]);
    exporter.import(&app, ["add"])?;
    assert_eq!(run!(app, "add", 1, 1 => i32)?, 2);
    Ok(())
}

#[test]
fn void_gives_the_sub_or_a_no_op() -> Outcome {
    let lib = sample()?;
    assert_eq!(void!(lib, "add" as fn(i32, i32) -> i32)?(1, 2), 3);
    assert_eq!(void!(lib, "add" as fn(i32)).unwrap_err().kind(), ErrorKind::WrongSignature);
    assert_eq!(block_on(void!(lib, "absent" as async fn(&str) -> usize)?("x")), 0);

    let bound = void!(lib, "later" as fn(&str) -> &str)?;
    lib.install("later", sub!(str::trim as fn(&str) -> &str))?;
    assert_eq!(bound("x"), "");
    Ok(())
}

#[test]
fn curry_lends_or_clones_and_binds_when_made() -> Outcome {
    let lib = sample()?;
    let label: Sub<sig!(fn(u64) -> String)> =
        curry!(lib, "label" as fn(&str, String, u64) -> String, String::from("db"), "down".into())?;
    let all = curry!(lib, "label" as fn(&str, String, u64) -> String, "a", String::new(), 7)?;
    lib.remove("label");
    assert_eq!([label(1), label(2), all()], ["db:down:1", "db:down:2", "a::7"]);
    assert_eq!(curry!(lib, "label" as fn(&str), "a").unwrap_err().kind(), ErrorKind::UnknownName);
    Ok(())
}

#[test]
fn a_curried_result_may_borrow_from_the_calls_arguments() -> Outcome {
    let strip =
        sub!(for<'a> |prefix: &str, text: &'a str| -> &'a str { text.trim_start_matches(prefix) });
    let lib = Lib::new().with("strip", strip)?;
    let strip = curry!(lib, "strip" as for<'a> fn(&str, &'a str) -> &'a str, "--")?;
    assert_eq!(strip(&String::from("--all")), "all");
    Ok(())
}

#[test]
fn o_owns_the_object_or_shares_it() -> Outcome {
    use std::fmt::Display;
    let lib =
        sample()?.with("show", sub!(|item: &(dyn Display + Send + Sync)| item.to_string()))?;
    let shared = Arc::new(Shape(3.0));
    assert_eq!(o!(lib, "area" as fn(&Shape, f64) -> f64, Shape(2.0))?(2.0), 4.0);
    assert_eq!(o!(lib, "area" as fn(&Shape, f64) -> f64, Arc::clone(&shared), 2.0)?(), 6.0);

    let boxed: Box<dyn Display + Send + Sync> = Box::new('b');
    assert_eq!(o!(lib, "show" as fn(&(dyn Display + Send + Sync)) -> String, boxed)?(), "b");
    assert_eq!(o!(lib, "show" as fn(&(dyn Display + Send + Sync)) -> String, 'c')?(), "c");
    Ok(())
}

#[test]
fn y_binds_at_each_call() -> Outcome {
    let lib = Lib::new();
    let late = y!(lib, "apex" as fn(i32) -> i32, |apex, n: i32| apex(n) + 1);
    let curried =
        y!(lib, "apex" as fn(i32) -> i32, |apex, tag: &str, n| format!("{tag}{}", apex(n)), "#");
    assert_eq!(late(4).unwrap_err().kind(), ErrorKind::UnknownName);
    lib.install("apex", sub!(|n: i32| n * 2))?;
    assert_eq!(late(4)?, 9);
    lib.reinstall("apex", sub!(|n: i32| -n));
    drop(lib);
    assert_eq!((late(4)?, curried(4)?), (-3, "#-4".to_owned()));
    assert_eq!(late.prototype(), Some("fn(i32) -> Result<i32, Error>"));
    Ok(())
}

#[test]
fn y_holds_a_weak_library_weakly() -> Outcome {
    let lib = sample()?;
    let late =
        y!(lib.weak(), "trim" as fn(&str) -> &str, |trim, s: &str| -> &str { &trim(s)[1..] });
    lib.install("late", &late)?;
    assert_eq!(late(" ab ")?, "b");
    drop(lib);
    assert_eq!(late("").unwrap_err().kind(), ErrorKind::LibraryDropped);
    Ok(())
}

#[tokio::test]
async fn async_subs_are_called_and_bound_by_name() -> Outcome {
    let lib = sample()?;
    let task = tokio::spawn(async move {
        let text = String::from("four");
        let direct =
            run!(lib, "count" as async fn(&str, &str) -> usize, "a", async { &text }.await)?.await;
        let curried = curry!(lib, "count" as async fn(&str, &str) -> usize, String::from("ab"))?;
        let late = y!(
            lib,
            "count" as async fn(&str, &str) -> usize,
            async |count, who: &str, text: &str| count(who, text).await * 10,
            "abc"
        );
        drop(curried("cancelled"));
        Ok::<_, Error>([direct, curried(&text).await, late(&text).await?])
    });
    assert_eq!(task.await.unwrap()?, [5, 6, 70]);
    Ok(())
}

#[test]
fn a_forks_y_looks_into_the_fork_unless_it_names_another_library() -> Outcome {
    let (base, other) = (Lib::new().with("n", sub!(|| 1))?, Lib::new().with("n", sub!(|| 5))?);
    let add = |lib: &sub_lib::WeakLib| y!(lib, "n" as fn() -> i32, |n, more: i32| n() + more, 10);
    base.install("weak", add(&base.weak()))?;
    base.install("other", add(&other.weak()))?;
    base.install("strong", y!(base, "n" as fn() -> i32, |n| n() + 10))?;
    let fork = base.fork();
    fork.reinstall("n", sub!(|| 2));
    let results = |lib: &Lib| {
        ["weak", "strong", "other"]
            .map(|name| run!(lib, name => Result<i32, Error>).unwrap().unwrap())
    };
    assert_eq!((results(&base), results(&fork)), ([11, 11, 15], [12, 12, 15]));

    let outliving = base.fork().get::<sig!(fn() -> Result<i32, Error>)>("strong")?;
    assert_eq!(outliving()?, 11);

    drop((outliving, base.remove("strong")));
    let weak = [base.weak(), fork.weak()];
    drop(base);
    assert_eq!(results(&fork), [12, 12, 15]);
    drop(fork);
    assert!(weak.iter().all(|lib| lib.upgrade().is_none()));
    Ok(())
}

#[test]
fn y_lets_go_of_its_values_temporaries_at_once() -> Outcome {
    let (lib, cell) = (Lib::new().with("n", sub!(|| 1))?, std::cell::RefCell::new(2));
    let pair = (
        y!(lib, "n" as fn() -> i32, |n, more: i32| n() + more, *cell.borrow_mut()),
        y!(lib, "n" as fn() -> i32, |n, more: i32| n() * more, *cell.borrow_mut()),
    );
    assert_eq!((pair.0()?, pair.1()?), (3, 2));
    Ok(())
}
