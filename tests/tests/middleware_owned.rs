//! `OwnedNext`: layers whose `next` outlives the call.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::thread;

use futures::executor::{LocalPool, block_on};
use futures::future::LocalBoxFuture;
use futures::task::LocalSpawnExt;
use sub_lib::{AsyncHandler, Middler, Next, OwnedNext, layer, middleware, sig};
use sub_lib_tests::drops::Tokens;
use sub_lib_tests::sixty_four;
use tokio::sync::{Semaphore, mpsc};
use tokio::task::yield_now;
use tower::util::BoxCloneSyncService;
use tower::{BoxError, Layer, Service, ServiceBuilder, ServiceExt};

type Answer = Result<u32, BoxError>;
type Boxed = BoxCloneSyncService<u32, u32, BoxError>;

#[layer]
async fn detach<T: 'static, R: 'static>(request: T, next: OwnedNext) -> R {
    tokio::spawn(next.call(request)).await.unwrap()
}

#[layer]
async fn add(n: u32, next: Next, amount: u32) -> Answer {
    next.call(n + amount).await
}

async fn end(n: u32) -> Answer {
    Ok(n)
}

#[tokio::test]
async fn every_form_can_spawn_its_next() -> Result<(), BoxError> {
    let stack = middleware!(async fn(u32) -> Answer = add(1), detach, add(2), detach => end);
    assert_eq!(tokio::spawn(async move { stack.call(0).await }).await??, 3);
    let factor = Arc::new(10);
    let stack =
        middleware!(async fn(u32) -> Answer = detach, add(1) => async move |n| Ok(n * *factor));
    assert_eq!(stack.clone().into_sub()(0).await?, 10);
    assert_eq!(middleware!(async fn(u32) -> Answer = detach => stack).call(1).await?, 20);
    middleware! { async fn item(n: u32) -> Answer = detach, add(1) => tower::service_fn(end); }
    assert_eq!(item(0).await?, 1);
    let mut middler = Middler::<sig!(async fn(u32) -> Answer)>::new();
    middler.register(add(1)).register(detach()).register(add(2)).register(detach());
    assert_eq!(middler.link(end)?(0).await?, 3);
    Ok(())
}

#[tokio::test]
async fn it_takes_any_number_of_arguments_which_may_borrow() {
    #[layer]
    async fn none(next: OwnedNext) -> usize {
        tokio::spawn(next.call()).await.unwrap() + next.index()
    }
    #[layer]
    async fn copied(text: &str, next: OwnedNext<fn(&str, usize) -> usize>) -> usize {
        let text = text.to_owned();
        tokio::spawn(
            async move { next.clone().call(&text, 1).await + next.handle((&text, 0)).await },
        )
        .await
        .unwrap()
    }
    #[layer]
    #[expect(clippy::too_many_arguments)]
    fn twelve(
        a: u8,
        b: u8,
        c: u8,
        d: u8,
        e: u8,
        f: u8,
        g: u8,
        h: u8,
        i: u8,
        j: u8,
        k: u8,
        l: u8,
        next: OwnedNext,
    ) -> u8 {
        next.call(l, k, j, i, h, g, f, e, d, c, b, a)
    }
    assert_eq!(middleware!(async fn() -> usize = none, none => async || 5).call().await, 6);
    let stack =
        middleware!(async fn(&str) -> usize = copied => async |text, more| text.len() + more);
    assert_eq!(stack.call("four").await, 9);
    let stack = middleware!(fn(u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8, u8) -> u8 = twelve
        => |first, _, _, _, _, _, _, _, _, _, _, _| first);
    assert_eq!(stack.call(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12), 12);
}

#[test]
fn a_plain_layer_can_send_it_to_a_thread() {
    #[layer(send)]
    fn elsewhere(text: &str, next: OwnedNext) -> String {
        let text = text.to_owned();
        thread::Builder::new()
            .name("worker".into())
            .spawn(move || next.call(&text))
            .unwrap()
            .join()
            .unwrap()
    }
    fn sign(text: &str) -> String {
        format!("{text} {}", thread::current().name().unwrap())
    }
    assert_eq!(middleware!(fn(&str) -> String = elsewhere => sign).call("by"), "by worker");
    let mut middler = Middler::<sig!(fn(&str) -> String)>::new();
    assert_eq!(
        middler.register(elsewhere).register(elsewhere).link(sign).unwrap()("by"),
        "by worker"
    );
}

