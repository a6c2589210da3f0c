//! Calls by a name that is known only at run time, among 128 different functions.

use std::cell::LazyCell;
use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::hint::black_box;
use std::thread;

use bevy_reflect::func::{ArgList, FunctionRegistry};
use sub_lib::{Lib, install, package, run, sub};

use crate::names::{key_of, scrambled, with_names};
use crate::work::fixed;
use crate::{Row, Way, checksum};

type Boxed = Box<dyn Fn(u64) -> u64 + Send + Sync>;

const STD: &str = "read-only std `HashMap` of boxed closures";

pub fn rows() -> Vec<Row> {
    let installed =
        || calling("`run!`, installed", |name, n| run!(Commands, name, n => u64).unwrap());
    let typed =
        calling("a typed package's `get`, and a call", |name, n| Commands.get(name).unwrap()(n));
    let foldhash =
        || map::<foldhash::fast::RandomState>("read-only foldhash `HashMap` of boxed closures");
    let (lib, rotated) = (filled(), map_of::<foldhash::fast::RandomState>());
    let at_run_time =
        calling("`run!`, filled at run time", move |name, n| run!(lib, name, n => u64).unwrap());
    vec![
        Row::new(installed(), foldhash(), 1.0),
        Row::new(typed, foldhash(), 1.0),
        Row::new(
            in_rotation("`run!`, installed, names in rotation", |name, n| {
                run!(Commands, name, n => u64).unwrap()
            }),
            in_rotation("the foldhash `HashMap`", move |name, n| rotated[name](n)),
            1.0,
        ),
        Row::new(installed(), calling("a `match`", matched), None),
        Row::new(installed(), calling("phf", |name, n| PERFECT[name](n)), None),
        Row::new(installed(), bevy(), 0.2),
        Row::new(installed(), rhai(), 0.1),
        Row::new(at_run_time, map::<RandomState>(STD), 0.9),
        // 1.8 times the throughput.
        Row::new(threads("the same, 2 threads", 2), threads("the same, 1 thread", 1), 1.0 / 1.8),
        Row::new(unknown("an unknown name, among 128", 0), hit(), 10.0),
        Row::new(unknown("an unknown name, among 100,128", 100_000), hit(), 10.0),
    ]
}

package!(Commands: fn(u64) -> u64);

macro_rules! commands {
    ($($name:literal)*) => {
        const NAMES: [&str; 128] = [$($name),*];

        $(const _: () = {
            #[install(into = Commands, as = $name, plugin)]
            fn command(n: u64) -> u64 {
                fixed::<{ key_of($name) }>(n)
            }
        };)*

        static PERFECT: phf::Map<&str, fn(u64) -> u64> = phf::phf_map! { $($name => fixed::<{ key_of($name) }>),* };

        fn matched(name: &str, n: u64) -> u64 {
            match name {
                $($name => fixed::<{ key_of($name) }>(n),)*
                _ => panic!("no such command"),
            }
        }

        fn boxed() -> [Boxed; 128] {
            [$(Box::new(fixed::<{ key_of($name) }>)),*]
        }

        fn reflected() -> FunctionRegistry {
            let mut registry = FunctionRegistry::default();
            $(registry.register_with_name($name, fixed::<{ key_of($name) }>).unwrap();)*
            registry
        }

        fn scripted() -> rhai::Engine {
            let mut engine = rhai::Engine::new_raw();
            $(engine.register_fn(script_name($name), signed::<{ key_of($name) }>);)*
            engine
        }

        fn filled() -> Lib {
            let lib = Lib::new();
            $(lib.install($name, sub!(|n: u64| fixed::<{ key_of($name) }>(n))).unwrap();)*
            lib
        }
    };
}

with_names!(commands);

fn calling(way: &'static str, call: impl Fn(&str, u64) -> u64 + 'static) -> Way {
    let names = NAMES.map(String::from);
    Way::new(way, move |n| call(&names[scrambled(n)], n))
}

fn in_rotation(way: &'static str, call: impl Fn(&str, u64) -> u64 + 'static) -> Way {
    let names = NAMES.map(String::from);
    Way::new(way, move |n| call(&names[n as usize % NAMES.len()], n))
}

fn map_of<S: BuildHasher + Default>() -> HashMap<&'static str, Boxed, S> {
    NAMES.into_iter().zip(boxed()).collect()
}

fn map<S: BuildHasher + Default + 'static>(way: &'static str) -> Way {
    let map = map_of::<S>();
    calling(way, move |name, n| map[name](n))
}

fn unknown(way: &'static str, further_names: usize) -> Way {
    // Made on first use, since the other rows are counted under valgrind too.
    let lib = LazyCell::new(move || {
        let (lib, other) = (filled(), sub!(|| ()));
        (0..further_names).for_each(|n| lib.install(format!("other_{n}"), &other).unwrap());
        lib
    });
    let misspelt = NAMES.map(|name| format!("{name}x"));
    Way::new(way, move |n| black_box(run!(lib, &misspelt[scrambled(n)], n => u64)).is_err().into())
}

fn hit() -> Way {
    let map = map_of::<RandomState>();
    calling("a hit in the std `HashMap`", move |name, n| {
        black_box(map.get(name).map(|code| code(n))).is_some().into()
    })
}

fn bevy() -> Way {
    let registry = reflected();
    calling("bevy_reflect `FunctionRegistry`", move |name, n| {
        let result = registry.call(name, ArgList::new().with_owned(n)).unwrap().unwrap();
        *result.unwrap_owned().try_downcast_ref::<u64>().unwrap()
    })
}

/// Rhai refuses keywords and punctuation in a name.
fn script_name(name: &str) -> String {
    format!("on_{}", name.replace(['.', '/'], "_"))
}

fn signed<const KEY: u64>(n: i64) -> i64 {
    fixed::<KEY>(n.cast_unsigned()).cast_signed()
}

fn rhai() -> Way {
    let (engine, script) = (scripted(), rhai::AST::empty());
    // Made once, which spares rhai the check of each name.
    let pointers = NAMES.map(|name| rhai::FnPtr::new(script_name(name)).unwrap());
    Way::new("rhai `FnPtr::call`", move |n| {
        let pointer = &pointers[scrambled(n)];
        pointer.call::<i64>(&engine, &script, (n.cast_signed(),)).unwrap().cast_unsigned()
    })
}

/// The calls, shared out evenly among the threads.
fn threads(way: &'static str, count: u64) -> Way {
    let lib = filled();
    let run = move |calls: u64| {
        let share = |index: u64| {
            let inputs = calls * index / count..calls * (index + 1) / count;
            checksum(inputs, |n| run!(lib, black_box(NAMES[scrambled(n)]), n => u64).unwrap())
        };
        thread::scope(|scope| {
            let workers: Vec<_> =
                (0..count).map(|index| scope.spawn(move || share(index))).collect();
            workers.into_iter().map(|worker| worker.join().unwrap()).fold(0, u64::wrapping_add)
        })
    };
    Way { name: way, run: Box::new(run) }
}
