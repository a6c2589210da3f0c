//! The shapes that the Rust Reference allows a function, under `#[install]`.

#![allow(
    clippy::needless_lifetimes,
    clippy::extra_unused_lifetimes,
    clippy::boxed_local,
    clippy::toplevel_ref_arg
)]

use std::borrow::Cow;
use std::fmt::Display;
use std::panic::{Location, catch_unwind};
use std::pin::Pin;
use std::sync::Arc;

use futures::executor::block_on;
use sub_lib::{Error, Lib, Sub, install, package, run, sig, sub};

type Outcome = Result<(), Error>;

package!(Shapes);

#[test]
fn qualifiers() -> Outcome {
    #[install(into = Shapes)]
    const fn constant(n: u8) -> u8 {
        n + 1
    }
    #[install(into = Shapes)]
    extern "C" fn foreign(n: u8) -> u8 {
        n + 2
    }
    #[install(into = Shapes)]
    fn diverge() -> ! {
        panic!("as it should")
    }
    const AT_COMPILE_TIME: u8 = Shapes::constant(0);
    assert_eq!(run!(Shapes, "constant", AT_COMPILE_TIME => u8)?, 2);
    assert_eq!(run!(Shapes, "foreign", 1_u8 => u8)?, Shapes::foreign(1));
    assert!(catch_unwind(|| run!(Shapes, "diverge" as fn() -> !)).is_err());
    Ok(())
}

#[test]
fn patterns() -> Outcome {
    struct Point {
        x: u8,
    }
    #[install(into = Shapes)]
    fn patterns(
        (a, b): (u8, u8),
        Point { x }: Point,
        _: u8,
        &c: &u8,
        mut d: u8,
        ref e: u8,
        patterns: u8,
    ) -> u8 {
        d += e;
        a + b + x + c + d + patterns
    }
    let by_name = run!(Shapes, "patterns", (1_u8, 1_u8), Point { x: 1 }, 0_u8, &1_u8, 1_u8, 1_u8, 1_u8 => u8)?;
    assert_eq!((by_name, Shapes::patterns((1, 1), Point { x: 1 }, 0, &1, 1, 1, 1)), (7, 7));
    Ok(())
}

