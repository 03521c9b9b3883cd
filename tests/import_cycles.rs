//! No source file of a crate imports itself by way of others.
//!
//! A file imports the one that defines an item which it names, through any number of re-exports. To declare a module
//! or to re-export its items is not to import it. A child is a part of its parent, and may use the items of the modules
//! above it freely, but for the crate's root. All else counts, a parent's use of its children too.
//! Unit tests do not count, and neither does a call of a method, as only the compiler knows where that is defined.

mod tokens;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::Path;

use tokens::{Tokens, is_name, without_unit_tests};

/// As in `["crate", "guard", "Expr"]`.
type ItemPath = Vec<String>;

#[derive(Default)]
struct Module {
    file: String,
    /// What `use` brings into scope, by its name here.
    bindings: BTreeMap<String, ItemPath>,
    mentions: BTreeSet<ItemPath>,
}

impl Module {
    fn new(file: &str, text: &str) -> Self {
        let mut module = Self { file: file.to_owned(), ..Self::default() };
        let tokens = without_unit_tests(tokens::of(text));
        let mut rest = tokens.as_slice();
        let mut previous = "";
        while let [token, after @ ..] = rest {
            rest = match *token {
                "use" if after.first() != Some(&"<") => {
                    module.use_tree(after, Vec::new(), matches!(previous, "pub" | ")"))
                }
                _ if is_name(token) && !matches!(previous, "." | "mod" | "fn") => {
                    let (path, after) = path_at(rest);
                    module.mentions.insert(path);
                    after
                }
                _ => after,
            };
            previous = token;
        }
        module
    }

    fn use_tree<'a>(&mut self, tokens: Tokens<'a>, mut path: ItemPath, is_re_export: bool) -> Tokens<'a> {
        let (names, rest) = path_at(tokens);
        path.extend(names.into_iter().filter(|name| name != "self"));
        let (name, rest) = match rest {
            ["::", "{", rest @ ..] | ["{", rest @ ..] => {
                let mut rest = rest;
                while rest[0] != "}" {
                    rest = self.use_tree(rest, path.clone(), is_re_export);
                    rest = rest.strip_prefix(&[","]).unwrap_or(rest);
                }
                return &rest[1..];
            }
            ["::", "*", rest @ ..] => {
                path.push("*".to_owned());
                ("*".to_owned(), rest)
            }
            ["as", alias, rest @ ..] => ((*alias).to_owned(), rest),
            _ => (path.last().unwrap().clone(), rest),
        };
        // What a glob passes on cannot be followed, so it counts as imported.
        if !is_re_export || name == "*" {
            self.mentions.insert(path.clone());
        }
        if name != "*" {
            self.bindings.insert(name, path);
        }
        rest
    }
}

/// The `a::b::c` that the tokens start with, and those after it.
fn path_at(mut tokens: Tokens<'_>) -> (ItemPath, Tokens<'_>) {
    let mut path = Vec::new();
    while let [name, rest @ ..] = tokens
        && is_name(name)
    {
        path.push((*name).to_owned());
        match rest {
            ["::", next, ..] if is_name(next) => tokens = &rest[1..],
            _ => return (path, rest),
        }
    }
    (path, tokens)
}

/// The modules of one crate, by their paths from its root.
struct Crate(BTreeMap<ItemPath, Module>);

impl Crate {
    /// Files are named from `src`.
    fn new<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let modules = files.into_iter().map(|(file, text)| {
            let names = file.trim_end_matches(".rs").split('/').filter(|name| !["lib", "main", "mod"].contains(name));
            (names.map(str::to_owned).collect(), Module::new(file, text))
        });
        Self(modules.collect())
    }

    /// The file that defines an item, as `module` names it; `None` for a module.
    fn definition(&self, module: &[String], path: &[String]) -> Option<&str> {
        let (name, rest) = path.split_first()?;
        let (here, child) = (self.0.get(module)?, [module, std::slice::from_ref(name)].concat());
        let is_child = self.0.contains_key(&child);
        match (name.as_str(), here.bindings.get(name)) {
            ("crate", _) => self.definition(&[], rest),
            ("self", _) => self.definition(module, rest),
            ("super", _) => self.definition(module.split_last()?.1, rest),
            // A function may have the name of its module, or of its crate.
            (_, Some(bound)) if rest.is_empty() && is_child || !is_child && bound[0] != *name => {
                self.definition(module, &[bound, rest].concat())
            }
            _ if is_child => self.definition(&child, rest),
            _ => Some(&here.file),
        }
    }

    fn imports(&self) -> BTreeMap<&str, BTreeSet<&str>> {
        let imports = self.0.iter().map(|(path, module)| {
            let files = module.mentions.iter().filter_map(|item| self.definition(path, item));
            let above = (1..path.len()).filter_map(|depth| self.0.get(&path[..depth]));
            let own: Vec<&str> = above.chain([module]).map(|module| module.file.as_str()).collect();
            (module.file.as_str(), files.filter(|file| !own.contains(file)).collect())
        });
        imports.collect()
    }

    /// For each file on a cycle, the files of its shortest one.
    fn cycles(&self) -> BTreeSet<Vec<&str>> {
        let imports = self.imports();
        imports.keys().filter_map(|file| shortest_cycle(&imports, file)).collect()
    }
}

