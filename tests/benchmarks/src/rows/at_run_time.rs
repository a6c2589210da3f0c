//! Eight steps composed while the program runs, beside boxed closures.

use std::hint::black_box;

use sub_lib::{Chain, Middler, Pipeline, StageSpec, install, package, pipeline, sig};

use crate::work::{around, fixed, pipe, step};
use crate::{Row, Way};

type Boxed = Box<dyn Fn(u64) -> u64 + Send + Sync>;
type BoxedPipe = Box<dyn Fn(&mut u64) + Send + Sync>;

const VEC: &str = "`Vec` of boxed closures";

pub fn rows() -> Vec<Row> {
    let named = (1..=8).map(|key| format!(r#""step{key}""#));
    let with_keys = (1..=8).map(|key| format!(r#"{{"sub": "keyed", "args": [{key}]}}"#));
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

#[install(into = Stages)]
fn keyed(n: u64, key: u64) -> u64 {
    step(n, key)
}

fn built() -> Chain<u64> {
    let mut chain = Chain::new();
    for key in 1..=8 {
        chain.append(move |n: u64| step(n, key));
    }
    chain
}

fn from_spec(stages: impl Iterator<Item = String>) -> Chain<u64> {
    let json = format!("[{}]", stages.collect::<Vec<_>>().join(","));
    Chain::from_spec(&Stages, &serde_json::from_str::<Vec<StageSpec>>(&json).unwrap()).unwrap()
}

fn chain(way: &'static str, chain: Chain<u64>) -> Way {
    Way::new(way, move |n| chain.call(n).unwrap())
}

fn capturing() -> Vec<Boxed> {
    (1..=8).map(|key| Box::new(move |n| step(n, key)) as Boxed).collect()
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

#[expect(clippy::redundant_closure, reason = "a `Sub` is not itself an `Fn`")]
fn middler() -> Way {
    let mut middler = Middler::<sig!(fn(u64) -> u64)>::new();
    for key in 1..=8 {
        middler.register(around(key));
    }
    let head = middler.link(|n: u64| n).unwrap();
    Way::new("`Middler`, linked", move |n| head(n))
}

fn nested_closures() -> Way {
    let wrap = |next: Boxed, key| Box::new(move |n| next(step(n, key)) ^ key) as Boxed;
    let head = (1..=8).rev().fold(Box::new(|n| n) as Boxed, wrap);
    Way::new("nested boxed closures", head)
}
