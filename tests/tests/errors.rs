//! What the error for an unknown name costs and keeps, and the causes that errors carry.

use std::error::Error as StdError;
use std::{fmt, iter};

use allocation_counter::measure;
use sub_lib::{Chain, Error, ErrorKind, Lib, Pipeline, StageSpec, pipeline, run, sub};
use sub_lib_tests::drops::Tokens;

fn library(size: usize) -> Lib {
    let (lib, one) = (Lib::new(), sub!(|n: u8| n));
    (0..size).for_each(|index| lib.install(format!("name{index}"), &one).unwrap());
    lib
}

#[test]
fn a_miss_allocates_as_much_in_a_huge_library_as_in_a_small_one() {
    let bytes = |size| {
        let lib = library(size);
        let (exporter, mut job) = (lib.exporter(lib.names()), Pipeline::<u8>::new());
        job.set_order(lib.names());
        let saved = Lib::new();
        let mut miss = || {
            assert!(
                run!(lib, "nmae1", 1_u8 => u8).is_err() && lib.require(["x", "nmae1"]).is_err()
            );
            assert!(exporter.import(&saved, ["nmae1"]).is_err() && job.remove("nmae1").is_err());
            assert!(Chain::<u8>::from_spec(&lib, &["nmae1".into()]).is_err());
        };
        miss();
        measure(miss).bytes_total
    };
    assert_eq!(bytes(10), bytes(20_000));
}

#[test]
fn a_kept_error_does_not_make_edits_copy_the_library() {
    let (lib, one) = (library(5000), sub!(|| ()));
    let mut errors = Vec::with_capacity(5000);
    let memory = measure(|| {
        for index in 0..5000 {
            let name = format!("new{index}");
            errors.push(run!(lib, &name).unwrap_err());
            lib.install(name, &one).unwrap();
        }
    });
    assert!(memory.bytes_total < 5000 * 2000, "{memory:?}");
    assert!(errors[11].to_string().ends_with("`new11` in this library; did you mean `new1`?"));
}

#[test]
fn an_error_keeps_the_names_of_its_time_and_no_sub() -> Result<(), Error> {
    let tokens = Tokens::default();
    let token = tokens.token();
    let lib = Lib::new().with("start", sub!(|| drop(token.clone())))?.with("stop", sub!(|| ()))?;
    lib.remove("stop");
    let errors = ["strat", "stpo"].map(|name| run!(lib, name).unwrap_err());
    lib.remove("start");
    lib.install("stop", sub!(|| ()))?;
    assert_eq!(tokens.alive(), 0);
    drop(lib);
    assert_eq!(
        errors.map(|error| error.to_string()),
        ["no sub `strat` in this library; did you mean `start`?", "no sub `stpo` in this library"]
    );
    Ok(())
}

#[test]
fn names_that_come_and_go_leave_memory_flat() {
    let (lib, one) = (library(10), sub!(|| ()));
    let memory = measure(|| {
        for index in 0..20_000 {
            lib.install(index.to_string(), &one).unwrap();
            lib.remove(&index.to_string());
        }
    });
    assert!(memory.bytes_max < 10_000, "{memory:?}");
}

#[test]
fn only_the_first_hundred_faults_of_a_list_get_a_suggestion() {
    let error =
        Chain::<u8>::from_spec(&library(1), &vec![StageSpec::from("nmae0"); 150]).unwrap_err();
    assert_eq!(error.to_string().matches("did you mean").count(), 100);
    assert!(error.errors()[149].to_string().ends_with("did you mean `name0`?"));
}

#[derive(Debug)]
struct Outer(std::num::ParseIntError);

impl fmt::Display for Outer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no port")
    }
}

impl StdError for Outer {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        Some(&self.0)
    }
}

fn failure<E: From<Outer>>() -> Result<(), E> {
    Err(Outer("x".parse::<u8>().unwrap_err()).into())
}

fn causes(error: &Error) -> Vec<String> {
    iter::successors(error.source(), |cause| (*cause).source()).map(ToString::to_string).collect()
}

const CAUSES: [&str; 2] = ["no port", "invalid digit found in string"];

#[test]
fn a_pipes_error_keeps_its_causes() {
    macro_rules! failing_with {
        ($($error:ty),*) => {[$({
            let inner = pipeline! { <(), (), $error> read: |_| failure::<$error>() };
            pipeline! { <(), (), $error> inner }.call(&mut ()).unwrap_err().with_causes()
        }),*]};
    }
    let errors =
        failing_with!(Outer, Box<dyn StdError + Send + Sync>, Box<dyn StdError>, anyhow::Error);
    assert!(errors[0].source().unwrap().is::<Outer>());
    for error in errors {
        assert_eq!((error.kind(), error.name()), (ErrorKind::PipeFailed, Some("read")));
        assert_eq!(error.to_string(), "pipe `read` in `inner` failed: no port");
        assert_eq!(causes(&error), CAUSES);
        assert_eq!(anyhow::Error::from(error).root_cause().to_string(), CAUSES[1]);
    }
}

#[test]
fn a_missing_pipe_converts_with_its_reason() -> Result<(), Error> {
    let lib = Lib::new();
    pipeline! { <u8, (), String> read: |_| () }.save_to_package(&lib)?;
    lib.remove("read");
    let result =
        run!(lib, "call", &mut 0_u8 => Result<Option<()>, sub_lib::PipelineError<String>>)?;
    let error = result.unwrap_err().with_causes();
    assert_eq!(error.kind(), ErrorKind::MissingPipe);
    assert_eq!(error.to_string(), "pipe `read` is missing: no sub `read` in this library");
    Ok(())
}

#[test]
fn stages_and_generators_keep_the_causes_of_an_error_that_is_not_send() {
    type Local = Box<dyn StdError>;
    let mut chain = Chain::<u8>::new();
    assert_eq!(causes(&chain.append(|_: &u8| failure::<Local>()).call(0).unwrap_err()), CAUSES);
    let lazy =
        sub_lib::defer_sub!(fn() -> Result<(), Local> = try { failure::<Local>()?; || Ok(()) });
    assert_eq!(causes(&sub_lib::undefer_sub(&lazy).unwrap_err()), CAUSES);
}
