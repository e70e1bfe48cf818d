//! Keeps the layout of every crate: a few top-level modules, each of which imports only from those that `lib.rs`
//! declares before it. It lives here because this crate is the quickest to build.

#![cfg(test)]

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

const CRATES: [&str; 4] = ["domain", "store", "app", "server"];
const MOST_MODULES: usize = 16;

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The Rust files in a folder and below it, as paths from the workspace's root.
fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(workspace().join(folder)).unwrap();
    let paths = entries.map(|entry| folder.join(entry.unwrap().file_name()));
    let files =
        paths.flat_map(|path| if workspace().join(&path).is_dir() { sources(&path) } else { vec![path] });
    files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")).collect()
}

fn read(file: &Path) -> String {
    fs::read_to_string(workspace().join(file)).unwrap()
}

fn tokens(stream: TokenStream) -> Vec<TokenTree> {
    stream.into_iter().collect()
}

fn is(token: Option<&TokenTree>, text: &str) -> bool {
    token.is_some_and(|token| !matches!(token, TokenTree::Group(_)) && token.to_string() == text)
}

/// What follows `name::`, if the tokens start with that.
fn after_segment<'a>(tokens: &'a [TokenTree], name: &str) -> Option<&'a [TokenTree]> {
    (is(tokens.first(), name) && is(tokens.get(1), ":") && is(tokens.get(2), ":")).then(|| &tokens[3..])
}

/// The first segment of a path, or of each path in `{a::b, c}`.
fn first_segments(path: &[TokenTree]) -> Vec<String> {
    match path.first() {
        Some(TokenTree::Group(list)) => {
            tokens(list.stream()).split(|token| is(Some(token), ",")).flat_map(first_segments).collect()
        }
        name => Vec::from_iter(name.map(TokenTree::to_string)),
    }
}

/// The names at the root of a crate that some code refers to. `root` is `crate`, or the name of another crate.
/// `depth` is how many `super`s lead from the code to the root.
fn names_used(code: &[TokenTree], root: &str, depth: usize) -> Vec<String> {
    let mut names = Vec::new();
    for (index, token) in code.iter().enumerate() {
        let before = |distance: usize| code.get(index.wrapping_sub(distance));
        if let TokenTree::Group(group) = token {
            let is_module = group.delimiter() == Delimiter::Brace && is(before(2), "mod");
            names.extend(names_used(&tokens(group.stream()), root, depth + usize::from(is_module)));
        } else if !(is(before(1), ":") && is(before(2), ":")) {
            let through_parents = (0..depth).try_fold(&code[index..], |path, _| after_segment(path, "super"));
            let path = after_segment(&code[index..], root).or(through_parents.filter(|_| root == "crate"));
            names.extend(path.map(first_segments).unwrap_or_default());
        }
    }
    names
}

/// A crate's `lib.rs`.
struct Root {
    /// Lowest first.
    modules: Vec<String>,
    /// The module that each re-exported name comes from.
    exports: BTreeMap<String, String>,
}

impl Root {
    fn of(name: &str) -> Self {
        Self::parse(&read(&Path::new(name).join("src/lib.rs")))
    }

    fn parse(source: &str) -> Self {
        let mut root = Self { modules: Vec::new(), exports: BTreeMap::new() };
        for statement in tokens(source.parse().unwrap()).split(|token| is(Some(token), ";")) {
            let after =
                |word| Some(&statement[statement.iter().position(|token| is(Some(token), word))? + 1..]);
            root.modules.extend(after("mod").map(|rest| rest[0].to_string()));
            if let Some(path) = after("use") {
                root.add_exports(after_segment(path, "self").unwrap_or(path), None);
            }
        }
        root
    }

