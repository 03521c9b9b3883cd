"""Runs rustdoc for its JSON, on the metadata that `cargo check` has left."""

import json
import os
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

Json = Any

LIBRARY_KINDS = {"lib", "rlib", "staticlib", "cdylib", "dylib", "proc-macro"}


def output(command: list[str], folder: Path, variables: dict[str, str] | None = None) -> str:
    environment = os.environ | (variables or {})
    result = subprocess.run(command, cwd=folder, env=environment, encoding="utf-8", capture_output=True, check=False)
    if result.returncode != 0:
        raise SystemExit(f"{' '.join(command)} failed:\n{result.stderr}")
    return result.stdout


def document(name: str, source: Path, flags: list[str], variables: dict[str, str]) -> Json:
    with tempfile.TemporaryDirectory() as out:
        command = ["rustdoc", str(source), "--crate-name", name, "--crate-type=lib", "--cap-lints=allow", "-o", out]
        command += ["-Zunstable-options", "--output-format=json", *flags]
        output(command, source.parent, variables | {"RUSTC_BOOTSTRAP": "1"})
        return json.loads(Path(out, f"{name}.json").read_text(encoding="utf-8"))


def is_library(target: Json) -> bool:
    return not LIBRARY_KINDS.isdisjoint(target["kind"])


def document_workspace(root: Path, flags: list[str]) -> list[Json]:
    """Documents each published library. `cargo doc` would check many dependencies again, with other features."""
    check = ["cargo", "check", "--workspace", "--all-targets", "--locked", "--message-format=json-render-diagnostics"]
    messages = [json.loads(line) for line in output(check, root).splitlines()]
    host = output(["rustc", "-vV"], root).split("host: ")[1].split()[0]
    metadata = json.loads(
        output(["cargo", "metadata", "--format-version=1", "--locked", "--filter-platform", host], root)
    )
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}
    out_dirs = {each["package_id"]: each["out_dir"] for each in messages if each["reason"] == "build-script-executed"}
    libraries = {
        each["package_id"]: each
        for each in messages
        if each["reason"] == "compiler-artifact" and is_library(each["target"]) and not each["profile"]["test"]
        # An rlib is a second copy, for a build script or a macro.
        if not any(file.endswith(".rlib") for file in each["filenames"])
    }
    folders = {Path(library["filenames"][0]).parent for library in libraries.values()}

    def document_package(package: Json) -> Json:
        library = libraries[package["id"]]
        own = [f"--edition={package['edition']}", *(f"-Ldependency={folder}" for folder in folders)]
        own += [f'--cfg=feature="{feature}"' for feature in library["features"]]
        for need in nodes[package["id"]]["deps"]:
            if need["pkg"] in libraries and any(use["kind"] is None for use in need["dep_kinds"]):
                own.append(f"--extern={need['name']}={libraries[need['pkg']]['filenames'][0]}")
        variables = {
            "CARGO_PKG_NAME": package["name"],
            "CARGO_PKG_VERSION": package["version"],
            "CARGO_MANIFEST_DIR": str(Path(package["manifest_path"]).parent),
            "OUT_DIR": out_dirs.get(package["id"], ""),
        }
        target = library["target"]
        return document(target["name"].replace("-", "_"), Path(target["src_path"]), own + flags, variables)

    members = [package for package in metadata["packages"] if package["id"] in metadata["workspace_members"]]
    published = [each for each in members if each["publish"] != [] and any(map(is_library, each["targets"]))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(document_package, published))
