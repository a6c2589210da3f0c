//! Times debug builds of generated crates, and reports the memory of an installed sub.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// The builds of a comparison take turns this often, and the fastest of each counts: a busy machine only
/// ever adds time.
const ROUNDS: usize = 5;

fn main() {
    println!("| Build | Seconds | Beside | Seconds | Ratio | Target |\n|---|---|---|---|---|---|");
    cold_builds();
    installs();
    invocable();
    mcp_servers();
    memory();
}

fn row(ours: &str, our_time: f64, theirs: &str, their_time: f64, target: &str) {
    println!(
        "| {ours} | {our_time:.2} | {theirs} | {their_time:.2} | {:.2} | {target} |",
        our_time / their_time
    );
}

fn sub_lib(features: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../sub-lib");
    format!("sub-lib = {{ path = {path:?}, features = [{features}] }}")
}

fn cold_builds() {
    let ours = Crate::new("cold-sub-lib", &sub_lib(""));
    ours.write(
        r#"#[sub_lib::install(into = "Math")] fn add(a: i32, b: i32) -> i32 { a + b }
        fn main() { println!("{:?}", sub_lib::run!(sub_lib::Lib::package("Math"), "add", 1, 2 => i32)); }"#,
    );
    let theirs =
        Crate::new("cold-bevy", r#"bevy_reflect = { version = "0.20", features = ["functions"] }"#);
    theirs.write(
        r#"use bevy_reflect::func::{ArgList, FunctionRegistry};
        fn add(a: i32, b: i32) -> i32 { a + b }
        fn main() {
            let mut registry = FunctionRegistry::default();
            registry.register_with_name("add", add).unwrap();
            println!("{:?}", registry.call("add", ArgList::new().with_owned(1).with_owned(2)));
        }"#,
    );
    let name = |what: &str, user: &Crate| format!("{what} ({} crates)", user.crates());
    let (our_name, their_name) =
        (name("Cold, a small user crate", &ours), name("with bevy_reflect", &theirs));
    let [ours, theirs] = fastest([ours.cold(), theirs.cold()]);
    row(&our_name, ours, &their_name, theirs, "0.65, 20 crates");
}

/// A crate of `count` functions, each put through `register`.
fn functions(count: usize, register: impl Fn(usize, &str) -> String, rest: &str) -> String {
    let function = |n| register(n, &format!("fn step{n}(n: u64) -> u64 {{ n ^ {n} }}"));
    (0..count).map(function).chain([rest.to_owned()]).collect::<Vec<_>>().join("\n")
}

fn installed(count: usize, into: &str, rest: &str) -> String {
    functions(count, |_, function| format!("#[sub_lib::install(into = {into})] {function}"), rest)
}

fn installs() {
    let bare = Crate::new("submits", r#"inventory = "=0.3.25""#);
    let bare = bare.warm(&functions(
        1_000,
        |n, function| format!("{function} inventory::submit! {{ Entry(\"step{n}\", step{n}) }}"),
        r#"struct Entry(&'static str, fn(u64) -> u64);
        inventory::collect!(Entry);
        fn main() { inventory::iter::<Entry>().for_each(|entry| println!("{} {}", entry.0, (entry.1)(1))); }"#,
    ));
    let main = r#"sub_lib::package!(Many); fn main() { println!("{:?}", sub_lib::packages()); }"#;
    let installs = |name, features, count, into| {
        Crate::new(name, &sub_lib(features)).warm(&installed(count, into, main))
    };
    let [bare, thousand, serde, package, ten_thousand] = fastest([
        bare,
        installs("installs", "", 1_000, r#""Many""#),
        installs("installs-serde", r#""serde""#, 1_000, r#""Many""#),
        installs("installs-package", "", 1_000, "Many"),
        installs("installs-many", "", 10_000, r#""Many""#),
    ]);
    let beside = "1,000 `inventory::submit!`s";
    row("1,000 `#[install]`s", thousand, beside, bare, "3");
    row("the same with `serde` on", serde, beside, bare, "");
    row("the same into a `package!`", package, beside, bare, "");
    row("10,000 `#[install]`s", ten_thousand, "1,000", thousand, "12");
}

fn invocable() {
    const COUNT: usize = 200;
    let function = |n| {
        format!(
            "fn f{n}(word: &str, limit: u32, tag: Option<String>) -> usize {{ word.len() + limit as usize + tag.map_or({n}, |tag| tag.len()) }}"
        )
    };
    let each = |text: &dyn Fn(usize) -> String| (0..COUNT).map(text).collect::<Vec<_>>().join("\n");
    let json = "serde_json = \"1\"";
    let ours = Crate::new("invoke", &format!("{}\n{json}", sub_lib(r#""invoke""#))).warm(&format!(
        r#"{}
        fn main() {{
            let [name, text] = [1, 2].map(|at| std::env::args().nth(at).unwrap());
            let args = serde_json::from_str(&text).unwrap();
            println!("{{:?}}", serde_json::to_string(&sub_lib::Lib::package("Many").invoke(&name, (), &args).unwrap()));
        }}"#,
        each(&|n| format!(r#"#[sub_lib::install(into = "Many", invoke)] {}"#, function(n))),
    ));
    let theirs = Crate::new("derived", &format!("serde = {{ version = \"1\", features = [\"derive\"] }}\n{json}")).warm(&format!(
        r#"{}
        fn main() {{
            let [name, text] = [1, 2].map(|at| std::env::args().nth(at).unwrap());
            println!("{{:?}}", match name.as_str() {{ {} _ => panic!() }});
        }}"#,
        each(&|n| format!("#[derive(serde::Deserialize)] struct A{n}<'a> {{ word: &'a str, limit: u32, tag: Option<String> }} {}", function(n))),
        each(&|n| format!(r#""f{n}" => {{ let a: A{n} = serde_json::from_str(&text).unwrap(); serde_json::to_string(&f{n}(a.word, a.limit, a.tag)) }}"#)),
    ));
    let [ours, theirs] = fastest([ours, theirs]);
    row("200 functions with `invoke`", ours, "200 derived structs and a `match`", theirs, "0.5");
}

fn mcp_servers() {
    let each = |text: &dyn Fn(usize) -> String| (0..50).map(text).collect::<Vec<_>>().join("\n");
    let body = |n| format!("{{ format!(\"{n} {{word}} {{limit}} {{tag:?}}\") }}");
    let dependencies = r#"rmcp = { version = "3.16", default-features = false, features = ["macros", "server", "transport-io"] }
        tokio = { version = "1", features = ["macros", "rt"] }
        serde = { version = "1", features = ["derive"] }
        schemars = "1""#;
    let main = r#"struct Server;
        impl rmcp::ServerHandler for Server {}
        #[tokio::main(flavor = "current_thread")]
        async fn main() {
            rmcp::ServiceExt::serve(Server, rmcp::transport::stdio()).await.unwrap().waiting().await.unwrap();
        }"#;
    let served =
        |handler: &str| main.replace("impl rmcp", &format!("#[rmcp::{handler}] impl rmcp"));
    let ours = Crate::new("mcp", &format!("{}\n{dependencies}", sub_lib(r#""rmcp3""#))).warm(&format!(
        "#[sub_lib::install(schema)] impl Server {{ {} }} {}",
        each(&|n| format!("/** Finds. */ fn f{n}(&self, word: &str, limit: u32, tag: Option<String>) -> String {}", body(n))),
        served("tool_handler(router = sub_lib::rmcp3::router::<Self>(&sub_lib::Lib::of::<Self>()))"),
    ));
    let theirs = Crate::new("mcp-tools", dependencies).warm(&format!(
        "use rmcp::handler::server::wrapper::Parameters; {} #[rmcp::tool_router] impl Server {{ {} }} {}",
        each(&|n| format!("#[derive(serde::Deserialize, schemars::JsonSchema)] struct A{n} {{ word: String, limit: u32, tag: Option<String> }}")),
        each(&|n| format!("/** Finds. */ #[rmcp::tool] fn f{n}(&self, Parameters(A{n} {{ word, limit, tag }}): Parameters<A{n}>) -> String {}", body(n))),
        served("tool_handler"),
    ));
    let [ours, theirs] = fastest([ours, theirs]);
    row("An MCP server with 50 tools", ours, "with rmcp's `#[tool]`s", theirs, "0.75");
}

fn memory() {
    let main = r#"
        use sub_lib::{Lib, __private as private};
        fn heap(work: impl FnOnce()) -> i64 { allocation_counter::measure(work).bytes_current / 1_000 }
        fn main() {
            let records = size_of::<private::install::Install>() + size_of::<private::sub::LinkedSub<dyn Fn()>>();
            let (index, table) = (heap(|| drop(sub_lib::packages())), heap(|| drop(Lib::package("Many"))));
            let called = heap(|| drop(sub_lib::run!(Lib::package("Many"), "step1", 1_u64 => u64)));
            let lib = Lib::new();
            let made = heap(|| (0..1_000_u64).for_each(|key| {
                lib.install(format!("f{key}"), sub_lib::sub!(|n: u64| n ^ key)).unwrap();
            }));
            println!("\nA `Sub` is {} bytes. For each of 1,000 subs, in bytes:", size_of::<sub_lib::Sub<dyn Fn()>>());
            println!("`#[install]`: {records} of static records, {index} of index, {table} of table once its package is used, {called} more once it is called by name");
            println!("`Lib::install` of a closure that captures 8 bytes: {made} of heap");
        }"#;
    let user = Crate::new("memory", &format!("{}\nallocation-counter = \"0.8\"", sub_lib("")));
    user.write(&installed(1_000, r#""Many""#, main));
    print!("{}", user.cargo(&["run"]));
}

struct Crate(PathBuf);

impl Crate {
    fn new(name: &str, dependencies: &str) -> Self {
        let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(directory.join("src")).unwrap();
        let manifest = format!(
            "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependencies}\n"
        );
        fs::write(directory.join("Cargo.toml"), manifest).unwrap();
        Self(directory)
    }

    fn write(&self, source: &str) {
        fs::write(self.0.join("src/main.rs"), source).unwrap();
    }

    fn cargo(&self, arguments: &[&str]) -> String {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).current_dir(&self.0).env("CARGO_TARGET_DIR", self.0.join("target"));
        let output = cargo.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    /// How many crates a build compiles, this one included.
    fn crates(&self) -> usize {
        let tree = self.cargo(&["tree", "--edges", "normal,build", "--prefix", "none"]);
        tree.lines()
            .map(|line| line.trim_end_matches(" (*)"))
            .collect::<std::collections::BTreeSet<_>>()
            .len()
    }

    /// A build with all dependencies.
    fn cold(self) -> Build {
        // Cargo builds a published crate without incremental state, and sub-lib is here by path.
        let manifest = self.0.join("Cargo.toml");
        let profile = "[profile.dev.package.\"*\"]\nincremental = false\n";
        fs::write(&manifest, fs::read_to_string(&manifest).unwrap() + profile).unwrap();
        self.cargo(&["fetch"]);
        Build { user: self, clean: &["clean"] }
    }

    /// A build of `source` from nothing, with the dependencies already built.
    fn warm(self, source: &str) -> Build {
        self.write("fn main() {}");
        self.cargo(&["build"]);
        self.write(source);
        Build { user: self, clean: &["clean", "--package", "user"] }
    }
}

struct Build {
    user: Crate,
    /// The cargo command that undoes it.
    clean: &'static [&'static str],
}

/// The seconds that each build takes.
fn fastest<const N: usize>(builds: [Build; N]) -> [f64; N] {
    let mut seconds = [f64::INFINITY; N];
    for _ in 0..ROUNDS {
        for (Build { user, clean }, best) in builds.iter().zip(&mut seconds) {
            user.cargo(clean);
            let start = Instant::now();
            user.cargo(&["build"]);
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    seconds
}
