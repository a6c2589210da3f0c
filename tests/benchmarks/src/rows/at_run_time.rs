//! Eight steps composed while the program runs, beside boxed closures.

use std::hint::black_box;

use sub_lib::{Chain, Middler, Next, Pipeline, StageSpec, install, layer, package, pipeline, sig};

use crate::work::{fixed, pipe, step};
use crate::{Row, Way};

type Boxed = Box<dyn Fn(u64) -> u64 + Send + Sync>;
type BoxedPipe = Box<dyn Fn(&mut u64) + Send + Sync>;

const VEC: &str = "`Vec` of boxed closures";

pub fn rows() -> Vec<Row> {
    let named = (1..=8).map(|key| format!(r#""step{key}""#));
    let with_keys = (1..=8).map(|key| format!(r#"{{"sub": "keyed{key}", "args": [{key}]}}"#));
    vec![
        Row::new(chain("`Chain`", built()), closures(capturing()), 1.15),
        Row::new(chain("`Chain` from a spec", from_spec(named)), closures(constant()), 1.15),
        Row::new(
            chain("`Chain` from a spec with arguments", from_spec(with_keys)),
            closures(capturing()),
            1.15,
        ),
        Row::new(pipes("`Pipeline`, edited", edited()), boxed_pipes(), 1.15),
        Row::new(pipes("`pipeline!` value, never edited", unedited()), boxed_pipes(), 0.5),
        Row::new(middler(), nested_closures(), 1.15),
    ]
}

package!(Stages);

#[install(into = Stages, as = step1, generics(1))]
#[install(into = Stages, as = step2, generics(2))]
#[install(into = Stages, as = step3, generics(3))]
#[install(into = Stages, as = step4, generics(4))]
#[install(into = Stages, as = step5, generics(5))]
#[install(into = Stages, as = step6, generics(6))]
#[install(into = Stages, as = step7, generics(7))]
#[install(into = Stages, as = step8, generics(8))]
fn stage<const KEY: u64>(n: u64) -> u64 {
    step(n, KEY)
}

#[install(into = Stages, as = keyed1, generics(1))]
#[install(into = Stages, as = keyed2, generics(2))]
#[install(into = Stages, as = keyed3, generics(3))]
#[install(into = Stages, as = keyed4, generics(4))]
#[install(into = Stages, as = keyed5, generics(5))]
#[install(into = Stages, as = keyed6, generics(6))]
#[install(into = Stages, as = keyed7, generics(7))]
#[install(into = Stages, as = keyed8, generics(8))]
fn keyed<const OWN: u64>(n: u64, key: u64) -> u64 {
    step(n, key) ^ OWN
}

fn built() -> Chain<u64> {
    let mut chain = Chain::new();
    chain.append(held::<1>()).append(held::<2>()).append(held::<3>()).append(held::<4>());
    chain.append(held::<5>()).append(held::<6>()).append(held::<7>()).append(held::<8>());
    chain
}

fn from_spec(stages: impl Iterator<Item = String>) -> Chain<u64> {
    let json = format!("[{}]", stages.collect::<Vec<_>>().join(","));
    Chain::from_spec(&Stages, &serde_json::from_str::<Vec<StageSpec>>(&json).unwrap()).unwrap()
}

fn chain(way: &'static str, chain: Chain<u64>) -> Way {
    Way::new(way, move |n| chain.call(n).unwrap())
}

/// A closure that holds its key. Each has code of its own, as the stages of a real chain have.
fn held<const KEY: u64>() -> impl Fn(u64) -> u64 + Send + Sync {
    let key = black_box(KEY);
    move |n| keyed::<KEY>(n, key)
}

fn capturing() -> Vec<Boxed> {
    vec![
        Box::new(held::<1>()),
        Box::new(held::<2>()),
        Box::new(held::<3>()),
        Box::new(held::<4>()),
        Box::new(held::<5>()),
        Box::new(held::<6>()),
        Box::new(held::<7>()),
        Box::new(held::<8>()),
    ]
}

macro_rules! each_boxed {
    ($function:ident) => {
        each_boxed!($function: 1 2 3 4 5 6 7 8)
    };
    ($function:ident: $($key:literal)*) => {
        vec![$(Box::new($function::<$key>)),*]
    };
}

fn constant() -> Vec<Boxed> {
    each_boxed!(fixed)
}

fn closures(steps: Vec<Boxed>) -> Way {
    Way::new(VEC, move |n| steps.iter().fold(n, |n, step| step(n)))
}

fn unedited() -> Pipeline<u64> {
    pipeline! { <u64>
        a: pipe::<1>, b: pipe::<2>, c: pipe::<3>, d: pipe::<4>, e: pipe::<5>, f: pipe::<6>, g: pipe::<7>, h: pipe::<8>
    }
}

fn edited() -> Pipeline<u64> {
    let mut pipeline = unedited();
    pipeline.set_pipe("d", |n: &mut u64| *n = step(*n, 4));
    pipeline
}

fn pipes(way: &'static str, pipeline: Pipeline<u64>) -> Way {
    let pipeline = black_box(pipeline);
    Way::new(way, move |mut n| {
        pipeline.call(&mut n).unwrap();
        n
    })
}

fn boxed_pipes() -> Way {
    let pipes: Vec<BoxedPipe> = each_boxed!(pipe);
    Way::new(VEC, move |mut n| {
        pipes.iter().for_each(|pipe| pipe(&mut n));
        n
    })
}

/// Eight different layers, as a real stack has.
#[layer]
fn own<const OWN: u64>(n: u64, next: Next, key: u64) -> u64 {
    next.call(step(n, key)) ^ OWN
}

#[expect(clippy::redundant_closure, reason = "a `Sub` is not itself an `Fn`")]
fn middler() -> Way {
    let mut middler = Middler::<sig!(fn(u64) -> u64)>::new();
    middler.register(own::<1>(1)).register(own::<2>(2)).register(own::<3>(3)).register(own::<4>(4));
    middler.register(own::<5>(5)).register(own::<6>(6)).register(own::<7>(7)).register(own::<8>(8));
    let head = middler.link(|n: u64| n).unwrap();
    Way::new("`Middler`, linked", move |n| head(n))
}

fn nested_closures() -> Way {
    fn wrap<const OWN: u64>(next: Boxed) -> Boxed {
        let key = black_box(OWN);
        Box::new(move |n| next(step(n, key)) ^ OWN)
    }
    let inner = wrap::<5>(wrap::<6>(wrap::<7>(wrap::<8>(Box::new(|n| n)))));
    let head = wrap::<1>(wrap::<2>(wrap::<3>(wrap::<4>(inner))));
    Way::new("nested boxed closures", head)
}
