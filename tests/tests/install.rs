//! `#[install]`, packages, and installing at run time.

use sub_lib::{
    AnySub, Error, ErrorKind, Installer, Lib, call, install, install_sub, package, reinstall_sub,
    run, sig, sub,
};

type Outcome = Result<(), Error>;

/// Halves the amount.
///
/// Ask no questions.
#[install(into = "Finance::Shady", as = "launder")]
fn wash(amount: u32) -> u32 {
    amount / 2
}
const WASH_LINE: u32 = line!() - 3;

#[test]
fn a_string_package_holds_the_function_under_its_alias() -> Outcome {
    let shady = Lib::package("Finance::Shady");
    assert_eq!((run!(shady, "launder", 10_u32 => u32)?, wash(10)), (5, 5));
    assert!(shady.has("wash").is_none());

    let found = shady.get::<sig!(fn(u32) -> u32)>("launder")?;
    assert_eq!(found.subname(), "install::wash");
    assert_eq!(found.prototype(), Some("fn(amount: u32) -> u32"));
    assert_eq!(found.doc(), Some("Halves the amount.\n\nAsk no questions."));
    assert_eq!((found.location().file(), found.location().line()), (file!(), WASH_LINE));
    assert_eq!(found.clone().into_fn()(4), 2);
    assert_eq!(found.set_subname("rinse").into_fn()(8), 4);

    let error = run!(shady, "lander").unwrap_err();
    assert_eq!(
        error.to_string(),
        "no sub `lander` in package `Finance::Shady`; did you mean `launder`?"
    );
    Ok(())
}

mod defaults {
    #[sub_lib::install]
    fn r#type() -> u8 {
        7
    }
}

#[test]
fn the_defaults_are_the_module_and_the_name() -> Outcome {
    assert_eq!(run!(Lib::package("install::defaults"), "type" => u8)?, 7);
    Ok(())
}

struct Origami;

mod private_module {
    #[sub_lib::install(into = super::Origami, as = transmogrify)]
    #[sub_lib::install(into = super::Origami, as = "match")]
    #[sub_lib::install(into = super::Origami, as = "fold-twice")]
    fn fold(paper: &str) -> String {
        format!("{paper} crane")
    }
}

