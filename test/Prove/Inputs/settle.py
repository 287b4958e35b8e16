"""Usage: settle.py FILE OPTION...

Does as `prove` advises, with an `if` and then with an `assert`, and prints the
reasons of the checks that remain each time. A line has one check at most.
"""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any


def remaining(source: Path) -> list[dict[str, Any]]:
    proof = subprocess.run(
        ["biplanc", "prove", source, "--json", *sys.argv[2:]],
        capture_output=True, check=False)
    return list(json.loads(proof.stdout)["remaining"])


original = Path(sys.argv[1])
checks = remaining(original)
print(len(checks), "at first")
for name, form in ("if", "if {} {} end"), ("assert", "assert {} {}"):
    lines = original.read_text().splitlines()
    for check in checks:
        at = check["line"] - 1
        lines[at] = form.format(check["condition"], lines[at])
    settled = Path(f"{name}.biplan")
    settled.write_text("\n".join(lines))
    reasons = Counter(check["reason"] for check in remaining(settled))
    print(f"with {name}:", dict(reasons))
