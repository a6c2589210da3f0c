//! The macro's forms, the builder and a plain model agree.

use std::collections::HashMap;

use futures::executor::block_on;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use sub_lib::{Flow, Pipeline, PipelineError, pipeline};

const NAMES: [&str; 6] = ["a", "b", "c", "d", "e", "f"];

/// Tells each pipe, by its number, what to do, and records those that ran.
#[derive(Clone, Debug, PartialEq)]
struct Script {
    actions: [u8; 8],
    ran: Vec<usize>,
}

fn act(script: &mut Script, number: usize) -> Result<Flow<usize>, usize> {
    script.ran.push(number);
    match script.actions[number] {
        0 => Ok(Flow::Success(number)),
        1 => Err(number),
        _ => Ok(Flow::Continue),
    }
}

fn numbered(number: usize) -> impl Fn(&mut Script) -> Result<Flow<usize>, usize> {
    move |script| act(script, number)
}

#[derive(Clone, Debug)]
enum Edit {
    Order(Vec<&'static str>),
    Set(&'static str, usize),
    Before(&'static str, &'static str, usize),
    After(&'static str, &'static str, usize),
    Remove(&'static str),
}

fn edit() -> impl Strategy<Value = Edit> {
    let name = || prop::sample::select(&NAMES[..]);
    prop_oneof![
        prop::collection::vec(name(), 0..7).prop_map(Edit::Order),
        (name(), 0..8_usize).prop_map(|(name, number)| Edit::Set(name, number)),
        (name(), name(), 0..8_usize)
            .prop_map(|(anchor, name, number)| Edit::Before(anchor, name, number)),
        (name(), name(), 0..8_usize)
            .prop_map(|(anchor, name, number)| Edit::After(anchor, name, number)),
        name().prop_map(Edit::Remove),
    ]
}

fn script() -> impl Strategy<Value = Script> {
    prop::array::uniform8(0..10_u8).prop_map(|actions| Script { actions, ran: Vec::new() })
}

struct Model {
    order: Vec<&'static str>,
    pipes: HashMap<&'static str, usize>,
}

impl Model {
    fn knows(&self, name: &str) -> bool {
        self.order.contains(&name) || self.pipes.contains_key(name)
    }

    fn insert(&mut self, place: Option<usize>, name: &'static str, number: usize) -> bool {
        let Some(place) = place.filter(|_| !self.knows(name)) else { return false };
        self.order.insert(place, name);
        self.pipes.insert(name, number);
        true
    }

    /// Whether the edit is allowed.
    fn apply(&mut self, edit: &Edit) -> bool {
        match *edit {
            Edit::Order(ref order) => self.order.clone_from(order),
            Edit::Set(name, number) => _ = self.pipes.insert(name, number),
            Edit::Before(anchor, name, number) => {
                return self.insert(
                    self.order.iter().position(|&other| other == anchor),
                    name,
                    number,
                );
            }
            Edit::After(anchor, name, number) => {
                let last = self.order.iter().rposition(|&other| other == anchor);
                return self.insert(last.map(|last| last + 1), name, number);
            }
            Edit::Remove(name) if !self.knows(name) => return false,
            Edit::Remove(name) => {
                self.order.retain(|&other| other != name);
                self.pipes.remove(name);
            }
        }
        true
    }

    fn call(&self, script: &mut Script) -> Result<Option<usize>, (String, Option<usize>)> {
        for &name in &self.order {
            let number = self.pipes.get(name).ok_or((name.to_owned(), None))?;
            if let Flow::Success(value) =
                act(script, *number).map_err(|error| (name.to_owned(), Some(error)))?
            {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }
}

pipeline! {
    fn item(script: &mut Script) -> Result<Option<usize>, PipelineError<usize>> =
        a: numbered(0), b: numbered(1), a, c: numbered(2), d: numbered(3);
}

fn value() -> Pipeline<Script, usize, usize> {
    pipeline! { <_, _, _> a: numbered(0), b: numbered(1), a, c: numbered(2), d: numbered(3) }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

    #[test]
    fn all_forms_give_the_same_result_and_effects(script in script()) {
        let mut built = Pipeline::new();
        for (number, name) in NAMES.into_iter().enumerate() {
            built.set_pipe(name, numbered(number));
        }
        built.set_order(["a", "b", "a", "c", "d"]);
        let awaited = pipeline! { async <Script, usize, usize>
            a: numbered(0), b: async |script| act(script, 1), a, c: numbered(2), d: numbered(3),
        };
        let observe = |call: &dyn Fn(&mut Script) -> _| {
            let mut script = script.clone();
            (call(&mut script), script)
        };
        let expected = observe(&|script| built.call(script));
        prop_assert_eq!(&observe(&item), &expected);
        prop_assert_eq!(&observe(&|script| value().call(script)), &expected);
        prop_assert_eq!(&observe(&|script| block_on(awaited.call(script))), &expected);
    }

    #[test]
    fn edits_do_what_they_do_to_a_list_and_a_map(edits in prop::collection::vec(edit(), 0..24), script in script()) {
        let mut edited = value();
        let mut model = Model { order: vec!["a", "b", "a", "c", "d"], pipes: NAMES.into_iter().zip(0..4).collect() };
        for edit in &edits {
            let result = match *edit {
                Edit::Order(ref order) => Ok(edited.set_order(order)),
                Edit::Set(name, number) => Ok(edited.set_pipe(name, numbered(number))),
                Edit::Before(anchor, name, number) => edited.insert_before(anchor, name, numbered(number)),
                Edit::After(anchor, name, number) => edited.insert_after(anchor, name, numbered(number)),
                Edit::Remove(name) => edited.remove(name),
            };
            prop_assert_eq!(result.is_ok(), model.apply(edit));
            prop_assert_eq!(&edited.order(), &model.order);
            prop_assert_eq!(edited.check().is_ok(), model.order.iter().all(|name| model.pipes.contains_key(name)));

            let (mut actual, mut expected) = (script.clone(), script.clone());
            let result = edited.call(&mut actual).map_err(|error| (error.pipe().to_owned(), error.into_error()));
            prop_assert_eq!(result, model.call(&mut expected));
            prop_assert_eq!(actual, expected);
        }
    }
}
