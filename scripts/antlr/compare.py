"""Compares imported grammars with ANTLR's interpreter: on each folder's valid inputs, and on random sentences.

usage: compare.py LLGEN ANTLR_JAR DIRECTORY [NAME...]

DIRECTORY is as for scripts/check-antlr. Needs Java 17 or later.
"""

import collections
import concurrent.futures
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

SENTENCES = 30


def run(*arguments: object) -> str:
    return subprocess.run([str(each) for each in arguments], capture_output=True, text=True, check=False).stdout


def show(node: dict[str, Any]) -> str:
    """As Trees.java shows a tree."""
    if "rule" in node:
        return f"({node['rule']} {''.join(map(show, node['children']))})"
    return f"{len(node['text'])} "


def compare(llgen: str, class_path: str, folder: Path, work: Path) -> dict[tuple[str, str], list[str]]:
    """For each kind of input and each outcome, the inputs that have it."""
    sources = sorted(folder.glob("*.g4"), key=lambda path: "lexer grammar" not in path.read_text(errors="replace"))
    rule = (folder / "entry").read_text().strip()
    grammar = work / f"{folder.name}.ll"
    run(llgen, "import", *sources, "--rule", rule, "-o", grammar)
    inputs = [("real", path) for path in sorted(folder.glob("valid-*"))]
    samples = json.loads(run(llgen, "sample", grammar, "-n", SENTENCES, "--format", "json") or "{}")
    for index, sentence in enumerate(samples.get("sentences", [])):
        inputs.append(("random", work / f"{folder.name}-{index}.txt"))
        inputs[-1][1].write_bytes(sentence.encode())
    paths = [path for _, path in inputs]
    theirs = run("java", "-Xss64m", "-cp", class_path, "Trees", rule, sources[0], sources[-1], *paths).splitlines()
    ours = json.loads(run(llgen, "parse", grammar, "--format", "json", *paths, paths[0]) or "{}").get("files", [])
    outcomes = collections.defaultdict(list)
    for (kind, path), their_tree, own in zip(inputs, theirs, ours):
        our_tree = show(own["result"]["tree"]) if own["result"]["accepted"] else "rejected"
        verdict = "another verdict" if "rejected" in (our_tree, their_tree) else "another tree"
        outcomes[kind, "the same" if our_tree == their_tree else verdict].append(path.name)
    if len(theirs) != len(inputs) or not ours:
        outcomes["real", "not compared"].append(folder.name)
    return outcomes


def main() -> None:
    llgen, jar, directory, *names = sys.argv[1:]
    folders = [Path(directory, name) for name in names] or sorted(path.parent for path in Path(directory).glob("*/entry"))
    sys.setrecursionlimit(100_000)
    totals: collections.Counter[tuple[str, str]] = collections.Counter()
    with tempfile.TemporaryDirectory() as work, concurrent.futures.ThreadPoolExecutor(2) as pool:
        subprocess.run(["javac", "-cp", jar, "-d", work, Path(__file__).with_name("Trees.java")], check=True)
        results = pool.map(lambda folder: compare(llgen, f"{jar}:{work}", folder, Path(work)), folders)
        for folder, outcomes in zip(folders, results):
            for (kind, outcome), files in outcomes.items():
                totals[kind, outcome] += len(files)
                if outcome != "the same":
                    print(f"{folder.name}: {len(files)} {kind} with {outcome}, such as {files[0]}", flush=True)
    for (kind, outcome), count in sorted(totals.items()):
        print(f"{kind} inputs, {outcome}: {count}")


if __name__ == "__main__":
    main()
