//! The shape of the source that docs/architecture.md describes: imports run one way, and a name means one thing.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// A module may import only from the floors before its own.
const RUNTIME_FLOORS: &[&[&str]] = &[
    &["support"],
    &["error"],
    &["sub", "trace", "data"],
    &["library", "turn"],
    &["install", "invoke"],
    &["chain", "pipeline", "middleware", "defer"],
    &["quote"],
    &["tower", "rmcp3"],
    &["axum"],
    &["private", "manual"],
];

const MACRO_FLOORS: &[&[&str]] = &[
    &["syntax"],
    &["shared"],
    &["sub", "library", "install", "chain", "pipeline", "middleware", "defer", "quote"],
];

type ModulePath = Vec<String>;

/// Each module's code, without its comments and its tests.
struct Source(BTreeMap<ModulePath, String>);

impl Source {
    fn of(package: &str) -> Self {
        let mut source = Self(BTreeMap::new());
        source
            .read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(package).join("src"), &[]);
        source
    }

    fn read(&mut self, folder: &Path, parent: &[String]) {
        for file in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let name = file.file_stem().unwrap().to_str().unwrap();
            let mut module = parent.to_vec();
            module.extend((name != "mod" && name != "lib").then(|| name.to_owned()));
            if file.is_dir() && name != "tests" {
                self.read(&file, &module);
            } else if file.extension().is_some_and(|extension| extension == "rs") {
                let text = fs::read_to_string(&file).unwrap();
                let code = text.lines().take_while(|line| *line != "mod tests {");
                let code = code.filter(|line| !line.trim_start().starts_with("//"));
                self.0.insert(module, code.collect::<Vec<_>>().join("\n"));
            }
        }
    }

    /// The module and the next name of each path in `module` that starts with `crate::` or `super::`.
    fn imports(&self, module: &ModulePath) -> Vec<(ModulePath, Option<String>)> {
        let code = &self.0[module];
        let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
        // `$crate::` is part of what a macro writes for its user.
        let starts = starts.filter(|&(at, _)| !code[..at].ends_with(['$', ':']));
        let resolve = |path: Vec<&str>| {
            let mut reached = module.clone();
            for name in path {
                match name {
                    "crate" => reached.clear(),
                    "super" => drop(reached.pop()),
                    "self" => {}
                    _ if self.0.contains_key(&[&reached[..], &[name.to_owned()]].concat()) => {
                        reached.push(name.to_owned());
                    }
                    _ => return (reached, Some(name.to_owned())),
                }
            }
            (reached, None)
        };
        starts.flat_map(|(at, _)| paths(&mut &code[at..])).map(resolve).collect()
    }

    /// The types and traits that a module declares at its top level.
    fn declared(&self, module: &ModulePath) -> BTreeSet<&str> {
        let lines = self.0[module].lines().filter(|line| !line.starts_with(' '));
        lines.flat_map(|line| declared_in(line, &["struct", "enum", "trait", "type"])).collect()
    }
}

fn declared_in<'a>(line: &'a str, keywords: &[&str]) -> Vec<&'a str> {
    let words: Vec<_> = line.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    words
        .windows(2)
        .filter(|pair| keywords.contains(&pair[0]))
        .map(|pair| pair[1])
        .take(1)
        .collect()
}

/// Reads `a::{b, c::d}` from the start of `text`, as the paths `a::b` and `a::c::d`.
fn paths<'a>(text: &mut &'a str) -> Vec<Vec<&'a str>> {
    if let Some(mut list) = text.strip_prefix('{') {
        let mut all = Vec::new();
        while !list.trim_start().starts_with('}') {
            list = list.trim_start();
            all.extend(paths(&mut list));
            list = list[list.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        *text = &list.trim_start()[1..];
        return all;
    }
    let name;
    (name, *text) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap());
    let Some(rest) = text.strip_prefix("::") else { return vec![vec![name]] };
    *text = rest;
    paths(text).into_iter().map(|path| [vec![name], path].concat()).collect()
}

fn for_both_crates(check: impl Fn(&Source, &[&[&str]]) -> Vec<String>) {
    let mut faults = check(&Source::of("sub-lib"), RUNTIME_FLOORS);
    faults.extend(check(&Source::of("sub-lib-macros"), MACRO_FLOORS));
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn a_module_imports_only_from_lower_floors() {
    for_both_crates(|source, floors| {
        let floor = |name: &str| {
            let found = floors.iter().position(|floor| floor.contains(&name));
            found
                .unwrap_or_else(|| panic!("give `{name}` a floor here and in docs/architecture.md"))
        };
        let mut faults = Vec::new();
        for module in source.0.keys().filter(|module| !module.is_empty()) {
            for (target, _) in source.imports(module) {
                if target
                    .first()
                    .is_some_and(|top| *top != module[0] && floor(top) >= floor(&module[0]))
                {
                    faults.push(format!("{} imports {}", module.join("::"), target.join("::")));
                }
            }
        }
        faults
    });
}

/// An import through the crate's root or the module's own `mod.rs` would hide a cycle from the other tests.
#[test]
fn an_import_names_the_module_that_owns_the_item() {
    for_both_crates(|source, _| {
        let mut faults = Vec::new();
        for module in source.0.keys().filter(|module| !module.is_empty()) {
            for (target, item) in source.imports(module) {
                let keywords = ["struct", "enum", "trait", "type", "fn", "const"];
                let mut own =
                    source.0[&target].lines().flat_map(|line| declared_in(line, &keywords));
                if let Some(item) = item
                    && module.starts_with(&target)
                    && !own.any(|name| name == item)
                {
                    faults.push(format!(
                        "{} imports `{item}` through a re-export",
                        module.join("::")
                    ));
                }
            }
        }
        faults
    });
}

#[test]
fn the_files_and_folders_of_a_module_form_no_cycle() {
    for_both_crates(|source, _| {
        // An import is an edge between the two siblings at which the paths part.
        let mut edges = BTreeSet::new();
        for module in source.0.keys() {
            for (target, _) in source.imports(module) {
                if let Some(depth) = module.iter().zip(&target).position(|(a, b)| a != b) {
                    edges.insert((module[..=depth].join("::"), target[..=depth].join("::")));
                }
            }
        }
        // Only an edge with one before it and one after it can be part of a cycle.
        loop {
            let (before, (froms, tos)): (_, (BTreeSet<_>, BTreeSet<_>)) =
                (edges.len(), edges.iter().cloned().unzip());
            edges.retain(|(from, to)| tos.contains(from) && froms.contains(to));
            if edges.len() == before {
                return edges.iter().map(|(from, to)| format!("{from} -> {to}")).collect();
            }
        }
    });
}

#[test]
fn no_two_types_or_traits_share_a_name() {
    for_both_crates(|source, _| {
        let mut owners = BTreeMap::<_, Vec<_>>::new();
        for module in source.0.keys() {
            for name in source.declared(module) {
                owners.entry(name).or_default().push(module.join("::"));
            }
        }
        owners.retain(|_, modules| modules.len() > 1);
        owners.iter().map(|(name, modules)| format!("`{name}` is in {modules:?}")).collect()
    });
}