#[test]
fn a_type_gets_a_function_for_each_name_that_is_an_identifier() {
    assert_eq!([Origami::transmogrify("red"), Origami::r#match("red")], ["red crane"; 2]);
    assert_eq!(Lib::of::<Origami>().names(), ["fold-twice", "match", "transmogrify"]);
    assert!(Lib::package("install::Origami").has("transmogrify").is_some());
    assert!(sub_lib::packages().contains(&"install::Origami".to_owned()));
}

package!(pub Text);
package! {
    /// Commands of one signature.
    pub Commands: fn(&[&str]) -> String
}
package!(Jobs: async fn(&str, &mut u32) -> usize,);

#[install(into = Text)]
fn trim(text: &str) -> &str {
    text.trim()
}

#[install(into = Commands)]
#[install(into = Commands, as = get)]
fn echo(words: &[&str]) -> String {
    words.join(" ")
}

#[install(into = Jobs)]
async fn measure(text: &str, runs: &mut u32) -> usize {
    tokio::task::yield_now().await;
    *runs += 1;
    text.len()
}

#[test]
fn a_package_derefs_to_its_library() -> Outcome {
    assert_eq!(run!(Text, "trim" as fn(&str) -> &str, " a ")?, Text::trim("a "));
    assert_eq!(Text.to_string(), "trim  fn(text: &str) -> &str\n");
    assert_eq!(format!("{Text:?}"), r#"Lib { package: "install::Text", names: ["trim"] }"#);
    Ok(())
}

#[test]
fn a_typed_package_needs_no_turbofish_and_may_hold_a_sub_named_get() -> Outcome {
    assert_eq!(Commands.get("echo")?(&["a", "b"]), "a b");
    assert_eq!(Commands.get("get")?(&["a"]), Commands::get(&["a"]));
    Commands.install("count", sub!(|words: &[&str]| words.len().to_string()))?;
    assert_eq!(Commands.get("count")?(&["a"]), "1");

    Lib::install(&Commands, "odd", sub!(|| ()))?;
    assert_eq!(Commands.get("odd").unwrap_err().kind(), ErrorKind::WrongSignature);
    Ok(())
}

#[tokio::test]
async fn async_functions_install_and_spawn() {
    let task = tokio::spawn(async {
        let (text, mut runs) = (String::from("four"), 0);
        let by_name = Jobs.get("measure").unwrap()(&text, &mut runs).await;
        (by_name, Jobs::measure(&text, &mut runs).await, runs)
    });
    assert_eq!(task.await.unwrap(), (4, 4, 2));
}

#[derive(Debug, PartialEq)]
struct Counter(u32);

#[install]
#[install(into = "Counters")]
impl Counter {
    const START: u32 = 1;

    fn new() -> Self {
        Self(Self::START)
    }

    /// Adds to it.
    #[install(as = add)]
    fn bump(&mut self, by: u32) {
        self.0 += by;
    }

    fn pick(&self, _other: &str) -> &u32 {
        &self.0
    }

    async fn finish(self) -> u32 {
        self.0
    }

    #[install(generics(u64))]
    fn convert<T: From<u32>>(&self) -> T {
        self.0.into()
    }

    #[install(skip)]
    fn generic(&self, _: impl Sized) {}

    #[cfg(any())]
    fn absent(&self) {}
}

#[test]
fn an_impl_block_installs_its_functions_with_the_receiver_first() -> Outcome {
    let lib = Lib::of::<Counter>();
    assert_eq!(lib.names(), ["add", "convert", "finish", "new", "pick"]);
    assert_eq!(Lib::package("Counters").names(), lib.names());

    let mut counter = run!(lib, "new" => Counter)?;
    call!(lib, "add", &mut counter, 2_u32)?;
    counter.add(1);
    counter.generic(());
    assert_eq!(call!(lib, "pick" as for<'a> fn(&'a Counter, &str) -> &'a u32, &counter, "")?, &4);
    assert_eq!(call!(lib, "convert", &counter => u64)?, 4);
    assert_eq!(
        futures::executor::block_on(call!(lib, "finish" as async fn(Counter) -> u32, counter)?),
        4
    );

    let add = lib.has("add").unwrap();
    assert_eq!(
        (add.subname(), add.prototype()),
        ("install::Counter::bump", Some("fn(&mut self, by: u32)"))
    );
    Ok(())
}

#[install(into = "Rivals", as = "tied")]
#[install(into = "Rivals", as = "won")]
#[install(into = "Rivals", as = "won-twice", reinstall)]
fn first() -> u8 {
    1
}

#[install(into = "Rivals", as = "tied")]
#[install(into = "Rivals", as = "won", reinstall)]
#[install(into = "Rivals", as = "won-twice", reinstall)]
fn second() -> u8 {
    2
}

#[install(into = "Rivals", as = "won")]
fn third() -> u8 {
    3
}

#[test]
fn rival_installs_are_an_error_unless_exactly_one_says_reinstall() -> Outcome {
    let lib = Lib::package("Rivals");
    assert_eq!(run!(lib, "won" => u8)?, 2);

    let error = run!(lib, "tied" => u8).unwrap_err();
    let message = error.to_string();
    assert_eq!(error.kind(), ErrorKind::Conflict);
    assert!(
        message.contains("`install::first` at tests/")
            && message.contains("`install::second` at tests/"),
        "{message}"
    );
    assert!(lib.has("tied").is_none() && lib.require(["tied"]).is_err());
    assert!(sub_lib::void!(lib, "tied" as fn() -> u8).is_err());
    assert!(lib.to_string().contains("tied       (conflicting installs)"), "{lib}");

    let all = sub_lib::check().unwrap_err();
    assert_eq!(
        all.errors().iter().map(Error::name).collect::<Vec<_>>(),
        [Some("tied"), Some("won-twice")]
    );
    assert!(all.to_string().contains("only one of them may say `reinstall`"), "{all}");

    assert!(lib.install("tied", sub!(|| 4_u8)).is_err());
    lib.reinstall("tied", sub!(|| 4_u8));
    assert_eq!(run!(lib, "tied" => u8)?, 4);
    Ok(())
}

mod at_run_time {
    use super::*;

    #[test]
    fn install_sub_defaults_to_the_calling_module_and_the_codes_name() -> Outcome {
        let installed = install_sub!(code = sub!(wash as fn(u32) -> u32))?;
        assert_eq!(installed.subname(), "install::wash");
        let (lib, name) = (Lib::new(), String::from("wash"));
        install_sub!(code = &name, into = lib)?;
        install_sub!(as = format!("{name}2"), into = &lib, from = lib.clone(), code = name.as_str(),)?;
        install_sub!(code = "trim", from = Text, into = lib)?;
        assert_eq!(lib.names(), ["trim", "wash", "wash2"]);
        assert_eq!(Lib::package("install::at_run_time").names(), ["wash"]);
        Ok(())
    }

    #[test]
    fn a_refused_install_changes_nothing() -> Outcome {
        let kind = |result: Result<AnySub, Error>| result.unwrap_err().kind();
        assert_eq!(kind(install_sub!(code = sub!(|| 1), into = "Untouched")), ErrorKind::Anonymous);
        assert_eq!(
            kind(install_sub!(code = "absent", from = "Nowhere", into = "Untouched")),
            ErrorKind::UnknownName
        );
        assert!(!sub_lib::packages().iter().any(|name| name == "Untouched" || name == "Nowhere"));

        install_sub!(code = sub!(|| 1), into = "Taken", as = "n")?;
        assert_eq!(
            kind(install_sub!(code = sub!(|| 2), into = "Taken", as = "n")),
            ErrorKind::NameTaken
        );
        assert_eq!(run!(Lib::package("Taken"), "n" => i32)?, 1);
        reinstall_sub!(code = sub!(|| 2), into = "Taken", as = "n")?;
        assert_eq!(run!(Lib::package("Taken"), "n" => i32)?, 2);
        Ok(())
    }

    #[test]
    fn the_installer_takes_all_pairs_or_none() -> Outcome {
        struct Robot;
        Robot::install_sub([("a", sub!(|| 1))])?;
        assert!(Robot::install_sub([("b", sub!(|| 2)), ("a", sub!(|| 2))]).is_err());
        assert!(Robot::reinstall_sub([("c", sub!(|| 2)), ("c", sub!(|| 3))]).is_err());
        assert_eq!(Lib::of::<Robot>().names(), ["a"]);
        Robot::reinstall_sub([("b", sub!(|| 2)), ("a", sub!(|| 3))])?;
        assert_eq!(run!(Lib::of::<Robot>(), "a" => i32)?, 3);
        Ok(())
    }
}

struct Scripts;

#[install(into = Scripts, as = "नमस्ते")]
#[install(into = Scripts, as = "\u{3d000}")]
fn greeting() -> u8 {
    1
}

/// The second name is a letter of Unicode 18, which Rust 1.95 does not know.
#[test]
fn a_name_may_have_letters_of_any_age() {
    assert_eq!(Scripts::नमस्ते(), 1);
    assert_eq!(Lib::of::<Scripts>().names(), ["नमस्ते", "\u{3d000}"]);
}
