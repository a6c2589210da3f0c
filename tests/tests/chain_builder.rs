//! `Chain<T>`, built from functions.

use std::borrow::Cow;
use std::error::Error as _;
use std::num::ParseIntError;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sub_lib::{Chain, Error, ErrorKind, StageOptions, Sub, chain, sig, sub};

fn add_uc(text: &str) -> String {
    format!("{text} {}", text.to_uppercase())
}

fn repeat(text: String, times: usize) -> String {
    text.repeat(times)
}

fn numeric(text: &str) -> Result<(), ParseIntError> {
    text.parse::<i32>().map(drop)
}

fn detab(text: &str) -> Cow<'_, str> {
    if text.contains('\t') { text.replace('\t', " ").into() } else { text.into() }
}

fn run(chain: &Chain<String>, text: &str) -> String {
    chain.call(text.to_owned()).unwrap()
}

#[test]
fn stages_run_in_order_and_an_empty_chain_returns_its_input() {
    let mut chain = Chain::<String>::new();
    assert_eq!(run(&chain, "hi"), "hi");
    chain.append(add_uc).append_args(repeat, (2,));
    assert_eq!(run(&chain, "hi"), "hi HIhi HI");
    assert_eq!(format!("{chain:?}"), r#"Chain { stages: ["add_uc", "repeat"] }"#);
}

#[test]
fn every_shape_is_a_stage() {
    let mut chain = Chain::<String>::new();
    chain
        .append(|text: String| text + "\t1 ")
        .append(|text: &String| format!(" {text}"))
        .append(str::trim)
        .append(detab)
        .append(|text: &mut String| text.push('2'))
        .append(|text: &str| assert_eq!(text, "a 12"))
        .append(|text: String| Ok::<_, String>(text + "3"))
        .append(|text: &mut String| text.pop().map(drop).ok_or("empty"))
        .append(sub!(|text: &str| -> Result<&str, std::fmt::Error> { Ok(&text[2..]) }))
        .append(numeric)
        .append(|text: &str| -> Result<String, Box<dyn std::error::Error>> { Ok(text.repeat(2)) });
    assert_eq!(run(&chain, "a"), "1212");
    assert_eq!(run(chain.append(|_: &str| "static"), "a"), "static");
    assert_eq!(run(chain.append(|_: String| Cow::from("cow")), "a"), "cow");
}

#[test]
fn generic_code_pointers_and_boxes_supply_stages() {
    fn of<T>(
        map: impl Fn(T) -> T + Send + Sync + 'static,
        check: impl Fn(&T) -> Result<(), String> + Send + Sync + 'static,
    ) -> Chain<T> {
        let mut chain = Chain::<T>::new();
        chain.append(map).append(check);
        chain
    }
    let boxed: Box<dyn Fn(&u8) -> u8 + Send + Sync> = Box::new(|n| n + 1);
    let mut chain = of(|n: u8| n, |_| Ok(()));
    chain.append(|_: u8| 5).append(boxed).append(u8::reverse_bits as fn(u8) -> u8);
    assert_eq!(chain.call(0).unwrap(), 96);

    let mut words = Chain::<&'static str>::new();
    words.append(str::trim).append_args(std::cmp::max::<&str>, ("a",));
    assert_eq!(words.call(" b").unwrap(), "b");
}

#[test]
fn vectors_and_paths_lend_their_views() {
    let mut bytes = Chain::<Vec<u8>>::new();
    bytes.append_args(<[u8]>::repeat, (2,));
    assert_eq!(bytes.call(vec![1]).unwrap(), [1, 1]);
    let mut paths = Chain::<PathBuf>::new();
    paths.append(|path: &Path| path.join("b"));
    assert_eq!(paths.call("a".into()).unwrap(), Path::new("a/b"));
}

#[test]
fn the_value_need_not_be_clone_or_send() {
    struct Local(std::rc::Rc<u8>);
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let mut chain = shared(Chain::<Local>::new());
    chain.append(|local: Local| Local((*local.0 + 1).into()));
    assert_eq!(*chain.clone().call(Local(1.into())).unwrap().0, 2);
}

#[test]
fn arguments_are_lent_or_cloned() {
    struct NotClone(usize);
    fn swap(text: &str, from: &str, to: &str) -> String {
        text.replace(from, to)
    }
    fn or<'a>(text: &'a str, fallback: &'a str) -> &'a str {
        if text.is_empty() { fallback } else { text }
    }
    let mut chain = Chain::<String>::new();
    chain
        .append_args(or, (String::from("ab"),))
        .append_args(swap, ("a", String::from("x")))
        .append_args(|text: String, tail: String| text + &tail, (String::from("!"),))
        .append_args(|text: &str, times: &NotClone| text.repeat(times.0), (NotClone(2),))
        .append_args(sub!(repeat as fn(String, usize) -> String), (1,));
    assert_eq!([run(&chain, ""), run(&chain, "a")], ["xb!xb!", "x!x!"]);
}

#[test]
fn a_failing_stage_stops_the_chain_and_says_where() {
    let mut chain = Chain::<String>::new();
    chain.append(str::trim).append(numeric).append(|_: &str| -> () { panic!("reached") });
    let error = chain.call(" x".into()).unwrap_err();
    assert_eq!(error.to_string(), "stage 2 (`numeric`) failed: invalid digit found in string");
    assert_eq!(error.kind(), ErrorKind::StageFailed);
    assert_eq!((error.position(), error.name()), (Some(2), Some("numeric")));
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn a_cause_cannot_fake_a_line() {
    let mut chain = Chain::<u8>::new();
    chain.append_with(|_: &u8| Err::<(), _>("a\nb"), (), StageOptions::new().name("c\nd"));
    assert_eq!(chain.call(0).unwrap_err().to_string(), r"stage 1 (`c\nd`) failed: a\nb");
}

#[test]
fn a_chain_is_a_stage_and_its_error_is_the_source() {
    let mut inner = Chain::<String>::new();
    inner.append(str::trim).append(numeric);
    let mut outer = Chain::<String>::new();
    outer.append_args(repeat, (2,)).append(&inner).append(inner.coderef()).append(inner);
    assert_eq!(run(&outer, "1"), "11");
    let error = outer.call("x".into()).unwrap_err();
    assert_eq!((error.position(), error.name()), (Some(2), Some("chain")));
    let cause: &Error = error.source().unwrap().downcast_ref().unwrap();
    assert_eq!(cause.name(), Some("numeric"));
}

#[test]
fn a_sub_is_a_stage_under_its_name() {
    let negate = sub!(|n: i32| -n).set_subname("negate");
    let mut chain = Chain::<i32>::new();
    chain.append(&negate).append(|n: i32| n + 1).append(negate);
    assert_eq!(chain.call(5).unwrap(), 4);
    assert_eq!(chain.names(), ["negate", "__ANON__", "negate"]);
}

#[test]
fn coderef_and_clone_are_snapshots() {
    let mut chain = Chain::<i32>::new();
    chain.append(i32::abs);
    let code: Sub<sig!(fn(i32) -> Result<i32, Error>)> = chain.coderef();
    let copy = chain.clone();
    assert_eq!(chain.append(|n: i32| n + 1).call(-1).unwrap(), 2);
    assert_eq!((code(-1).unwrap(), copy.call(-1).unwrap()), (1, 1));
    assert_eq!(code.location().file(), file!());
    assert_eq!(code.into_fn()(-2).unwrap(), 2);
}

#[test]
fn discard_drops_a_result_but_not_an_error() {
    let mut chain = Chain::<String>::with_defaults(StageOptions::new().result_discard());
    chain.append(add_uc).append(str::trim).append(numeric);
    chain.append_with(repeat, (2,), StageOptions::new().result_replace());
    assert_eq!(run(&chain, "1"), "11");
    assert_eq!(chain.call(" 1".into()).unwrap_err().position(), Some(3));
}

#[test]
fn a_chain_of_options_takes_stages_over_the_inner_value() {
    let mut inner = Chain::<String>::new();
    inner.append_args(repeat, (2,));
    let mut chain = Chain::<Option<String>>::with_defaults(StageOptions::new().on_undef_skip());
    chain
        .append(str::trim)
        .append(sub!(|text: &str| -> Option<&str> { text.strip_prefix('#') }))
        .append(|text: &mut String| text.push('1'))
        .append(numeric)
        .append(inner);
    assert_eq!(chain.call(Some(" #2".into())).unwrap().as_deref(), Some("2121"));
    assert_eq!(chain.call(Some("2".into())).unwrap(), None);
    chain.append_with(add_uc, (), StageOptions::new().on_undef_blank());
    assert_eq!(chain.call(None).unwrap().as_deref(), Some(" "));
}

#[test]
fn a_stage_over_the_whole_option_follows_on_undef_too() {
    let under = |options| {
        let mut chain = Chain::<Option<u8>>::with_defaults(options);
        chain.append(|n: Option<u8>| Some(n.map_or(9, |n| n + 1))).call(None).unwrap()
    };
    assert_eq!(under(StageOptions::new()), Some(9));
    assert_eq!(under(StageOptions::new().on_undef_skip()), None);
    assert_eq!(under(StageOptions::new().on_undef_blank()), Some(1));
}

#[test]
fn options_that_a_stage_cannot_follow_fail_every_call() {
    let mut chain = Chain::<String>::new();
    chain.append_with(repeat, (2,), StageOptions::new().result_discard());
    let error = chain.call(String::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidSpec);
    assert!(error.to_string().starts_with("stage 1 (`repeat`): it takes the value itself"));

    let error = Chain::<Option<String>>::new().append(add_uc).call(Some("a".into())).unwrap_err();
    assert!(error.to_string().ends_with("it needs `on_undef = skip` or `blank`"), "{error}");
}

#[test]
fn a_call_allocates_nothing() {
    let mut chain = Chain::<String>::new();
    chain.append(str::trim).append(detab).append(numeric).append_args(String::truncate, (2,));
    run(&chain, "1");
    let text = String::from("  123 ");
    let counts = allocation_counter::measure(|| assert_eq!(chain.call(text).unwrap(), "12"));
    assert_eq!(counts.count_total, 0);
}

#[test]
fn a_panic_leaves_the_chain_usable() {
    let mut chain = Chain::<u8>::new();
    chain.append(|n: u8| 10 / n);
    assert!(catch_unwind(AssertUnwindSafe(|| chain.call(0))).is_err());
    assert_eq!(chain.call(5).unwrap(), 2);
}

#[test]
fn stages_and_arguments_are_freed_with_the_last_copy() {
    let token = Arc::new(());
    let held = Arc::clone(&token);
    let mut chain = Chain::<usize>::new();
    chain.append_args(move |_: usize, _: &Arc<()>| Arc::strong_count(&held), (Arc::clone(&token),));
    let code = chain.coderef();
    drop(chain);
    assert_eq!(code(0).unwrap(), 3);
    drop(code);
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn threads_share_one_chain() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let mut chain = Chain::<usize>::new();
    chain.append(|n: usize| n * 2).append(|n: &usize| _ = CALLS.fetch_add(*n, SeqCst));
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| (0..1000).for_each(|_| assert_eq!(chain.call(1).unwrap(), 2)));
        }
    });
    assert_eq!(CALLS.load(SeqCst), 8000);
}