#[test]
fn spawns_that_need_no_owned_next_still_compile() {
    #[layer]
    async fn afterwards(n: u32, next: Next) -> u32 {
        let answer = tokio::spawn(std::future::ready(next.call(n).await)).await.unwrap();
        tokio::spawn(async move { [answer].into_iter().next().unwrap() }).await.unwrap()
    }
    let stack = middleware!(async fn(u32) -> u32 = afterwards => async |n| n + 1);
    assert_eq!(tokio::runtime::Runtime::new().unwrap().block_on(stack.call(1)), 2);
}

#[test]
fn a_scoped_spawn_borrows_next() {
    struct Handle<'scope, 'env>(&'scope thread::Scope<'scope, 'env>);
    impl<'scope> Handle<'scope, '_> {
        fn spawn(&self, task: impl Future<Output = u32> + Send + 'scope) -> u32 {
            self.0.spawn(|| futures::executor::block_on(task)).join().unwrap()
        }
    }
    #[layer]
    async fn scoped(n: u32, next: Next, runtime: &tokio::runtime::Handle) -> u32 {
        thread::scope(|scope| {
            let first = scope.spawn(|| runtime.block_on(next.call(n))).join().unwrap();
            let builder = thread::Builder::new();
            let second = builder.spawn_scoped(scope, || runtime.block_on(next.call(n)));
            let handle: Handle<'_, '_> = Handle(scope);
            first + second.unwrap().join().unwrap() + handle.spawn(next.call(n))
        })
    }
    #[layer]
    async fn shadowed(n: u32, next: Next, pool: &tokio::runtime::Handle) -> u32 {
        let runtime = pool.clone();
        thread::scope(|pool| pool.spawn(|| runtime.block_on(next.call(n))).join().unwrap())
    }
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let stack = middleware!(async fn(u32) -> u32 = scoped(runtime.handle()) => async |n| n + 1);
    assert_eq!(runtime.block_on(stack.call(1)), 6);
    let stack = middleware!(async fn(u32) -> u32 = shadowed(runtime.handle()) => async |n| n + 1);
    assert_eq!(runtime.block_on(stack.call(1)), 2);
}

#[test]
fn a_programs_own_handle_may_borrow_next() {
    struct Handle;
    impl Handle {
        fn spawn(&self, task: impl FnOnce() -> u32) -> u32 {
            task()
        }
    }
    #[layer]
    fn at_once(n: u32, next: Next, handle: &Handle) -> u32 {
        handle.spawn(|| next.call(n))
    }
    assert_eq!(middleware!(fn(u32) -> u32 = at_once(Handle) => |n| n + 1).call(1), 2);
}

#[test]
fn a_local_task_needs_no_send() {
    #[layer]
    fn later(n: u32, next: OwnedNext, tasks: &tokio::task::LocalSet) {
        drop(tasks.spawn_local(async move { next.call(n) }));
    }
    let (tasks, seen) = (tokio::task::LocalSet::new(), std::rc::Rc::new(std::cell::Cell::new(0)));
    let noted = seen.clone();
    middleware!(fn(u32) = later(&tasks) => move |n| noted.set(n)).call(7);
    tokio::runtime::Runtime::new().unwrap().block_on(tasks);
    assert_eq!(seen.get(), 7);
}

#[test]
fn beside_a_next_the_name_is_the_users_own() {
    #[derive(Clone)]
    struct OwnedNext(u8);
    #[layer]
    fn plus(n: u8, next: Next, amount: OwnedNext) -> u8 {
        next.call(n + amount.0)
    }
    assert_eq!(middleware!(fn(u8) -> u8 = plus(OwnedNext(2)) => |n| n).call(1), 3);
}

#[test]
fn it_outlives_its_stack_and_then_frees_the_settings() {
    type Later = Box<dyn FnOnce() -> u8>;
    #[layer]
    fn later(n: u8, next: OwnedNext<fn(u8) -> u8>) -> Later {
        Box::new(move || next.call(n))
    }
    #[layer]
    fn hold(n: u8, next: Next, _token: &Arc<()>) -> u8 {
        next.call(n + 1)
    }
    let tokens = Tokens::default();
    let stack = middleware!(fn(u8) -> Later = later, hold(tokens.token()) => |n| n * 2);
    let answer = stack.call(1);
    drop(stack);
    assert_eq!(tokens.alive(), 1);
    assert_eq!((answer(), tokens.alive()), (4, 0));
}

