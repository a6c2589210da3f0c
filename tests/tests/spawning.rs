//! Whatever the crate returns can be moved into a spawned task and awaited there, whichever lifetimes
//! and `dyn` types it holds. To prove a task `Send`, rustc forgets those lifetimes, even `'static`.

use std::borrow::Cow;
use std::convert::Infallible;
use std::sync::Arc;

use sub_lib::{
    AsyncHandler, AsyncPipeline, Flow, Lib, Middler, Next, PipelineError, chain, curry, defer_sub,
    inlinify, layer, middleware, pipeline, quote_sub, run, sig, sub, undefer_sub_async, y,
};
use tower::util::{BoxCloneService, BoxCloneSyncService};
use tower::{BoxError, Layer, Service, ServiceExt, service_fn};

type Answer = Result<usize, BoxError>;
type Weigh = dyn Fn(usize) -> usize + Send + Sync;
type Job = Box<dyn FnOnce() -> &'static str + Send>;

/// Awaits the expression inside a spawned task.
macro_rules! spawned {
    ($($code:tt)*) => {
        tokio::spawn(async move { $($code)*.await }).await.unwrap()
    };
}

#[layer]
async fn borrowed(n: usize, next: Next, key: &str) -> Answer {
    next.call(n + key.len()).await
}

#[layer]
async fn cloned(n: usize, next: Next, key: Cow<'static, str>, weigh: Arc<Weigh>) -> Answer {
    next.call(weigh(n) + key.len()).await
}

#[layer]
async fn lent(n: usize, next: Next, weigh: &Weigh, keys: &[&str]) -> Answer {
    next.call(weigh(n) + keys.len()).await
}

#[layer]
async fn any_result<R>(n: usize, next: Next, key: &'static str) -> R {
    next.call(n + key.len()).await
}

#[layer]
async fn any_request<T, R>(request: T, next: Next, _key: &str, _weigh: Arc<Weigh>) -> R {
    next.call(request).await
}

fn same() -> Arc<Weigh> {
    Arc::new(|n| n)
}

async fn end(n: usize) -> Answer {
    Ok(n)
}

fn boxed_end() -> BoxCloneSyncService<usize, usize, BoxError> {
    BoxCloneSyncService::new(service_fn(end))
}

/// One test for each layer, in every form. Each layer adds `$added` to the request.
macro_rules! in_every_form {
    ($($name:ident: $layer:expr => $added:literal;)*) => {$(
        #[tokio::test]
        async fn $name() -> Result<(), BoxError> {
            let stack = middleware!(async fn(usize) -> Answer = $layer => end);
            assert_eq!(spawned!(stack.call(0))?, $added);
            let stack = middleware!(async fn(usize) -> Answer = $layer => async |n| Ok(n));
            assert_eq!(spawned!(stack.handle((0,)))?, $added);
            let stack = middleware!(async fn(usize) -> Answer = $layer => boxed_end());
            assert_eq!(spawned!(stack.call(0))?, $added);
            middleware! { async fn item(n: usize) -> Answer = $layer => boxed_end(); }
            assert_eq!(spawned!(item(0))?, $added);

            let service = $layer.into_try_tower().layer(service_fn(end));
            assert_eq!(spawned!(service.oneshot(0))?, $added);
            let service = $layer.into_try_tower().layer(boxed_end());
            assert_eq!(spawned!(service.oneshot(0))?, $added);
            let layers = middleware!(async fn(usize) -> Answer = any_request("", same()), $layer);
            let mut service = layers.into_try_tower().layer(boxed_end());
            assert_eq!(spawned!(service.ready().await?.call(0))?, $added);

            let mut middler = Middler::<sig!(async fn(usize) -> Answer)>::new();
            let head = middler.register($layer).link(boxed_end())?;
            assert_eq!(spawned!(head(0))?, $added);
            let service = middler.into_try_tower()?.layer(boxed_end());
            assert_eq!(spawned!(service.oneshot(0))?, $added);
            Ok(())
        }
    )*};
}

in_every_form! {
    a_borrowed_setting: borrowed("key") => 3;
    cloned_settings: cloned("key".into(), same()) => 3;
    settings_that_lend_a_dyn_and_nested_borrows: lent(same(), vec!["a", "b"]) => 2;
    a_layer_that_is_generic_over_its_result: any_result("key") => 3;
}

#[tokio::test]
async fn layers_that_take_any_request() -> Result<(), BoxError> {
    #[layer]
    async fn lending<T, U>(
        request: T,
        next: Next,
        weigh: &Weigh,
        key: Option<&str>,
    ) -> Result<U, BoxError> {
        assert_eq!((weigh(1), key), (1, Some("key")));
        next.call(request).await
    }
    let layers = middleware!(async fn(usize) -> Answer = any_request("key", same()), lending(same(), Some("key")));
    let service = layers.clone().into_try_tower().layer(service_fn(end));
    assert_eq!(spawned!(service.oneshot(1))?, 1);
    let stack = middleware!(async fn(usize) -> Answer = layers => boxed_end());
    assert_eq!(spawned!(stack.call(2))?, 2);
    Ok(())
}

#[tokio::test]
async fn a_public_layer_may_take_a_private_request() {
    struct Private;
    #[layer]
    pub async fn pass(request: Private, next: Next) -> u8 {
        next.call(request).await
    }
    let service = pass().into_tower().layer(service_fn(async |_| Ok::<_, Infallible>(1)));
    assert_eq!(spawned!(service.oneshot(Private)), Ok(1));
}