#[test]
fn long_chains_grow_linearly_and_need_no_stack() {
    let bytes = |stages: usize| {
        let work = || {
            let mut chain = Chain::<usize>::new();
            for _ in 0..stages {
                chain.append(|n: usize| n + 1);
            }
            assert_eq!(chain.coderef()(0).unwrap(), stages);
        };
        allocation_counter::measure(work).bytes_total
    };
    let small_stack = std::thread::Builder::new().stack_size(128 * 1024);
    let both = small_stack.spawn(move || (bytes(10_000), bytes(100_000))).unwrap();
    let (small, large) = both.join().unwrap();
    assert!(large < small * 12, "{small} and {large}");
}

#[derive(Clone, Default)]
struct Effects(Arc<Mutex<Vec<i32>>>);

impl Effects {
    fn note(&self, n: i32) -> i32 {
        self.0.lock().unwrap().push(n);
        n
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_macro_and_the_builder_agree(input in proptest::option::of(-50..50), step in -3..4, limit in 0..60) {
        fn divide(n: i32, by: i32, effects: &Effects) -> Option<i32> {
            effects.note(n).checked_div(by)
        }
        fn watch(n: &i32, effects: &Effects) -> i32 {
            effects.note(*n) + 1000
        }
        fn below(n: i32, limit: i32, effects: &Effects) -> Result<i32, String> {
            if effects.note(n) < limit { Ok(n + 1) } else { Err(format!("{n} is too large")) }
        }
        let (of_macro, of_builder) = (&Effects::default(), Effects::default());
        let written = chain!(#![on_undef = skip] fn(Option<i32>) -> Result<Option<i32>, String> =
            divide(step, of_macro),
            #[result = discard] watch(of_macro),
            #[on_undef = blank] below(limit, of_macro)?,
            #[on_undef = proceed] .filter(|n| n % 3 != 0),
            #[on_undef = blank, result = discard] watch(of_macro),
            #[on_undef = proceed] Ok,
        );
        let options = StageOptions::new;
        let mut built = Chain::<Option<i32>>::with_defaults(options().on_undef_skip());
        built
            .append_args(divide, (step, of_builder.clone()))
            .append_with(watch, (of_builder.clone(),), options().result_discard())
            .append_with(below, (limit, of_builder.clone()), options().on_undef_blank())
            .append_with(|n: Option<i32>| n.filter(|n| n % 3 != 0), (), options().on_undef_proceed())
            .append_with(watch, (of_builder.clone(),), options().on_undef_blank().result_discard());

        let result = built.call(input).map_err(|error| error.source().unwrap().to_string());
        prop_assert_eq!(written(input), result);
        prop_assert_eq!(&*of_macro.0.lock().unwrap(), &*of_builder.0.lock().unwrap());
    }

    #[test]
    fn a_borrowed_part_is_cut_out_exactly(text in "[aé€ ]{0,8}", skip in 0..9_usize, take in 0..9_usize) {
        fn part(text: &str, skip: usize, take: usize) -> &str {
            let at = |chars| text.char_indices().nth(chars).map_or(text.len(), |(at, _)| at);
            &text[at(skip)..at(skip + take)]
        }
        let mut chain = Chain::<String>::new();
        prop_assert_eq!(run(chain.append_args(part, (skip, take)), &text), part(&text, skip, take));
    }
}

#[test]
fn clones_that_grow_apart_keep_their_own_stages() {
    let mut chains = vec![Chain::<Vec<usize>>::new()];
    for length in 1..=10 {
        let mut longer = chains[length - 1].clone();
        longer.append(move |seen: &mut Vec<usize>| seen.push(length));
        chains.push(longer);
    }
    for (length, mut chain) in chains.into_iter().enumerate() {
        for extra in 1..=length {
            chain.append(move |seen: &mut Vec<usize>| seen.push(length + extra));
        }
        assert_eq!(chain.len(), 2 * length);
        assert_eq!(chain.call(Vec::new()).unwrap(), (1..=2 * length).collect::<Vec<_>>());
    }
}
