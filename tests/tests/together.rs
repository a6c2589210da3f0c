//! The parts are one system: each takes what the others make.

use std::num::ParseIntError;

use futures::executor::block_on;
use sub_lib::{
    AsyncPipeline, Chain, Error, Flow, Lib, Middler, Next, Pipeline, PipelineError, StageSpec,
    chain, curry, defer_sub, install, layer, middleware, package, pipeline, quote_sub, run, sig,
    sub,
};

type Outcome = Result<(), Box<dyn std::error::Error>>;
type Piped = Result<Option<usize>, PipelineError<Error>>;

package!(Text);

#[install(into = Text)]
fn repeat(text: String, times: usize) -> String {
    text.repeat(times)
}

#[install(into = Text)]
fn exclaim(text: &mut String) {
    text.push('!');
}

#[layer]
fn wrap(text: String, next: Next, mark: &str) -> String {
    format!("{mark}{}{mark}", next.call(text))
}

#[layer]
fn twice<R>(text: &mut String, next: Next) -> R {
    next.call(text);
    next.call(text)
}

#[layer]
async fn again<R>(text: &mut String, next: Next) -> R {
    next.call(text).await;
    next.call(text).await
}

async fn pause(text: &mut String) {
    tokio::task::yield_now().await;
    text.push('.');
}

fn doubling() -> Chain<String> {
    let mut chain = Chain::new();
    chain.append_args(repeat, (2,));
    chain
}

fn measuring() -> Pipeline<String, usize, Error> {
    pipeline! { <String, usize, Error> exclaim, measure: |text| Flow::Success(text.len()) }
}

fn pausing() -> AsyncPipeline<String, usize, Error> {
    pipeline! { async <String, usize, Error> pause, measure: |text| Flow::Success(text.len()) }
}

fn text() -> String {
    "ab".to_owned()
}

