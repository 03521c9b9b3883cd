"""Each kind of change loses a line of the listing, and no harmless one does."""

import tempfile
import unittest
from pathlib import Path

from listing import listing
from rustdoc import document, output

# The source, what stands in it, and what is put in its place.
Edit = tuple[str, str, str]

STRUCT = "#[derive(Clone, Debug)] pub struct S { pub a: u8 }"
OPEN_STRUCT = "pub struct S { pub a: u8, b: u8 }"
ENUM = "pub enum E { A, B(u8), C { x: u8 } }"
TRAIT = "pub trait T { fn f(&self); fn g(&self) {} }"
FUNCTION = "pub const fn f<T: Copy>(a: &u8, _: T) -> Option<u8> { None }"
METHOD = "pub struct S; impl S { pub fn f(&self) {} }"
MOVABLE = "mod a { pub struct S; impl S { pub fn f(self) {} } } pub use a::S; pub fn f(_: S) {}"

CHANGES: list[Edit] = [
    (FUNCTION, "pub ", ""),
    (FUNCTION, "fn f", "fn g"),
    (FUNCTION, "&u8", "&mut u8"),
    (FUNCTION, "&u8", "&'static u8"),
    (FUNCTION, "_: T", "_: T, _: u8"),
    (FUNCTION, "Option<u8>", "Option<u16>"),
    (FUNCTION, "Copy", "Copy + Send"),
    (FUNCTION, "{ None", "where T: Send { None"),
    (FUNCTION, "const ", ""),
    (FUNCTION, "fn", "unsafe fn"),
    ("pub fn f(_: impl Fn(u8) -> u8) {}", "-> u8", "-> i8"),
    ("pub fn f(_: impl Iterator<Item = u8>) {}", "u8", "i8"),
    ("pub fn f(_: std::fmt::Error) {}", "fmt", "io"),
    ('#[unsafe(no_mangle)] pub extern "C" fn f() {}', "#[unsafe(no_mangle)]", ""),
    (METHOD, "pub fn", "fn"),
    (METHOD, "&self", "self"),
    (STRUCT, "pub a", "a"),
    (STRUCT, "u8", "u16"),
    (STRUCT, "u8", "u8, pub b: u8"),
    (STRUCT, "u8", "u8, b: u8"),
    (STRUCT, "pub struct", "#[non_exhaustive] pub struct"),
    (STRUCT, "Clone, ", ""),
    ("pub struct S(pub u8);", "u8", "u8, u8"),
    ("pub struct S;", ";", " {}"),
    ("pub struct S<T = u8>(T);", " = u8", ""),
    ("#[repr(C)] pub struct S { pub a: u8, pub b: u8 }", "a: u8, pub b", "b: u8, pub a"),
    ("#[repr(transparent)] pub struct S(pub u8);", "#[repr(transparent)]", ""),
    (OPEN_STRUCT, "b: u8", "b: std::rc::Rc<u8>"),
    (OPEN_STRUCT, "S { pub a: u8, b: u8", "S<T> { pub a: u8, b: T"),
    (ENUM, "A, ", ""),
    (ENUM, "A, ", "A, D, "),
    (ENUM, "B(u8)", "B(i8)"),
    (ENUM, "x: u8", "x: u8, y: u8"),
    (ENUM, "pub enum", "#[non_exhaustive] pub enum"),
    (f"#[non_exhaustive] {ENUM}", "A, ", ""),
    (TRAIT, "fn f(&self);", "fn f(&self); fn h(&self);"),
    (TRAIT, "fn g(&self) {}", "fn g(&self);"),
    (TRAIT, "fn g(&self) {}", ""),
    (TRAIT, "T {", "T: Send {"),
    (TRAIT, "T {", "T { fn h<U>(&self) {}"),
    ("pub trait T {} impl T for i64 {}", "impl T for i64 {}", ""),
    ("pub struct S; impl From<S> for u8 { fn from(_: S) -> u8 { 0 } }", "u8", "i8"),
    ("pub struct S; impl std::ops::Neg for S { type Output = u8; fn neg(self) -> u8 { 0 } }", "u8", "i8"),
    ("pub const C: u8 = 1;", "u8", "i8"),
    ("pub const C: u8 = 1;", "1", "2"),
    ('pub const C: &str = "a";', '"a"', '"b"'),
    ("pub struct S; impl S { pub const C: u8 = 1; }", "1", "2"),
    ("pub static C: u8 = 1;", "u8", "i8"),
    ("pub type A = [u8; 2];", "2", "3"),
    (MOVABLE, "pub use", "use"),
    (MOVABLE, "f(self)", "f(&self)"),
    ("mod a { pub fn f() {} } pub use a::*;", "pub fn", "fn"),
    ("mod a { pub struct S { pub a: u8 } } pub fn f() -> a::S { loop {} }", "u8", "i8"),
    ("pub use other::Moved;", "use other::Moved;", "struct Moved { pub a: u8 }"),
]

