//! Names from constants, and packages that demand a `meta`.

use sub_lib::{ErrorKind, Lib, install, package, run, sub};

#[derive(Debug, PartialEq)]
enum Category {
    Style,
    Speed,
}

package!(Lints: fn(&str) -> bool, meta = Category);
package!(Weighted, meta = &[u8],);

const BLANK: &str = "no-blank";

#[install(into = Lints, as = self::BLANK, meta = Category::Style)]
fn blank(line: &str) -> bool {
    line.is_empty()
}

struct Rules;

#[install(into = Lints, meta = Category::Speed)]
impl Rules {
    #[install(as = Self::LONG)]
    fn long(line: &str) -> bool {
        line.len() > 3
    }

    #[install(meta = "of another type")]
    fn tab(line: &str) -> bool {
        line.contains('\t')
    }

    const LONG: &str = "too-long";
}

#[install(into = Lints, meta = "of another type")]
impl Rules {
    #[install(meta = Category::Style)]
    fn upper(line: &str) -> bool {
        line.starts_with(char::is_uppercase)
    }
}

#[test]
fn each_sub_comes_with_its_meta() {
    let lints = Lints.subs_with_meta::<Category>().unwrap();
    let found: Vec<_> =
        lints.iter().map(|(name, category, lint)| (&**name, *category, lint(""))).collect();
    let (style, speed) = (&Category::Style, &Category::Speed);
    assert_eq!(
        found,
        [
            ("no-blank", style, true),
            ("tab", speed, false),
            ("too-long", speed, false),
            ("upper", style, false)
        ]
    );
}

#[test]
fn a_sub_from_run_time_needs_its_meta_too() {
    let own = Lints.fork();
    for name in ["a", "b"] {
        own.install(name, sub!(|_line: &str| true)).unwrap();
    }
    let error = own.subs_with_meta::<Category>().unwrap_err();
    let faults: Vec<_> = error.errors().iter().map(|fault| (fault.kind(), fault.name())).collect();
    assert_eq!(faults, [(ErrorKind::MissingMeta, Some("a")), (ErrorKind::MissingMeta, Some("b"))]);

    own.remove("b");
    own.reinstall("a", sub!(|_line: &str| true).set_meta(&Category::Speed));
    assert_eq!(own.subs_with_meta::<Category>().unwrap()[0].1, &Category::Speed);
}

#[install(into = Weighted, as = BLANK, meta = &[1, 2])]
fn weighted() {}

#[test]
fn a_meta_gets_the_demanded_type_and_one_word_is_its_own_text() {
    let (name, weights, _) = &Weighted.subs_with_meta::<&[u8]>().unwrap()[0];
    assert_eq!((&**name, **weights), ("BLANK", &[1, 2][..]));
}

package!(Timed, meta = Option<u64>);

#[install(into = Timed, meta = Some(30))]
impl Rules {
    #[install(meta = Some(60))]
    fn a_slow() {}

    #[install(meta = None)]
    fn b_endless() {}

    #[install(meta = "of another type")]
    fn c_tagged() {}
}

#[test]
fn the_values_of_a_block_and_of_its_method_both_get_the_demanded_type() {
    let timed = Timed.subs_with_meta::<Option<u64>>().unwrap();
    assert!(timed.iter().map(|(_, seconds, _)| **seconds).eq([Some(60), None, Some(30)]));
}

trait Named {
    const NAME: &str;
}

impl Named for u8 {
    const NAME: &str = "byte";
}

impl Named for u32 {
    const NAME: &str = "word";
}

#[install(into = "Sizes", as = T::NAME, generics(u8))]
#[install(into = "Sizes", as = <u32 as Named>::NAME, generics(u32))]
#[install(into = "Clash", as = T::NAME, generics(u8))]
#[install(into = "Clash", as = byte, generics(u32))]
fn size<T: Named>() -> usize {
    size_of::<T>()
}

#[test]
fn a_constant_may_belong_to_a_type_and_may_clash() {
    let sizes = Lib::package("Sizes");
    assert_eq!(["byte", "word"].map(|name| run!(sizes, name => usize).unwrap()), [1, 4]);
    assert_eq!(
        run!(Lib::package("Clash"), "byte" => usize).unwrap_err().kind(),
        ErrorKind::Conflict
    );
}
