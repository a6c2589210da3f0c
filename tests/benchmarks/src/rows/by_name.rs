//! Calls by a name that is known only at run time.

use std::collections::HashMap;
use std::hint::black_box;
use std::thread;

use bevy_reflect::func::{ArgList, FunctionRegistry};
use sub_lib::{Lib, run, sub};

use crate::work::step;
use crate::{Row, Way, checksum};

const NAMES: usize = 128;

pub fn rows() -> Vec<Row> {
    vec![
        Row::new(library(), hash_map(), 0.8),
        Row::new(library(), bevy(), 0.2),
        Row::new(library(), rhai(), 0.1),
        // 1.8 times the throughput.
        Row::new(
            threads("`run!` of one name, 2 threads", 2),
            threads("the same, 1 thread", 1),
            1.0 / 1.8,
        ),
    ]
}

/// Each name with the key of its step.
fn functions() -> impl Iterator<Item = (String, u64)> {
    (0..NAMES as u64).map(|key| (format!("command_{key}"), key))
}

fn rotating(way: &'static str, call: impl Fn(&str, u64) -> u64 + 'static) -> Way {
    let names: Vec<String> = functions().map(|(name, _)| name).collect();
    Way::new(way, move |n| call(&names[n as usize % NAMES], n))
}

fn filled() -> Lib {
    let lib = Lib::new();
    functions().for_each(|(name, key)| lib.install(name, sub!(|n: u64| step(n, key))).unwrap());
    lib
}

fn library() -> Way {
    let lib = filled();
    rotating("`run!`, 128 names", move |name, n| run!(lib, name, n => u64).unwrap())
}

fn hash_map() -> Way {
    type Boxed = Box<dyn Fn(u64) -> u64 + Send + Sync>;
    let map: HashMap<String, Boxed> =
        functions().map(|(name, key)| (name, Box::new(move |n| step(n, key)) as Boxed)).collect();
    rotating("read-only `HashMap` of boxed closures", move |name, n| map[name](n))
}

fn bevy() -> Way {
    let mut registry = FunctionRegistry::default();
    for (name, key) in functions() {
        registry.register_with_name(name, move |n: u64| step(n, key)).unwrap();
    }
    rotating("bevy_reflect `FunctionRegistry`", move |name, n| {
        let result = registry.call(name, ArgList::new().with_owned(n)).unwrap().unwrap();
        *result.unwrap_owned().try_downcast_ref::<u64>().unwrap()
    })
}

fn rhai() -> Way {
    let (mut engine, script) = (rhai::Engine::new_raw(), rhai::AST::empty());
    for (name, key) in functions() {
        engine.register_fn(name, move |n: i64| step(n.cast_unsigned(), key).cast_signed());
    }
    // Made once, which spares rhai the check of each name.
    let pointers: Vec<_> = functions().map(|(name, _)| rhai::FnPtr::new(name).unwrap()).collect();
    Way::new("rhai `FnPtr::call`", move |n| {
        let pointer = &pointers[n as usize % NAMES];
        pointer.call::<i64>(&engine, &script, (n.cast_signed(),)).unwrap().cast_unsigned()
    })
}

/// The calls, shared out evenly among the threads.
fn threads(way: &'static str, count: u64) -> Way {
    let lib = filled();
    let run = move |calls: u64| {
        let share = |index: u64| {
            let inputs = calls * index / count..calls * (index + 1) / count;
            checksum(inputs, |n| run!(lib, black_box("command_7"), n => u64).unwrap())
        };
        thread::scope(|scope| {
            let workers: Vec<_> =
                (0..count).map(|index| scope.spawn(move || share(index))).collect();
            workers.into_iter().map(|worker| worker.join().unwrap()).fold(0, u64::wrapping_add)
        })
    };
    Way { name: way, run: Box::new(run) }
}
