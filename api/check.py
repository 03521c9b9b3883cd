"""Fails if a public item of the last release is removed or changed."""

import argparse
from pathlib import Path

from listing import listing
from rustdoc import document_workspace

RELEASED = Path(__file__).resolve().with_name("released.txt")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--renew", action="store_true", help="if nothing is lost, list the present items as released")
    parser.add_argument("--workspace", type=Path, default=RELEASED.parent.parent, help="another checkout to read")
    arguments = parser.parse_args()

    is_first = arguments.renew and not RELEASED.exists()
    released = set() if is_first else set(RELEASED.read_text(encoding="utf-8").splitlines())
    # A hidden item still works, but is no new promise.
    present = listing(document_workspace(arguments.workspace, ["--document-hidden-items"]), released)
    if lost := sorted(released - present):
        raise SystemExit("\n  ".join([f"These lines of {RELEASED.name} no longer hold:", *lost]))
    if arguments.renew:
        released |= listing(document_workspace(arguments.workspace, []), released) & present
        RELEASED.write_text("".join(f"{line}\n" for line in sorted(released)), encoding="utf-8")
    print(f"All {len(released)} lines of {RELEASED.name} hold.")


if __name__ == "__main__":
    main()
