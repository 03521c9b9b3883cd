"""Types and signatures as text. A form that is not known here is an error, so that no change can hide in it."""

from collections.abc import Iterable

from names import Names, key_of, kind_of
from rustdoc import Json


def listed(opening: str, parts: Iterable[str], closing: str = "") -> str:
    text = ", ".join(parts)
    return f"{opening}{text}{closing}" if text else ""


class Syntax:
    def __init__(self, crate: Json, names: Names) -> None:
        self.crate, self.names = crate, names

    def path(self, path: Json) -> str:
        return self.names.name(key_of(self.crate, path["id"])) + self.arguments(path["args"])

    def term(self, term: Json) -> str:
        kind, inner = kind_of(term)
        if kind in ("const", "constant"):
            return str(inner["expr"])
        return str(inner) if kind == "lifetime" else self.type(inner)

    def constraint(self, constraint: Json) -> str:
        kind, inner = kind_of(constraint["binding"])
        binding = f" = {self.term(inner)}" if kind == "equality" else f": {self.bounds(inner)}"
        return f"{constraint['name']}{self.arguments(constraint['args'])}{binding}"

    def arguments(self, arguments: Json) -> str:
        if arguments is None:
            return ""
        kind, inner = kind_of(arguments)
        if kind == "parenthesized":
            return self.call(inner["inputs"], inner["output"])
        return listed("<", [*map(self.term, inner["args"]), *map(self.constraint, inner["constraints"])], ">")

    def call(self, inputs: list[Json], output: Json) -> str:
        return f"({', '.join(map(self.type, inputs))})" + (f" -> {self.type(output)}" if output else "")

    def signature(self, function: Json) -> str:
        header, signature = function["header"], function["sig"]
        marks = [word for word in ("unsafe", "async") if header[f"is_{word}"]]
        marks += [f"extern {abi}" for abi in [kind_of(header["abi"])[0]] if abi != "Rust"]
        return self.call([each for _, each in signature["inputs"]], signature["output"]) + listed(" [", marks, "]")

    def trait(self, bound: Json) -> str:
        return listed("for<", map(self.parameter, bound["generic_params"]), "> ") + self.path(bound["trait"])

    def bound(self, bound: Json) -> str:
        match kind_of(bound):
            case "trait_bound", inner:
                return ("?" if inner["modifier"] == "maybe" else "") + self.trait(inner)
            case "outlives", lifetime:
                return str(lifetime)
            case "use", captured:
                return f"use<{', '.join(kind_of(each)[1] for each in captured)}>"
        raise ValueError(f"unknown bound {bound}")

    def bounds(self, bounds: list[Json]) -> str:
        return " + ".join(sorted(map(self.bound, bounds)))

    def parameter(self, parameter: Json) -> str:
        kind, inner = kind_of(parameter["kind"])
        if kind == "lifetime":
            return f"{parameter['name']}{listed(': ', inner['outlives'])}"
        if kind == "const":
            return f"const {parameter['name']}: {self.type(inner['type'])} = {inner['default']}"
        default = f" = {self.type(inner['default'])}" if inner["default"] else ""
        return f"{parameter['name']}{listed(': ', [self.bounds(inner['bounds'])])}{default}"

    def predicate(self, predicate: Json) -> str:
        match kind_of(predicate):
            case "bound_predicate", inner:
                return f"{self.type(inner['type'])}: {self.bounds(inner['bounds'])}"
            case "lifetime_predicate", inner:
                return f"{inner['lifetime']}{listed(': ', inner['outlives'])}"
        raise ValueError(f"unknown predicate {predicate}")

    def generics(self, generics: Json) -> str:
        written = [each for each in generics["params"] if not kind_of(each["kind"])[1].get("is_synthetic")]
        predicates = sorted(map(self.predicate, generics["where_predicates"]))
        return listed("<", [*map(self.parameter, written), *(f"where {each}" for each in predicates)], ">")

    def type(self, of: Json) -> str:
        match kind_of(of):
            case "resolved_path", path:
                return self.path(path)
            case "generic" | "primitive", name:
                return str(name)
            case "tuple", parts:
                return f"({', '.join(map(self.type, parts))}{',' * (len(parts) == 1)})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", inner:
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref", inner:
                lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "raw_pointer", inner:
                return f"*{'mut' if inner['is_mutable'] else 'const'} {self.type(inner['type'])}"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", inner:
                parts = [*sorted(map(self.trait, inner["traits"])), *filter(None, [inner["lifetime"]])]
                return f"dyn {' + '.join(parts)}"
            case "function_pointer", inner:
                return f"fn{self.signature(inner)}"
            case "qualified_path", inner:
                trait = f" as {self.path(inner['trait'])}" if inner["trait"] else ""
                return f"<{self.type(inner['self_type'])}{trait}>::{inner['name']}{self.arguments(inner['args'])}"
        raise ValueError(f"unknown type {of}")
