"""The public paths of items, which stay the same when an item moves behind a re-export, even to another crate."""

from collections import defaultdict
from collections.abc import Iterator

from rustdoc import Json

# An item's kind, and the path at which it is defined.
Key = tuple[str, tuple[str, ...]]


def key_of(crate: Json, number: int) -> Key:
    summary = crate["paths"][str(number)]
    return summary["kind"], tuple(summary["path"])


def kind_of(item: Json) -> tuple[str, Json]:
    """Splits one of rustdoc's tagged values into its tag and its content."""
    return (item, None) if isinstance(item, str) else next(iter(item.items()))


class Names:
    def __init__(self, crates: list[Json], released: set[str]) -> None:
        self.released = released
        self.definitions: dict[Key, tuple[Json, Json]] = {
            key_of(crate, item["id"]): (crate, item)
            for crate in crates
            for number, item in crate["index"].items()
            if item["crate_id"] == 0 and number in crate["paths"]
        }
        self.paths: dict[Key, set[str]] = defaultdict(set)
        roots = [key_of(crate, crate["root"]) for crate in crates]
        self.crate_names = {path[0] for _, path in roots}
        for root in roots:
            self.visit(root, root[1][0], ())

    def members(self, crate: Json, item: Json) -> Iterator[tuple[str, Key]]:
        kind, inner = kind_of(item["inner"])
        for number in inner["variants" if kind == "enum" else "items"]:
            member = crate["index"][str(number)]
            kind, inner = kind_of(member["inner"])
            if kind == "use" and inner["is_glob"]:
                # A private module has no path.
                private = crate["index"].get(str(inner["id"]))
                yield from self.members(
                    *((crate, private) if private else self.definitions[key_of(crate, inner["id"])])
                )
            elif kind == "use":
                yield inner["name"], key_of(crate, inner["id"])
            elif kind != "impl" and not (kind == "module" and inner["is_stripped"]):
                yield member["name"], key_of(crate, number)

    def visit(self, key: Key, path: str, within: tuple[Key, ...]) -> None:
        self.paths[key].add(path)
        if key[0] == "module" and key in self.definitions and key not in within:
            for name, member in self.members(*self.definitions[key]):
                self.visit(member, f"{path}::{name}", (*within, key))

    def name(self, key: Key) -> str:
        """The one path by which the listing calls an item. A released path wins, so a new one changes nothing."""
        path = key[1]
        if key in self.definitions and key in self.paths:
            return min(self.paths[key] & self.released or self.paths[key])
        if path[0] in self.crate_names:
            return f"unexported::{path[-1]}"
        # The private modules of other crates differ from version to version.
        if path[0] in ("core", "alloc", "std"):
            return "::".join(["std", *path[1:-1][:1], path[-1]])
        return f"{path[0].removesuffix('_core').removesuffix('_builder')}::{path[-1]}"
