//! Allocations and growth.

use allocation_counter::measure;
use futures::executor::block_on;
use sub_lib::on_success::{Return, Throw};
use sub_lib::{AsyncPipeline, Flow, Lib, Pipeline, PipelineError, pipeline, sig};

fn count(n: &mut u32) {
    *n += 1;
}

fn decide(n: &mut u32) -> Result<Flow<u32>, u32> {
    match *n % 3 {
        0 => Ok(Flow::Continue),
        1 => Ok(Flow::Success(*n)),
        _ => Err(*n),
    }
}

#[test]
fn a_call_allocates_nothing_however_it_ends() {
    pipeline! { fn item(n: &mut u32) -> Result<Option<u32>, PipelineError<u32>> = count, decide; }
    let fused = pipeline! { <u32, u32, u32> count, decide, later: _ };
    let mut built = Pipeline::new();
    built.set_order(fused.order()).set_pipe("count", count).set_pipe("decide", decide);
    let (returns, throws) = (built.clone().on_success(Return), built.clone().on_success(Throw));
    let calls = measure(|| {
        for n in 0..3 {
            assert_eq!(fused.call(&mut { n }), built.call(&mut { n }));
            assert_eq!(item(&mut { n }).is_err(), n == 1);
            assert_eq!(returns.call(&mut { n }).is_ok(), n == 0);
            assert!(throws.call(&mut { n }).is_err());
        }
    });
    assert_eq!(calls.count_total, 0);
}

#[test]
fn a_saved_call_allocates_nothing() {
    let lib = Lib::new();
    pipeline! { <u32, u32, u32> count, decide }.save_to_package(&lib).unwrap();
    let call =
        lib.get::<sig!(fn(&mut u32) -> Result<Option<u32>, PipelineError<u32>>)>("call").unwrap();
    assert_eq!(call(&mut 0), Ok(Some(1)));
    assert_eq!(measure(|| assert_eq!(call(&mut 0), Ok(Some(1)))).count_total, 0);
}

#[test]
fn an_async_item_allocates_nothing_and_an_unedited_value_once() {
    async fn wait(_: &mut u32) {}
    pipeline! { async fn item(n: &mut u32) -> Result<Option<u32>, u32> = wait, count, wait, last: async |n| decide(n); }
    let fused = pipeline! { async <u32, u32, u32> wait, count, wait, decide };
    block_on(async {});
    assert_eq!(measure(|| assert_eq!(block_on(item(&mut 0)), Ok(Some(1)))).count_total, 0);
    assert_eq!(measure(|| assert_eq!(block_on(fused.call(&mut 0)), Ok(Some(1)))).count_total, 1);
}

fn names(length: u32) -> Vec<String> {
    (0..length).map(|index| format!("pipe {index}")).collect()
}

#[test]
fn a_hundred_thousand_pipes_take_linear_memory_and_little_stack() {
    let build_call_and_drop = |length| {
        let names = names(length);
        measure(|| {
            let (mut ordered, mut appended) =
                (Pipeline::<u32>::new(), pipeline! { <u32> end: count });
            ordered.set_order(&names);
            for name in &names {
                ordered.set_pipe(name, count);
                appended.insert_before("end", name, count).unwrap();
            }
            let mut n = 0;
            ordered.check().unwrap();
            ordered.as_code()(&mut n).unwrap();
            appended.call(&mut n).unwrap();
            assert_eq!(n, 2 * length + 1);
        })
    };
    let (small, large) = (build_call_and_drop(10_000), build_call_and_drop(100_000));
    assert!(large.bytes_total <= 12 * small.bytes_total, "{small:?} {large:?}");
    assert_eq!(large.bytes_current, 0);
}

#[test]
fn a_hundred_thousand_async_pipes_are_saved_loaded_and_called() {
    let (names, lib) = (names(100_000), Lib::new());
    let (mut saved, mut loaded) = (AsyncPipeline::<u32>::new(), AsyncPipeline::<u32>::new());
    for name in &names {
        saved.set_pipe(name, count);
    }
    saved.set_order(&names).save_to_package(&lib).unwrap();
    let mut n = 0;
    block_on(loaded.set_order(&names).load_from_package(&lib).unwrap().call(&mut n)).unwrap();
    assert_eq!(n, 100_000);
}
