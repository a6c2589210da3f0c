//! What a call costs, and where reading stops.

use allocation_counter::measure;
use sub_lib::{Args, install, package};

use super::{args, call};

package!(Limits);

#[install(into = Limits, invoke)]
fn three(word: &str, limit: usize, tag: Option<&str>) -> usize {
    word.len() + limit + tag.map_or(0, str::len)
}

#[install(into = Limits, invoke)]
fn any(value: serde_json::Value) -> usize {
    value.as_object().map_or(0, serde_json::Map::len)
}

fn keys(count: usize) -> String {
    let entries: Vec<_> = (0..count).map(|n| format!(r#""key{n}": 0"#)).collect();
    format!("{{{}}}", entries.join(","))
}

#[test]
fn reading_and_calling_allocate_twice() {
    let text = r#"{"word": "tea", "limit": 1, "tag": "a"}"#;
    assert_eq!(call(&Limits, "three", text).unwrap(), 5);
    let counted = measure(|| assert!(Limits.invoke("three", (), &args(text)).is_ok()));
    assert_eq!(counted.count_total, 2);
}

#[test]
fn memory_is_linear_in_the_number_of_keys() {
    let peak = |name, text: &str| measure(|| drop(call(&Limits, name, text))).bytes_max;
    let [few, many] = [10_000, 100_000].map(keys);
    assert!(peak("three", &many) < 20 * peak("three", &few));
    let message = call(&Limits, "three", &many).unwrap_err().to_string();
    assert!(
        message.contains("further unknown arguments: 99992") && message.len() < 1500,
        "{message}"
    );
    let [few, many] = [few, many].map(|keys| format!("[{keys}]"));
    assert!(peak("any", &many) < 20 * peak("any", &few));
    assert_eq!(call(&Limits, "any", &many).unwrap(), 100_000);
}

#[test]
fn reading_stops_at_too_many_arguments() {
    assert!(serde_json::from_str::<Args>(&keys(Args::MAX_ARGUMENTS)).is_ok());
    // The text is never closed, so the refusal must come before its end.
    let endless = format!("[{}", "0,".repeat(Args::MAX_ARGUMENTS + 1));
    for text in [keys(Args::MAX_ARGUMENTS + 1), endless] {
        let error = serde_json::from_str::<Args>(&text).unwrap_err();
        assert!(error.to_string().contains("250000"), "{error}");
    }
}

#[test]
fn reading_stops_at_too_deep_an_argument() {
    let nested = |depth: usize| format!("[{}{}]", "[".repeat(depth), "]".repeat(depth));
    assert_eq!(call(&Limits, "any", &nested(Args::MAX_NESTING)).unwrap(), 0);
    for depth in [Args::MAX_NESTING + 1, 1_000_000] {
        let error = serde_json::from_str::<Args>(&nested(depth)).unwrap_err();
        assert!(error.to_string().contains("nests more than 64 deep"), "{error}");
    }
}

#[test]
fn reading_stops_where_yaml_aliases_pass_the_budget() {
    let numbers = format!("x: &a [{}0]\ny: [{}*a]\n", "0,".repeat(3000), "*a,".repeat(3000));
    let text = format!("x: &a \"{}\\n\"\ny: [{}*a]\n", "x".repeat(100_000), "*a,".repeat(3000));
    for yaml in [numbers, text] {
        let counted = measure(|| {
            let error = serde_yaml::from_str::<Args>(&yaml).unwrap_err();
            assert!(error.to_string().contains("more than 32 MiB"), "{error}");
        });
        assert!(counted.bytes_max < 64 << 20, "{counted:?}");
    }
    let modest: Args = serde_yaml::from_str("x: &a [1, 2]\ny: [*a, *a]").unwrap();
    assert_eq!(modest, args(r#"{"x": [1, 2], "y": [[1, 2], [1, 2]]}"#));
}