#[test]
fn one_function_serves_in_a_macro_a_builder_a_spec_and_a_library() -> Outcome {
    let specs: Vec<StageSpec> = serde_json::from_str(r#"[{"sub": "repeat", "args": [2]}]"#)?;
    let results = [
        chain!(fn(String) -> String = repeat(2))(text()),
        doubling().call(text())?,
        Chain::<String>::from_spec(&Text, &specs)?.call(text())?,
        run!(Text, "repeat", text(), 2_usize => String)?,
        Text::repeat(text(), 2),
    ];
    assert_eq!(results, ["abab"; 5]);
    Ok(())
}

#[test]
fn one_function_is_a_stage_a_pipe_and_an_endpoint() -> Outcome {
    let mut shared =
        Chain::<String>::new().append(exclaim).append_named(&Text, "exclaim")?.call(text())?;
    pipeline! { <String> exclaim }.call(&mut shared)?;
    pipeline! { <String> exclaim: _ }.load_from_package(&Text)?.call(&mut shared)?;
    middleware!(fn(&mut String) = twice() => exclaim).call(&mut shared);
    Middler::<sig!(fn(&mut String))>::new().register(twice()).link(exclaim)?(&mut shared);
    assert_eq!(shared, "ab!!!!!!!!");
    Ok(())
}

#[test]
fn a_pipeline_and_a_stack_are_stages() -> Outcome {
    let (measure, stack) =
        (measuring(), middleware!(fn(String) -> String = wrap("*") => |text| text));
    let mut built = Chain::<String>::new();
    let code = measure.as_code();
    built.append(stack.clone().into_sub()).append(move |text: &mut String| code(text).map(drop));
    assert_eq!(built.call(text())?, "*ab*!");

    let inline = chain!(fn(String) -> Piped = stack.call(), measure.call(&mut _));
    assert_eq!(inline(text())?, Some(5));
    Ok(())
}

#[test]
fn a_chain_and_a_stack_are_pipes() -> Outcome {
    let built = doubling();
    let mut outer = pipeline! { <String, usize, Error>
        inline: chain!(fn(&mut String) = .push('?')),
        built: |text| built.call(text.clone()).map(|doubled| *text = doubled),
        stack: middleware!(fn(&mut String) = twice() => exclaim).into_sub(),
    };
    let linked = Middler::<sig!(fn(&mut String))>::new().register(twice()).link(exclaim)?;
    outer.insert_before("inline", "linked", linked)?;
    let mut context = text();
    assert_eq!(outer.call(&mut context)?, None);
    assert_eq!(context, "ab!!?ab!!?!!");
    Ok(())
}

#[test]
fn a_chain_and_a_pipeline_are_endpoints() -> Outcome {
    let inline =
        middleware!(fn(String) -> String = wrap("*") => chain!(fn(String) -> String = repeat(2)));
    assert_eq!(inline.call(text()), "*abab*");

    let mut retrying = Middler::<sig!(fn(String) -> Result<String, Error>)>::new();
    retrying.register_maker("again", |next, _| sub!(|text: String| next(next(text)?)));
    assert_eq!(retrying.link(doubling().coderef())?(text())?, "abababab");

    let piped = middleware!(fn(&mut String) -> Piped = twice() => measuring().as_code());
    assert_eq!(piped.call(&mut text())?, Some(4));
    let linked = Middler::<sig!(fn(&mut String) -> Piped)>::new().register(twice()).link(piped)?;
    assert_eq!(linked(&mut text())?, Some(6));
    Ok(())
}

#[test]
fn each_is_deferred() -> Outcome {
    let inline = defer_sub!(fn(String) -> String = { chain!(fn(String) -> String = repeat(2)) });
    let built = defer_sub!(fn(String) -> Result<String, Error> = try {
        Chain::<String>::new().append_named(&Text, "exclaim")?.coderef()
    });
    let piped = defer_sub!(fn(&mut String) -> Piped = { measuring().as_code() });
    let stacked = defer_sub!(fn(String) -> String = {
        middleware!(fn(String) -> String = wrap("*") => |text| text).into_sub()
    });
    assert_eq!([inline(text()), built(text())?, stacked(text())], ["abab", "ab!", "*ab*"]);
    assert_eq!(piped(&mut text())?, Some(3));
    Ok(())
}

#[test]
fn deferred_and_quoted_subs_are_stages_pipes_and_endpoints() -> Outcome {
    let deferred = defer_sub!(fn(&mut String) = { exclaim });
    let quoted =
        quote_sub!(fn(text: &mut String) = [mut n = 0] { n += 1; *text += &n.to_string() });
    let mut shared = String::new();
    for code in [deferred, quoted] {
        shared = Chain::<String>::new().append(code.clone()).call(shared)?;
        pipeline! { <String> code: code.clone() }.call(&mut shared)?;
        middleware!(fn(&mut String) = twice() => code).call(&mut shared);
    }
    assert_eq!(shared, "!!!!1234");
    Ok(())
}

#[test]
fn each_value_is_installed_and_curried() -> Outcome {
    let stack = middleware!(fn(String) -> String = wrap("*") => |text| text);
    let lib = Lib::new()
        .with("inline", sub!(chain!(fn(String) -> String = repeat(2)) as fn(String) -> String))?
        .with("built", doubling().coderef())?
        .with("stack", stack.into_sub())?;
    measuring().install_pipeline(&lib, "pipeline")?;

    assert_eq!(curry!(lib, "inline" as fn(String) -> String, text())?(), "abab");
    assert_eq!(curry!(lib, "built" as fn(String) -> Result<String, Error>, text())?()?, "abab");
    assert_eq!(curry!(lib, "stack" as fn(String) -> String, text())?(), "*ab*");
    assert_eq!(run!(lib, "pipeline", &mut text() => Piped)??, Some(3));

    let specs: Vec<StageSpec> = serde_json::from_str(r#"["inline", "stack", "built"]"#)?;
    assert_eq!(Chain::<String>::from_spec(&lib, &specs)?.call(text())?, "*abab**abab*");
    Ok(())
}

package!(Items);

#[layer]
fn at_least(min: usize, text: &str, next: Next, floor: usize) -> usize {
    next.call(min.max(floor), text)
}

chain! {
    #[install(into = Items)]
    fn parse(radix: u32, text: &str) -> Result<u8, ParseIntError> = |radix, text| u8::from_str_radix(text, radix);
}
pipeline! {
    #[install(into = Items)]
    fn limit(max: usize, text: &mut String) -> Result<Option<usize>, Error> =
        cut: |max, text| text.truncate(*max), measure: |_, text| Flow::Success(text.len());
}
middleware! {
    #[install(into = Items)]
    fn width(min: usize, text: &str) -> usize = at_least(3) => |min, text| text.len().max(min);
}

#[test]
fn each_item_is_installed_and_curried() -> Outcome {
    let hex = curry!(Items, "parse" as fn(u32, &str) -> Result<u8, ParseIntError>, 16)?;
    let cut = curry!(Items, "limit" as fn(usize, &mut String) -> Result<Option<usize>, Error>, 1)?;
    let wide = curry!(Items, "width" as fn(usize, &str) -> usize, 1)?;
    assert_eq!((hex("ab")?, cut(&mut text())?, wide("ab")), (0xab, Some(1), 3));

    let mut context = text();
    pipeline! { <String, usize, Error> cut: cut, exclaim }.call(&mut context)?;
    assert_eq!(context, "a!");
    Ok(())
}

#[test]
fn an_error_keeps_its_way_through_every_part() {
    let mut numeric = Chain::<String>::new();
    numeric.append(|text: &str| text.parse::<u8>().map(drop));
    let outer =
        pipeline! { <String, usize, Error> check: |text| numeric.call(text.clone()).map(drop) };
    let stack = middleware!(fn(&mut String) -> Piped = twice() => outer.as_code());

    let error = stack.call(&mut text()).unwrap_err();
    assert_eq!(error.pipe(), "check");
    let stage = error.into_error().unwrap();
    assert_eq!(stage.position(), Some(1));
    assert!(std::error::Error::source(&stage).unwrap().is::<ParseIntError>());
}

#[tokio::test(flavor = "multi_thread")]
async fn async_parts_nest_under_spawn() -> Outcome {
    let stack = middleware!(async fn(&mut String) = again() => pause).into_sub();
    let inner = pipeline! { async <String, usize, Error> stack: stack, inner: pausing() };
    let around = middleware!(async fn(&mut String) -> Piped = again() => inner.as_code());
    let whole = chain!(async fn(String) -> Result<String, PipelineError<Error>> =
        repeat(2), #[result = discard] around.call(&mut _).await?, Ok);
    assert_eq!(tokio::spawn(async move { whole(text()).await }).await??, "abab......");
    Ok(())
}

chain! {
    #[install(into = Text)]
    async fn paused(text: &mut String) = pause.await;
}

#[test]
fn an_async_chain_is_a_pipe_and_an_endpoint() -> Outcome {
    let mut context = text();
    block_on(pipeline! { async <String> paused }.call(&mut context))?;
    block_on(pipeline! { async <String> paused: _ }.load_from_package(&Text)?.call(&mut context))?;
    block_on(middleware!(async fn(&mut String) = again() => paused).call(&mut context));
    let value = chain!(async fn(&mut String) = pause.await);
    block_on(middleware!(async fn(&mut String) = again() => value).call(&mut context));
    let value = chain!(async fn(&mut String) = pause.await);
    block_on(pipeline! { async <String> value }.call(&mut context))?;
    assert_eq!(context, "ab.......");
    Ok(())
}

#[tokio::test(flavor = "multi_thread")]
async fn async_parts_are_deferred_installed_and_curried() -> Outcome {
    let piped = defer_sub!(async fn(&mut String) -> Piped = { pausing().as_code() });
    let stacked = defer_sub!(async fn(&mut String) -> Piped = {
        middleware!(async fn(&mut String) -> Piped = again() => piped.clone()).into_sub()
    });
    defer_sub!("Together::measure" as async fn(String, usize) -> Piped = {
        let stacked = stacked.clone();
        chain!(async fn(String, usize) -> Piped = repeat, stacked(&mut _).await)
    })?;
    let lib = Lib::package("Together");
    let curried = curry!(lib, "measure" as async fn(String, usize) -> Piped, text())?;
    assert_eq!(tokio::spawn(curried(2)).await??, Some(6));
    Ok(())
}
