"""The public interface as lines. Each is one promise, so only a change that breaks one loses a line."""

import json
import re
from collections.abc import Iterator

from names import Names, key_of, kind_of
from rustdoc import Json
from syntax import Syntax, listed

# The compiler's other automatic traits are unstable, and come and go with its version.
AUTOMATIC_TRAITS = {"Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"}
UNSTABLE_TRAITS = {"StructuralPartialEq", "TrivialClone"}
LONGEST_TEXT = 120


def has_attribute(item: Json, pattern: str) -> bool:
    """Attributes are source text in older versions of the JSON, and structures in newer ones."""
    return any(re.match(pattern, json.dumps(attribute)) for attribute in item["attrs"])


def is_exhaustive(item: Json) -> bool:
    return not has_attribute(item, r'"(#\[)?non_exhaustive')


def has_layout(item: Json, layout: str) -> bool:
    return has_attribute(item, rf'(?i)"#\[repr\({layout}\b|{{"repr": .*"kind": "{layout}"')


def constant_value(name: str, text: str | None) -> Iterator[str]:
    """The value of a number, a flag or a short text. A version is meant to rise, and an included file to change."""
    if text and not name.endswith("VERSION"):
        if number := re.fullmatch(r"(-?\d[\d_.]*?)_?([iuf](\d+|size))?", text):
            yield f"{name} = {number[1].replace('_', '')}"
        elif text in ("true", "false") or (text.startswith('"') and len(text) <= LONGEST_TEXT):
            yield f"{name} = {text}"


class Lister(Syntax):
    def items(self, numbers: list[int | None]) -> list[Json]:
        return [self.crate["index"][str(number)] for number in numbers if number is not None]

    def fields(self, name: str, item: Json) -> Iterator[str]:
        """Of a struct or a variant."""
        shape, inner = kind_of(kind_of(item["inner"])[1]["kind"])
        if isinstance(inner, dict):
            shape, fields, has_private = "named", self.items(inner["fields"]), inner["has_stripped_fields"]
        else:
            shape, fields, has_private = "tuple" if inner else "unit", self.items(inner or []), None in (inner or [])
        for field in fields:
            yield f"{name}.{field['name']}: {self.type(field['inner']['struct_field'])}"
        order = [field["name"] for field in fields]
        if is_exhaustive(item) and not has_private:
            yield f"{name} has just the {shape} fields ({', '.join(sorted(order))})"
        if has_layout(item, "c"):
            yield f"{name} is repr(C) ({', '.join(order)})"
        if has_layout(item, "transparent") and not has_private:
            yield f"{name} is repr(transparent)"

    def enum(self, name: str, item: Json, inner: Json) -> Iterator[str]:
        variants = self.items(inner["variants"])
        if is_exhaustive(item) and not inner["has_stripped_variants"]:
            yield f"{name} has just the variants ({', '.join(variant['name'] for variant in variants)})"
        for variant in variants:
            path, content = f"{name}::{variant['name']}", variant["inner"]["variant"]
            yield f"{path} is a variant"
            yield from self.fields(path, variant)
            if content["discriminant"]:
                yield f"{path} = {content['discriminant']['value']}"

    def trait_items(self, name: str, inner: Json) -> Iterator[str]:
        required = []
        for member in self.items(inner["items"]):
            yield from self.item(f"{name}::{member['name']}", member)
            kind, content = kind_of(member["inner"])
            if not content[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]]:
                required.append(member["name"])
        marks = listed(" and ", [self.bounds(inner["bounds"])]) + " [unsafe]" * inner["is_unsafe"]
        yield f"{name} requires just ({', '.join(sorted(required))}){marks}"
        if inner["is_dyn_compatible"]:
            yield f"{name} is dyn compatible"

    def item(self, name: str, item: Json) -> Iterator[str]:
        kind, inner = kind_of(item["inner"])
        generics = self.generics(inner["generics"]) if isinstance(inner, dict) and "generics" in inner else ""
        if generics and kind != "function":
            yield f"{name} takes {generics}"
        elif kind in ("struct", "enum", "trait", "type_alias"):
            yield f"{name} takes no parameters"
        match kind:
            case "struct":
                yield from self.fields(name, item)
            case "enum":
                yield from self.enum(name, item, inner)
            case "trait":
                yield from self.trait_items(name, inner)
            case "function":
                yield f"{name}: fn{generics}{self.signature(inner)}"
                if inner["header"]["is_const"]:
                    yield f"{name} is const"
                if has_attribute(item, r'"(#\[)?(unsafe\()?no_mangle'):
                    yield f"{name} is not mangled"
            case "constant":
                yield f"{name}: {self.type(inner['type'])}"
                yield from constant_value(name, inner["const"]["value"] or inner["const"]["expr"])
            case "assoc_const":
                yield f"{name}: {self.type(inner['type'])}"
                yield from constant_value(name, inner["value"])
            case "static":
                yield f"{name}: {'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "type_alias":
                yield f"{name} = {self.type(inner['type'])}"
            case "assoc_type":
                value = f" = {self.type(inner['type'])}" if inner["type"] else ""
                yield f"{name}: type{listed(' ', [self.bounds(inner['bounds'])])}{value}"
            case "module" | "macro" | "variant":
                pass
            case _:
                raise ValueError(f"unknown kind of item {kind}")

    def implementation(self, inner: Json) -> Iterator[str]:
        if inner["blanket_impl"] or inner["is_negative"]:
            return
        trait = inner["trait"] and key_of(self.crate, inner["trait"]["id"])[1][-1]
        if trait in UNSTABLE_TRAITS or (inner["is_synthetic"] and trait not in AUTOMATIC_TRAITS):
            return
        # The conditions of an automatic trait are worded by the compiler.
        generics = "" if inner["is_synthetic"] else self.generics(inner["generics"])
        owner, conditions = self.type(inner["for"]), listed(" for ", [generics])
        if trait:
            owner = f"{owner} implements {self.path(inner['trait'])}"
            yield owner + conditions
        for member in self.items(inner["items"]):
            if not trait or "assoc_type" in member["inner"]:
                yield from (line + conditions for line in self.item(f"{owner}::{member['name']}", member))


def listing(crates: list[Json], released: set[str]) -> set[str]:
    """`released` is the listing with which this one will be compared."""
    names = Names(crates, {line.split()[0] for line in released if " names " in line})
    lines = {
        f"{path} names the {key[0]}" + (f" {names.name(key)}" if path != names.name(key) else "")
        for key, paths in names.paths.items()
        for path in paths
    }
    for key, (crate, item) in names.definitions.items():
        # A type that a signature gives away can be used without a path.
        if key in names.paths or key[0] in ("struct", "enum", "trait", "type_alias"):
            lines.update(Lister(crate, names).item(names.name(key), item))
    for crate in crates:
        for item in crate["index"].values():
            if item["crate_id"] == 0 and "impl" in item["inner"]:
                lines.update(Lister(crate, names).implementation(item["inner"]["impl"]))
    return lines
