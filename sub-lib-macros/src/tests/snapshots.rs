//! What each macro writes for a small input. `SNAPSHOTS=overwrite` rewrites the files.

use std::path::Path;
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::quote;

use super::inputs::MACROS;
use super::{Entry, Macro};

/// Examples of options and forms that change most of a macro's output, each with the name of its file.
const VARIANTS: &[(&str, Macro)] = &[
    #[cfg(feature = "axum")]
    (
        "layer_axum",
        Macro {
            name: "layer",
            entry: Entry::Attribute(crate::entry::layer),
            example: "(axum) async fn auth(State(app): State<App>, request: Request, next: Next) -> Reply { check(app, next.run(request).await) }",
            rich: &[],
        },
    ),
    (
        "pipeline_item",
        Macro {
            name: "pipeline",
            entry: Entry::FunctionLike(crate::entry::pipeline),
            example: "fn checkout(order: &mut Order) -> Outcome = validate, price: |order| order.total = 3;",
            rich: &[],
        },
    ),
];

/// The output as a file: items as they are, and anything else inside an item that can hold it.
fn as_file(output: &TokenStream) -> syn::File {
    [quote!(#output), quote!(fn expansion() { #output }), quote!(type Expansion = #output;)]
        .into_iter()
        .find_map(|file| syn::parse2(file).ok())
        .unwrap_or_else(|| panic!("this is not Rust: {output}"))
}

/// Hides the hashes that end generated names, since they may change with the compiler's version.
fn mask_hashes(code: &str) -> String {
    let is_hash = |word: &str| word.len() >= 6 && word.bytes().all(|byte| byte.is_ascii_hexdigit());
    code.split_inclusive(|c: char| !c.is_ascii_alphanumeric())
        .map(|piece| {
            let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
            if is_hash(word) { piece.replacen(word, "HASH", 1) } else { piece.to_owned() }
        })
        .collect()
}

fn snapshot(tested: &Macro) -> String {
    let Macro { name, example, .. } = tested;
    let call = match (tested.entry, example.split_once(") ")) {
        (Entry::Attribute(_), Some((options, item))) => format!("#[{name}{options})] {item}"),
        _ => format!("{name}! {{ {example} }}"),
    };
    let output = tested.expand(example.parse().unwrap()).to_string();
    let code = prettyplease::unparse(&as_file(&mask_hashes(&output).parse().unwrap()));
    format!("// {call}\n\n{code}")
}

#[test]
fn each_macro_writes_what_its_snapshot_shows() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/tests/snapshots");
    let overwrite = env::var_os("SNAPSHOTS").is_some_and(|mode| mode == "overwrite");
    let mut changed = Vec::new();
    let plain = MACROS.iter().map(|tested| (tested.name, tested));
    for (file, tested) in plain.chain(VARIANTS.iter().map(|(file, tested)| (*file, tested))) {
        let (path, actual) = (folder.join(format!("{file}.rs")), snapshot(tested));
        if overwrite {
            fs::write(&path, &actual).unwrap();
        }
        if !fs::read_to_string(&path).is_ok_and(|stored| stored.lines().eq(actual.lines())) {
            println!("{actual}");
            changed.push(file);
        }
    }
    assert!(
        changed.is_empty(),
        "{changed:?} changed; run with SNAPSHOTS=overwrite and read the diff"
    );
}
