"""The settings of a run, and its cache of images and counts."""

import hashlib
import json
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Callable, Iterable

from .process import run

CHECKOUT = Path(__file__).resolve().parents[2]
BENCHMARKS = CHECKOUT / "benchmarks"
SUPPORT = BENCHMARKS / "support"

Figures = dict[str, float]
# A path stands for the file's content.
Ingredients = Iterable[Path | str | bytes]


@cache
def version_of(tool: str) -> str:
    return run([tool, "--version"]).stdout.decode().partition("\n")[0]


@cache
def method_files() -> list[Path]:
    """What decides how any peer is built, and any image measured."""
    modules = ("arduino", "compilers", "meters", "qemu", "rp2040js", "simavr")
    return [*sorted(SUPPORT.iterdir()),
            *(Path(__file__).with_name(f"{name}.py") for name in modules)]


def digest(ingredients: Ingredients) -> str:
    contents = [item.read_bytes() if isinstance(item, Path) else item
                for item in [*method_files(), *ingredients]]
    return hashlib.sha256(repr(contents).encode()).hexdigest()[:20]


@dataclass(frozen=True)
class Workspace:
    biplanc: str
    biplanc_options: tuple[str, ...]
    folder: Path
    jobs: int
    # How often a timed command runs. Its fastest run counts.
    repeats: int

    def path(self, subfolder: str, name: str) -> Path:
        (self.folder / subfolder).mkdir(parents=True, exist_ok=True)
        return self.folder / subfolder / name

    def cached_file(self, name: str, ingredients: Ingredients,
                    make: Callable[[Path], object]) -> Path:
        path = self.path("cache", f"{digest(ingredients)}-{name}")
        if not path.exists():
            # Another thread may be making it too, or this run may be cut off.
            with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
                make(Path(scratch, name))
                Path(scratch, name).replace(path)
        return path

    def cached_figures(self, ingredients: Ingredients,
                       measure: Callable[[], Figures]) -> Figures:
        path = self.cached_file(
            "figures.json", ingredients,
            lambda new: new.write_text(json.dumps(measure())))
        figures: Figures = json.loads(path.read_text())
        return figures
