"""Counts an image's cycles on the Pico."""

import json
import shutil
from pathlib import Path

from .process import Failure, run
from .workspace import SUPPORT, Workspace


def package(space: Workspace) -> Path:
    """The copy of rp2040js that came with the compiler."""
    compiler = Path(shutil.which(space.biplanc) or space.biplanc).resolve()
    folder = compiler.parents[1] / "libexec/biplanc/node_modules/rp2040js"
    if not folder.exists():
        raise Failure(f"cannot find {folder}; `biplanc run --board pico` "
                      "says how to install it")
    return folder


def count_cycles(space: Workspace, image: Path, console: bytes,
                 most_cycles: int) -> tuple[bytes, int]:
    """The output of an image that reads all its input, and the count."""
    result = run(["node", SUPPORT / "count_pico_cycles.cjs", package(space),
                  image, str(most_cycles)], console)
    counts = json.loads(result.stderr.splitlines()[-1])
    if not counts["halted"]:
        raise Failure(f"{image.name} did not stop")
    return result.stdout, counts["cycles"]
