//! Gives one text to a format's own reader and to a spec, for every type of the model.

use std::any::type_name;
use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sub_lib::StageSpec;

use crate::model::*;

pub trait FileFormat {
    /// The stage `take`, with `argument` as its only one.
    fn document(argument: &str) -> String;
    fn read<T: DeserializeOwned>(document: &str) -> Result<T, String>;
    fn write<T: Serialize>(value: &T) -> Result<String, String>;

    /// Whether the manual says that a spec differs from the format's own reader in this way.
    fn may_differ(_: &Difference<'_>) -> bool {
        false
    }

    fn stage(argument: &str) -> StageSpec {
        Self::read(&Self::document(argument)).unwrap()
    }
}

/// Values are compared as `Debug` shows them, so that NaN equals NaN and `-0.0` differs from `0.0`.
#[derive(Debug)]
pub struct Difference<'a> {
    pub parameter: &'a str,
    pub own: Result<String, String>,
    pub spec: Result<String, String>,
}

impl Difference<'_> {
    pub fn is_refusal(&self, reason: &str) -> bool {
        self.spec.as_ref().is_err_and(|message| message.contains(reason))
    }
}

#[derive(Deserialize, Serialize)]
struct Stage<T> {
    sub: String,
    args: Vec<T>,
}

/// What a parameter of this type receives from a stage.
macro_rules! received {
    ($type:ty, $stage:expr) => {{
        let take = sub_lib::sub!(|_values: Vec<$type>, value: $type| vec![value]);
        let lib = sub_lib::Lib::new().with("take", take).unwrap();
        sub_lib::Chain::<Vec<$type>>::from_spec(&lib, std::slice::from_ref($stage))
            .map(|chain| chain.call(Vec::new()).unwrap().remove(0))
            .map_err(|error| error.to_string())
    }};
}

/// What a parameter of this type receives from an argument written in this format.
macro_rules! argument {
    ($format:ty, $type:ty, $text:expr) => {
        $crate::compare::received!($type, &<$format as $crate::compare::FileFormat>::stage($text))
    };
}

pub(crate) use {argument, received};

#[track_caller]
pub fn assert_refused<T>(result: Result<T, String>, reason: &str) {
    let message = result.err().expect("it was accepted");
    assert!(message.contains(reason), "{message}");
}

fn own<F: FileFormat, T: DeserializeOwned + Debug>(document: &str) -> Result<String, String> {
    F::read::<Stage<T>>(document).map(|stage| format!("{:?}", stage.args[0]))
}

/// Both readers give the same value or both refuse, also after the stage has been written back.
pub fn compare<F: FileFormat, T: DeserializeOwned + Debug>(
    document: &str,
    receive: fn(&StageSpec) -> Result<T, String>,
) {
    let stage: StageSpec = F::read(document).unwrap();
    let written = F::write(&stage).unwrap();
    let show = |stage| receive(stage).map(|value| format!("{value:?}"));
    let found =
        Difference { parameter: type_name::<T>(), own: own::<F, T>(document), spec: show(&stage) };
    assert_eq!(show(&F::read(&written).unwrap()), found.spec, "{document} became {written}");
    match (&found.own, &found.spec) {
        (Err(_), Err(_)) => {}
        (Ok(expected), Ok(value)) => {
            assert_eq!(value, expected, "{document} as {}", found.parameter);
            match own::<F, T>(&written) {
                // A blank YAML value is written back as `null`, which only a spec takes for a list.
                Err(error) if error.contains("invalid type: unit value") => {}
                again => assert_eq!(again, found.own, "{document} became {written}"),
            }
        }
        // An `f32` refuses what would become infinite.
        (Ok(own), Err(_)) if own.ends_with("inf") && found.parameter == "f32" => {}
        _ => assert!(F::may_differ(&found), "{document}: {found:#?}"),
    }
}

fn compare_every_type<F: FileFormat>(document: &str) {
    macro_rules! each {
        ($($type:ty),*) => { $(compare::<F, $type>(document, |stage| received!($type, stage));)* };
    }
    each!(bool, u8, i8, u64, i64, u128, i128, f32, f64, char, String, Bytes, (), Unit);
    each!(Option<Option<u8>>, Option<Shape>, Newtype<f64>, Vec<f64>, (u8, u8), Pair, Fields);
    each!(Shape, Untagged, Internal, Adjacent, Flattened, serde_json::Value);
    each!(BTreeMap<String, f64>, BTreeMap<i8, u8>, BTreeMap<u128, u8>, BTreeMap<bool, u8>);
    each!(BTreeMap<char, u8>, BTreeMap<FloatKey, u8>, BTreeMap<Letter, u8>);
    each!(BTreeMap<Newtype<u8>, u8>, BTreeMap<Option<u8>, u8>);
}

/// `arguments` has one or more on each line, with ` | ` between them.
pub fn compare_texts<F: FileFormat>(arguments: &str) {
    for argument in arguments.trim().lines().flat_map(|line| line.trim().split(" | ")) {
        compare_every_type::<F>(&F::document(argument));
    }
}

fn for_random<F: FileFormat, T: Serialize + Debug>(
    values: impl Strategy<Value = T>,
    check: impl Fn(&str, &T),
) {
    let config = ProptestConfig {
        rng_seed: RngSeed::Fixed(10),
        failure_persistence: None,
        cases: 128,
        ..ProptestConfig::default()
    };
    let outcome = TestRunner::new(config).run(&values, |value| {
        check(&F::write(&Stage { sub: "take".into(), args: vec![&value] }).unwrap(), &value);
        Ok(())
    });
    outcome.unwrap();
}

pub fn compare_random_data<F: FileFormat>() {
    for_random::<F, _>(loose(), |document, _| compare_every_type::<F>(document));
}

pub fn compare_random_values<F: FileFormat>() {
    for_random::<F, _>(everything(), |document, value| {
        let stage: StageSpec = F::read(document).unwrap();
        assert_eq!(received!(Everything, &stage).as_ref(), Ok(value));
        let written = F::write(&stage).unwrap();
        assert_eq!(F::read(&written).as_ref(), Ok(&stage));
        assert_eq!(received!(Everything, &F::read(&written).unwrap()).as_ref(), Ok(value));

        let json = serde_json::to_string(&stage).unwrap();
        assert_eq!(
            received!(Everything, &serde_json::from_str(&json).unwrap()).as_ref(),
            Ok(value)
        );
    });
}
