"""Prints `CALLER CALLEE` for the files of the host's runtime, as tsort reads.

Usage: calls.py SOURCES BITCODE
"""

import subprocess
import sys
from pathlib import Path

sources, bitcode = map(Path, sys.argv[1:])


def symbols(name, which):
    module = bitcode / f"host-32-{name.replace('/', '-')}.bc"
    return set(subprocess.check_output(
        ["llvm-nm", which, "--extern-only", "--just-symbol-name", module],
        text=True).split())


names = [str(path.relative_to(sources))
         for path in sources.glob("host/**/*.c")]
defined = {name: symbols(name, "--defined-only") for name in names}
for caller in names:
    used = symbols(caller, "--undefined-only")
    for callee in names:
        if used & defined[callee]:
            print(caller, callee)