/// In the order of import, from the first in the alphabet.
fn shortest_cycle<'a>(imports: &BTreeMap<&str, BTreeSet<&'a str>>, start: &'a str) -> Option<Vec<&'a str>> {
    let (mut chains, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(mut chain) = chains.pop_front() {
        let next = &imports[chain[chain.len() - 1]];
        if next.contains(start) {
            let first = (0..chain.len()).min_by_key(|index| chain[*index])?;
            chain.rotate_left(first);
            return Some(chain);
        }
        chains.extend(next.iter().filter(|file| seen.insert(**file)).map(|file| [&chain[..], &[*file]].concat()));
    }
    None
}

fn sources(folder: &Path, prefix: &str) -> Vec<(String, String)> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap());
    let files = entries.flat_map(|entry| match format!("{prefix}{}", entry.file_name().display()) {
        name if entry.path().is_dir() => sources(&entry.path(), &format!("{name}/")),
        name if name.ends_with(".rs") => vec![(name, fs::read_to_string(entry.path()).unwrap())],
        _ => Vec::new(),
    });
    files.collect()
}

#[test]
fn no_crate_has_a_cycle() {
    let mut found = Vec::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap() {
        let folder = entry.unwrap().path();
        let mut files = sources(&folder.join("src"), "");
        // A program beside a library is a crate of its own.
        files.retain(|(name, _)| name != "main.rs" || !folder.join("src/lib.rs").exists());
        let modules = Crate::new(files.iter().map(|(name, text)| (name.as_str(), text.as_str())));
        let name = folder.file_name().unwrap().display();
        found.extend(modules.cycles().iter().map(|cycle| format!("{name}: {} -> {}", cycle.join(" -> "), cycle[0])));
    }
    found.sort();
    assert!(found.is_empty(), "these files import one another:\n{}", found.join("\n"));
}

/// In a crate whose `b.rs` imports `a.rs`, which has this text.
fn cycles_with(text: &str) -> Vec<String> {
    let modules = Crate::new([
        ("lib.rs", "mod a; mod b; mod c; pub use b::{B, b}; pub use c::C as Renamed;"),
        ("a.rs", text),
        ("a/child.rs", "use super::A; pub struct Child(crate::B);"),
        ("a/inner.rs", "use super::A; pub struct Inner;"),
        ("b.rs", "use crate::a::A; pub struct B; pub fn b() {}"),
        ("c/mod.rs", "pub struct C(crate::B);"),
    ]);
    modules.cycles().iter().map(|cycle| cycle.join(" ")).collect()
}

#[test]
fn a_cycle_is_found_however_it_is_written() {
    for text in [
        "use crate::b::B;",
        "use crate::B;",
        "use crate::b;",
        "use crate::b::*;",
        "use super::{b::{B as _}, c,};",
        "use crate::b::{self as other}; fn f() { other::b() }",
        "fn f<'a>(_: &'a str) { let _ = ('\"', crate::b::b(), '\"'); }",
        "#[cfg(test)] mod tests { fn f() {} } use crate::B;",
    ] {
        assert_eq!(cycles_with(text), ["a.rs b.rs"], "{text}");
    }
    assert!(cycles_with("use crate::Renamed;").contains(&"a.rs c/mod.rs b.rs".to_owned()));
    assert_eq!(cycles_with("mod child; pub use child::Child; pub struct A(Child);"), ["a.rs a/child.rs b.rs"]);
}

#[test]
fn what_is_no_import_makes_no_cycle() {
    for text in [
        "mod child; pub use child::Child; pub struct A;",
        "mod inner; pub struct A(inner::Inner);",
        "/// Not [`crate::B`].\n/* crate::B */ pub struct A;",
        r##"const TEXTS: [&str; 2] = ["\" crate::B", r#"" crate::B "#];"##,
        "#[cfg(test)] mod tests { fn f() {} use crate::B; }",
        "use other_crate::b::B;",
    ] {
        assert_eq!(cycles_with(text), [""; 0], "{text}");
    }
}