#[test]
fn plain_layers_that_return_local_futures_serve_requests_that_are_not_send() {
    type Log = Rc<RefCell<Vec<String>>>;
    type Local = LocalBoxFuture<'static, usize>;
    #[layer]
    fn note(request: Rc<str>, next: OwnedNext, log: Log) -> Local {
        Box::pin(async move {
            log.borrow_mut().push(format!("{} in {request}", next.index()));
            yield_now().await;
            let answer = next.call(Rc::clone(&request)).await;
            log.borrow_mut().push(format!("{} out {request}", next.index()));
            answer
        })
    }
    let (log, mut pool, extra) = (Log::default(), LocalPool::new(), Rc::new(1));
    let stack = middleware!(fn(Rc<str>) -> Local = note(log.clone()), note(log.clone()) => move |request| {
        let extra = Rc::clone(&extra);
        Box::pin(async move { request.len() + *extra })
    });
    let tasks = ["a", "bb"]
        .map(|text| pool.spawner().spawn_local_with_handle(stack.call(text.into())).unwrap());
    assert_eq!(pool.run_until(futures::future::join_all(tasks)), [2, 3]);
    let mut log = log.take();
    assert_eq!(log[..2], ["0 in a", "0 in bb"]);
    log.retain(|line| line.ends_with('a'));
    assert_eq!(log, ["0 in a", "1 in a", "1 out a", "0 out a"]);
}

#[test]
fn sixty_four_of_them_build() {
    #[layer]
    async fn count(n: u8, next: OwnedNext) -> u8 {
        next.call(n + 1).await
    }
    assert_eq!(block_on(sixty_four!([async fn(u8) -> u8 =] count(), [=> async |n| n]).call(0)), 64);
}

/// `$inner` inside the layers: fused, in a `Middler` one by one, and in a `Middler` as one entry.
macro_rules! every_way {
    ([$($layer:expr),*], $inner:expr) => {{
        let fused = middleware!(async fn(u32) -> Answer = $($layer),*);
        let [mut apart, mut together] = [(); 2].map(|()| Middler::<sig!(async fn(u32) -> Answer)>::new());
        $(apart.register($layer);)*
        together.register(fused.clone());
        [
            Boxed::new(fused.into_try_tower().layer($inner)),
            Boxed::new(apart.into_try_tower()?.layer($inner)),
            Boxed::new(together.into_try_tower()?.layer($inner)),
        ]
    }};
}

#[tokio::test]
async fn the_readiness_follows_its_request_into_the_task() -> Result<(), BoxError> {
    #[layer]
    async fn delay_the_first(n: u32, next: Next) -> Answer {
        for _ in 0..if n == 1 { 20 } else { 0 } {
            yield_now().await;
        }
        next.call(n).await
    }
    let inner = || ServiceBuilder::new().load_shed().concurrency_limit(1).service_fn(end);
    for mut service in
        every_way!([delay_the_first(), detach(), delay_the_first(), Some(detach())], inner())
    {
        let admitted = service.ready().await?.call(1);
        let shed = service.ready().await?.call(2);
        let (admitted, shed) = tokio::join!(admitted, shed);
        assert_eq!((admitted.ok(), shed.ok()), (Some(1), None));
    }
    Ok(())
}

#[tokio::test]
async fn the_permit_lasts_until_the_call_is_made_or_next_is_dropped() -> Result<(), BoxError> {
    type Later = futures::future::BoxFuture<'static, Answer>;
    #[layer]
    async fn queue(n: u32, next: OwnedNext, calls: mpsc::UnboundedSender<Later>) -> Answer {
        calls.send(Box::pin(async move { Ok(next.call(n).await? + next.call(n).await?) })).unwrap();
        Ok(0)
    }
    let (permits, (sender, mut calls)) = (Arc::new(Semaphore::new(1)), mpsc::unbounded_channel());
    let inner = || {
        tower::limit::ConcurrencyLimit::with_semaphore(tower::service_fn(end), Arc::clone(&permits))
    };
    for mut service in every_way!([queue(sender.clone())], inner()) {
        for is_made in [true, false] {
            service.ready().await?.call(4).await?;
            assert_eq!(permits.available_permits(), 0);
            let call = calls.recv().await.unwrap();
            if is_made {
                assert_eq!(call.await?, 8)
            } else {
                drop(call)
            }
            assert_eq!(permits.available_permits(), 1);
        }
    }
    Ok(())
}