HARMLESS: list[Edit] = [
    (FUNCTION, "a:", "renamed:"),
    (FUNCTION, "pub const", "pub fn g() {} pub const"),
    (FUNCTION, "pub", "#[doc(hidden)] pub"),
    (METHOD, "pub fn", "pub fn g() {} pub const fn"),
    (STRUCT, "Clone", "Clone, Copy"),
    (OPEN_STRUCT, "b: u8", "c: i8, pub d: u8"),
    (f"#[non_exhaustive] {STRUCT}", "u8", "u8, pub b: u8"),
    (f"#[non_exhaustive] {ENUM}", "u8 } }", "u8 }, D }"),
    (TRAIT, "T {", "T { fn h(&self) {}"),
    ("pub const FORMAT_VERSION: u8 = 1;", "1", "2"),
    (f'pub const FILE: &str = "{"long " * 30}";', "long", "longer"),
    ("pub const C: u32 = 1000;", "1000", "1_000"),
    (MOVABLE, " a", " b"),
    (MOVABLE, "pub use", "pub use a::S as Another; pub use"),
    (
        "pub struct Moved { pub a: u8 } pub fn f(_: Moved) {}",
        "struct Moved { pub a: u8 }",
        "use other::NewHome as Moved;",
    ),
]

OTHER = "mod private { pub struct Moved { pub a: u8 } } pub use private::Moved;"
OTHER_AFTERWARDS = OTHER + "mod new { pub struct NewHome { pub a: u8 } } pub use new::NewHome;"


def listing_of(sources: list[str], other: str, flags: list[str], released: set[str]) -> set[str]:
    """Of a crate with a module for each source, and another that it depends on."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "other.rs").write_text(other)
        (folder / "sample.rs").write_text("".join(f"pub mod case{n} {{ {text} }}\n" for n, text in enumerate(sources)))
        output(["rustc", "--edition=2024", "--crate-type=lib", "--emit=metadata", "other.rs"], folder)
        flags = ["--edition=2024", "--extern=other=libother.rmeta", *flags]
        return listing([document(crate, folder / f"{crate}.rs", flags, {}) for crate in ("other", "sample")], released)


class Listing(unittest.TestCase):
    def test_just_the_changes_lose_a_line(self) -> None:
        edits = CHANGES + HARMLESS
        before = listing_of([source for source, _, _ in edits], OTHER, [], set())
        edited = [source.replace(old, new) for source, old, new in edits]
        lost = before - listing_of(edited, OTHER_AFTERWARDS, ["--document-hidden-items"], before)
        for number, edit in enumerate(edits):
            with self.subTest(edit=edit):
                self.assertNotEqual(edited[number], edit[0])
                # A type with no path is listed under no module.
                mark = "unexported::" if "-> a::S" in edit[0] else f"::case{number}::"
                own = [line for line in lost if mark in line]
                self.assertEqual(bool(own), edit in CHANGES, own)


if __name__ == "__main__":
    unittest.main()