#[tokio::test]
async fn a_service_that_cannot_fail_and_gives_a_borrow() {
    #[layer]
    async fn or(n: usize, next: Next, fallback: &'static str) -> &'static str {
        if n == 0 { fallback } else { next.call(n).await }
    }
    let inner = BoxCloneService::new(service_fn(async |_: usize| Ok::<_, Infallible>("some")));
    let service = or("none").into_tower().layer(inner);
    assert_eq!(spawned!(service.oneshot(0)), Ok("none"));
}

#[tokio::test]
async fn arguments_with_lifetimes_pass_through_stacks() -> Result<(), BoxError> {
    #[layer]
    async fn start(job: Job, text: &'static str, next: Next) -> &'static str {
        next.call(job, text).await
    }
    async fn finish(job: Job, _: &'static str) -> &'static str {
        job()
    }
    let stack = middleware!(async fn(Job, &'static str) -> &'static str = start, start => finish);
    assert_eq!(spawned!(stack.call(Box::new(|| "done"), "")), "done");
    let stack =
        middleware!(async fn(Job, &'static str) -> &'static str = start => async |job, _| job());
    assert_eq!(spawned!(stack.call(Box::new(|| "done"), "")), "done");
    middleware! { async fn item(job: Job, text: &'static str) -> &'static str = start => finish; }
    assert_eq!(spawned!(item(Box::new(|| "done"), "")), "done");
    let mut middler = Middler::<sig!(async fn(Job, &'static str) -> &'static str)>::new();
    let head = middler.register(start()).link(finish)?;
    assert_eq!(spawned!(head(Box::new(|| "done"), "")), "done");
    Ok(())
}

type Jobs = Vec<Job>;

async fn first_job(jobs: &mut Jobs) -> Result<Flow<&'static str>, BoxError> {
    Ok(Flow::Success(jobs.pop().ok_or("no job")?()))
}

fn jobs() -> Jobs {
    vec![Box::new(|| "done")]
}

fn plain(_: &mut Jobs) -> Result<(), BoxError> {
    Ok(())
}

#[tokio::test]
async fn pipeline_values() {
    let value: AsyncPipeline<Jobs, &'static str, BoxError> =
        pipeline! { async <Jobs, &'static str, BoxError> plain, idle: async |_| (), first_job };
    let code = value.as_code();
    assert_eq!(spawned!(value.call(&mut jobs())).unwrap(), Some("done"));
    assert_eq!(spawned!(code(&mut jobs())).unwrap(), Some("done"));
}

#[tokio::test]
async fn pipeline_items() {
    pipeline! {
        async fn item(jobs: &mut Jobs) -> Result<Option<&'static str>, PipelineError<BoxError>> =
            plain, idle: async |_| (), later: |jobs| plain(jobs), first_job;
    }
    pipeline! {
        async fn nested(jobs: &mut Jobs, key: &'static str) -> Result<Option<&'static str>, PipelineError<BoxError>> =
            inner: |jobs, _| item(jobs), own: |_, key| Flow::Success(key);
    }
    assert_eq!(spawned!(item(&mut jobs())).unwrap(), Some("done"));
    assert_eq!(spawned!(nested(&mut jobs(), "key")).unwrap(), Some("key"));
}

async fn finish(job: Job) -> Result<&'static str, BoxError> {
    Ok(job())
}

#[tokio::test]
async fn chains() -> Result<(), BoxError> {
    chain! { async fn item(job: Job) -> Answer = finish.await?, .len(), end.await; }
    assert_eq!(spawned!(item(Box::new(|| "done")))?, 4);
    let value = chain!(async fn(usize) -> Answer = end.await?, end.await);
    assert_eq!(spawned!(value(4))?, 4);
    Ok(())
}

#[tokio::test]
async fn deferred_subs() -> Result<(), BoxError> {
    defer_sub! { async fn item(job: Job) -> Result<&'static str, BoxError> = try { end(0).await?; finish }; }
    assert_eq!(spawned!(item(Box::new(|| "done")))?, "done");
    let value =
        defer_sub!(async fn(Job) -> Result<&'static str, BoxError> = try { end(0).await?; finish });
    let ready = spawned!(undefer_sub_async(&value))?;
    assert_eq!(spawned!(ready(Box::new(|| "done")))?, "done");
    Ok(())
}

#[tokio::test]
async fn quoted_subs() -> Result<(), BoxError> {
    quote_sub! {
        async fn item(job: Job) -> Answer = [mut seen: Vec<&'static str> = Vec::new(), weigh: Arc<Weigh> = same()] {
            seen.push(finish(job).await?);
            Ok(weigh(seen.len()))
        };
    }
    assert_eq!(spawned!(item(Box::new(|| "done")))?, 1);
    assert_eq!(spawned!(inlinify!(item, (Box::new(|| "done"))))?, 1);
    Ok(())
}

#[tokio::test]
async fn subs_by_name() -> Result<(), BoxError> {
    let measure =
        sub!(async |key: &'static str, job: Job| -> Answer { Ok(key.len() + job().len()) });
    let lib = Lib::new().with("measure", measure)?;
    let curried = curry!(lib, "measure" as async fn(&'static str, Job) -> Answer, "key")?;
    assert_eq!(spawned!(curried(Box::new(|| "done")))?, 7);
    let late = y!(lib, "measure" as async fn(&'static str, Job) -> Answer, async |found, job: Job| found("", job).await);
    assert_eq!(spawned!(late(Box::new(|| "done")))??, 4);
    assert_eq!(
        spawned!(
            run!(lib, "measure" as async fn(&'static str, Job) -> Answer, "", Box::new(|| "done"))?
        )?,
        4
    );
    Ok(())
}