    fn add_exports(&mut self, path: &[TokenTree], module: Option<&str>) {
        let first =
            path.first().filter(|token| matches!(token, TokenTree::Ident(_))).map(TokenTree::to_string);
        let module = module.or(first.as_deref());
        match (path.last(), module) {
            (Some(TokenTree::Group(list)), _) => {
                let list = tokens(list.stream());
                list.split(|token| is(Some(token), ",")).for_each(|path| self.add_exports(path, module));
            }
            (Some(name), Some(module)) => drop(self.exports.insert(name.to_string(), module.into())),
            _ => {}
        }
    }

    /// The top-level module that a name at the root is, or comes from.
    fn module_of<'a>(&'a self, name: &'a str) -> &'a str {
        self.exports.get(name).map_or(name, String::as_str)
    }

    /// The modules declared after `module` that its code uses.
    fn upward_imports(&self, module: &str, source: &str, depth: usize) -> Vec<String> {
        let above: Vec<&String> = self.modules.iter().skip_while(|name| *name != module).skip(1).collect();
        // A module that kept its name passes on the old names of its items.
        let source = source.replace("pub use crate::compat::", "pub use ");
        let names = names_used(&tokens(source.parse().unwrap()), "crate", depth);
        let modules = names.iter().map(|name| self.module_of(name).to_owned());
        modules.filter(|used| above.contains(&used)).collect()
    }
}

#[test]
fn each_crate_has_few_top_level_modules() {
    for name in CRATES {
        let modules = Root::of(name).modules;
        assert!((1..=MOST_MODULES).contains(&modules.len()), "{name} has {modules:?}");
    }
}

#[test]
fn modules_import_only_from_those_declared_before_them() {
    let mut faults = Vec::new();
    for name in CRATES {
        let (root, folder) = (Root::of(name), Path::new(name).join("src"));
        for file in sources(&folder) {
            let path = file.strip_prefix(&folder).unwrap().with_extension("");
            let segments: Vec<&str> =
                path.iter().flat_map(|part| part.to_str()).filter(|part| *part != "mod").collect();
            for used in root.upward_imports(segments[0], &read(&file), segments.len()) {
                faults.push(format!("{} uses `{used}`", file.display()));
            }
        }
    }
    faults.dedup();
    assert!(faults.is_empty(), "these imports point upwards:\n{}", faults.join("\n"));
}

#[test]
fn an_upward_import_is_found_however_it_is_written() {
    let root = Root::parse("mod low; pub mod middle; mod high; pub use self::high::{inner::Top, Other};");
    for upward in [
        "use crate::high::Thing;",
        "use crate::{low, high::Thing};",
        "use crate::Top;",
        "use super::super::high;",
        "mod tests { use super::super::super::high; }",
        "fn page() { view! { <p>{crate::high::title()}</p> } }",
    ] {
        assert_eq!(root.upward_imports("middle", upward, 2), ["high"], "{upward}");
    }
    let allowed =
        "use crate::low::high; use super::high; /** crate::high */ const A: &str = \"crate::high\";";
    assert_eq!(root.upward_imports("middle", allowed, 2), [""; 0]);
}

#[test]
fn no_crate_uses_the_old_module_names_of_another() {
    let roots = CRATES.map(|name| (name, Root::of(name)));
    for file in
        ["store", "app", "server", "bench"].iter().flat_map(|name| sources(&Path::new(name).join("src")))
    {
        let code = tokens(read(&file).parse().unwrap());
        for (name, root) in roots.iter().filter(|_| !file.ends_with("compat.rs")) {
            for used in names_used(&code, name, 0) {
                assert_ne!(root.module_of(&used), "compat", "{} uses {name}::{used}", file.display());
            }
        }
    }
}

/// Their manifests say `test = false`, since compiling them a second time for unit tests takes over a minute.
#[test]
fn app_and_server_have_no_unit_tests_that_would_never_run() {
    for file in ["app/src", "server/src"].iter().flat_map(|folder| sources(Path::new(folder))) {
        let source = read(&file);
        assert!(
            !source.contains("test]") && !source.contains("cfg(test)"),
            "move {}'s tests to tests/",
            file.display()
        );
    }
}