#[test]
fn lifetimes() -> Outcome {
    #[install(into = Shapes)]
    fn left<'a, 'b>(a: &'a str, _: &'b str) -> &'a str {
        a
    }
    #[install(into = Shapes)]
    fn longer<'a, 'b: 'a, 'c>(a: &'a str, b: &'b str, c: &'c str) -> &'a str
    where
        'c: 'b,
    {
        [a, b, c].into_iter().max_by_key(|text| text.len()).unwrap()
    }
    #[install(into = Shapes)]
    fn advance<'a, 'b: 'a>(cursor: &'a mut &'b str) -> &'b str {
        std::mem::take(cursor)
    }
    #[install(into = Shapes)]
    fn unbound<'a>() -> &'a str {
        "unbound"
    }
    #[install(into = Shapes)]
    #[allow(mismatched_lifetime_syntaxes)]
    fn hidden(text: &str) -> Cow<str> {
        text.into()
    }
    #[install(into = Shapes)]
    async fn waiting<'a, 'b>(a: &'a str, b: Cow<'b, str>) -> &'a str {
        &a[b.len()..]
    }
    let text = String::from("text");
    assert_eq!(run!(Shapes, "left" as for<'a> fn(&'a str, &str) -> &'a str, &text, "")?, "text");
    assert_eq!(
        run!(Shapes, "longer" as for<'a> fn(&'a str, &'a str, &'a str) -> &'a str, "", "", &text)?,
        "text"
    );
    assert_eq!(
        run!(Shapes, "advance" as for<'b> fn(&mut &'b str) -> &'b str, &mut text.as_str())?,
        "text"
    );
    assert_eq!(run!(Shapes, "unbound" => &'static str)?, "unbound");
    assert_eq!(run!(Shapes, "hidden" as fn(&str) -> Cow<'_, str>, &text)?, "text");
    assert_eq!(
        block_on(
            run!(Shapes, "waiting" as async fn(&str, Cow<'_, str>) -> &str, &text, "te".into())?
        ),
        "xt"
    );
    Ok(())
}

#[test]
fn generics() -> Outcome {
    #[install(into = Shapes, as = show_number, generics(i32))]
    #[install(into = Shapes, as = show_text, generics(str))]
    fn show<T: Display + ?Sized>(value: &T) -> String {
        value.to_string()
    }
    #[install(into = Shapes, generics(u8, 2))]
    fn fill<T: Copy, const N: usize>(value: T) -> [T; N] {
        [value; N]
    }
    #[install(into = Shapes, generics(std::collections::BTreeMap<u8, char>))]
    fn head<I>(items: I) -> Option<I::Item>
    where
        I: IntoIterator,
    {
        items.into_iter().next()
    }
    assert_eq!(run!(Shapes, "show_number", &1 => String)?, Shapes::show_text("1"));
    assert_eq!(run!(Shapes, "fill", 1_u8 => [u8; 2])?, [1, 1]);
    assert_eq!(Shapes::head([(1, 'a')].into()), Some((1, 'a')));
    assert_eq!(Shapes.has("fill").unwrap().prototype(), Some("fn(value: u8) -> [u8; 2]"));
    Ok(())
}

#[test]
fn unusual_types() -> Outcome {
    macro_rules! byte {
        () => {
            u8
        };
    }
    #[install(into = Shapes)]
    fn unusual(
        f: fn(&str) -> &str,
        g: &dyn Fn(&str) -> usize,
        n: byte!(),
    ) -> Box<dyn Display + Send> {
        Box::new(g(f(" ab ")) + usize::from(n))
    }
    #[install(into = Shapes)]
    #[expect(clippy::type_complexity, reason = "one signature inside another is the case")]
    async fn nested(text: &str, then: Sub<sig!(async fn(&str) -> usize)>) -> usize {
        then(text).await
    }
    #[install(into = Shapes)]
    fn not_send(n: std::rc::Rc<u8>) -> *const u8 {
        std::rc::Rc::as_ptr(&n)
    }
    let shown = run!(
        Shapes,
        "unusual" as fn(fn(&str) -> &str, &dyn Fn(&str) -> usize, u8) -> Box<dyn Display + Send>,
        str::trim,
        &str::len,
        1
    )?;
    assert_eq!(shown.to_string(), "3");
    assert_eq!(block_on(Shapes::nested("ab", sub!(async |text: &str| text.len()))), 2);
    assert!(!run!(Shapes, "not_send", std::rc::Rc::new(1_u8) => *const u8)?.is_null());
    Ok(())
}

#[test]
fn attributes_stack_in_any_order() -> Outcome {
    #[install(into = "Stacked", as = "a")]
    #[tracing::instrument]
    #[inline]
    #[cfg(test)]
    #[install(into = "Stacked", as = "b")]
    fn install_first(n: u8) -> u8 {
        n
    }
    #[cfg(test)]
    #[inline]
    #[tracing::instrument]
    #[install(into = "Stacked", as = "c")]
    async fn install_last(n: u8) -> u8 {
        n
    }
    #[install(into = "Stacked")]
    #[cfg(any())]
    fn absent() {}
    #[install(into = Shapes)]
    #[deprecated]
    #[must_use]
    #[track_caller]
    #[doc = concat!("Made", " up.")]
    fn caller() -> u32 {
        Location::caller().line()
    }
    assert_eq!(Lib::package("Stacked").names(), ["a", "b", "c"]);
    assert_eq!(block_on(run!(Lib::package("Stacked"), "c" as async fn(u8) -> u8, 1)?), 1);
    #[expect(deprecated)]
    let (called_at, here) = (Shapes::caller(), line!());
    assert_eq!((called_at, Shapes.has("caller").unwrap().doc()), (here, Some("Made up.")));
    Ok(())
}

#[test]
fn names_that_mean_something_else() -> Outcome {
    #[install(into = "Clashing")]
    fn drop() -> u8 {
        1
    }
    #[install(into = "Clashing")]
    fn test() -> u8 {
        2
    }
    #[install(into = "Clashing")]
    fn warn() -> u8 {
        3
    }
    #[install(into = "Clashing")]
    fn futures() -> u8 {
        4
    }
    #[install(into = "Clashing")]
    fn größe() -> u8 {
        5
    }
    #[install(into = "Clashing")]
    fn bench() -> u8 {
        6
    }
    #[install(into = "Clashing")]
    fn f16() -> u8 {
        7
    }
    let lib = Lib::package("Clashing");
    let results: Result<Vec<_>, _> = lib.names().iter().map(|name| run!(lib, name => u8)).collect();
    assert_eq!(results?, [6, 1, 7, 4, 5, 2, 3]);
    Ok(())
}

#[test]
fn inside_macro_rules() -> Outcome {
    macro_rules! constants {
        ($package:ty, $result:ty: $($name:ident as $alias:literal = $body:block),*) => {$(
            #[install(into = $package, as = $alias)]
            fn $name() -> $result $body
        )*};
    }
    constants!(Shapes, u8: one as "uno" = { 1 }, two as "dos" = { 2 });
    assert_eq!((Shapes::uno(), run!(Shapes, "dos" => u8)?), (1, 2));
    Ok(())
}

struct Cell<T>(T);

#[install(generics(u8))]
impl<T: Copy> Cell<T> {
    #[install(as = read)]
    fn boxed(self: Box<Self>) -> T {
        self.0
    }
    fn shared(self: Arc<Self>) -> T {
        self.0
    }
    fn pinned(self: Pin<&Self>, _: &str) -> &T {
        &self.get_ref().0
    }
}

struct Words<'a>(&'a str);

#[install]
impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<Self::Item> {
        let (word, rest) = self.0.split_once(' ')?;
        self.0 = rest;
        Some(word)
    }
}

#[install]
impl Words<'_> {
    #[install(as = remainder)]
    fn rest(&self) -> &str {
        self.0
    }
}

#[test]
fn receivers_and_impl_blocks() -> Outcome {
    let cells = Lib::of::<Cell<u8>>();
    assert_eq!(run!(cells, "read", Box::new(Cell(1_u8)) => u8)?, Box::new(Cell(1_u8)).read());
    assert_eq!(run!(cells, "shared", Arc::new(Cell(2_u8)) => u8)?, 2);
    assert_eq!(
        run!(
            cells,
            "pinned" as for<'a> fn(Pin<&'a Cell<u8>>, &str) -> &'a u8,
            Pin::new(&Cell(3)),
            ""
        )?,
        &3
    );

    let (lib, text) = (Lib::of::<Words>(), String::from("a b"));
    let mut words = Words(&text);
    assert_eq!(
        run!(lib, "next" as for<'a> fn(&mut Words<'a>) -> Option<&'a str>, &mut words)?,
        Some("a")
    );
    assert_eq!(
        run!(lib, "remainder" as for<'a> fn(&'a Words<'_>) -> &'a str, &words)?,
        words.remainder()
    );
    Ok(())
}
