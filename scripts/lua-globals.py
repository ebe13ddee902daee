"""Reads lines with a path and its unresolved names, and compares them with the listing of `luac`."""

import re
import subprocess
import sys

# Lua binds these without a word in the text, which no attribute can say.
IMPLICIT = {"self", "_ENV"}


def listed_globals(path: str) -> set[str]:
    listing = subprocess.run(["luac5.4", "-p", "-l", path], capture_output=True, check=True).stdout.decode("latin-1")
    names = set(re.findall(r'[GS]ETTABUP\s.*; _ENV "(\w+)"', listing))
    # A long name, or one past the 255th constant, is loaded by an instruction of its own.
    return names | set(re.findall(r'GETUPVAL\s.*; _ENV\n.*LOADK\s.*; "(\w+)"', listing))


def main() -> int:
    files = globals_count = with_implicit = differing = 0
    for line in sys.stdin:
        path, *names = line.rstrip("\n").split("\t")
        theirs = listed_globals(path)
        implicit = (set(names) & IMPLICIT) - theirs
        ours = set(names) - implicit
        files += 1
        globals_count += len(theirs)
        with_implicit += bool(implicit)
        if ours != theirs:
            differing += 1
            print(f"{path}: only llgen has {sorted(ours - theirs)}, and only luac has {sorted(theirs - ours)}")
    print(f"{files} files, {globals_count} globals: {differing} files differ, and {with_implicit} also leave `self` or `_ENV`")
    return 1 if differing or not files else 0


sys.exit(main())
