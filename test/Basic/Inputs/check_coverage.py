"""Usage: check_coverage.py DIAGNOSTICS.def TEST_FOLDER

Names each diagnostic whose whole message no transcript expects.
"""

import re
import sys
from pathlib import Path

ENTRY = re.compile(
    r'^(?:LATER_)?(ERROR|WARNING|NOTE)\((\w+), (?:"([\w-]+)", )?"(.*)"\)$',
    re.MULTILINE)


def main(definitions: str, tests: str) -> int:
    entries = ENTRY.findall(Path(definitions).read_text())
    expected = "\n".join(path.read_text(encoding="utf-8")
                         for path in Path(tests).rglob("*.transcript"))
    untested = []
    for severity, name, option, message in entries:
        if option:
            message += f" [-W{option}]"
        pieces = re.split(r"\{\d\}", re.sub(r"\\(.)", r"\1", message))
        pattern = rf":\d+:\d+: {severity.lower()}: "
        if not re.search(pattern + ".*".join(map(re.escape, pieces)) + "$",
                         expected, re.MULTILINE):
            untested.append(name)
    for name in untested:
        print(f"{name} has no test")
    return 1 if untested or not entries else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
