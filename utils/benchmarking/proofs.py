"""The share of the run-time checks that `biplanc prove` settles."""

import json
import re
from pathlib import Path

from .kernels import Kernel
from .process import Failure, run
from .report import Report, Table
from .workspace import CHECKOUT, Figures, Workspace

EXAMPLES = CHECKOUT / "docs/examples"

SHARE = "% proved"
LEAST_OF_KERNELS = 85
LEAST_OF_EXAMPLES = 95


def row(checks: float, proved: float) -> Figures:
    return {"checks": checks, "proved": proved, "remaining": checks - proved,
            SHARE: 100 * proved / checks if checks else 100.0}


def board_of(source: Path) -> str:
    """The Uno, unless a bench file beside the program names another."""
    bench = source.with_suffix(".bench")
    named = bench.exists() and re.search(r"^board (\S+)", bench.read_text(),
                                         re.MULTILINE)
    return named[1] if named else "uno"


def prove(space: Workspace, source: Path) -> Figures:
    # The status is 1 when a check remains, and also when there is no verdict.
    result = run([space.biplanc, "prove", source, "--board", board_of(source),
                  "--json", *space.biplanc_options], statuses=(0, 1))
    try:
        verdict = json.loads(result.stdout)
        return row(verdict["checks"], verdict["proved"])
    except (ValueError, KeyError):
        messages = result.stderr.decode(errors="replace").strip()
        raise Failure(f"prove gave no counts: {messages[:1000]}") from None


def add_total(report: Report, table: Table, which: str, least: int) -> None:
    """Every check counts alike, whichever program it is in."""
    total = row(sum(table.column("checks")), sum(table.column("proved")))
    if not table.failures:
        table.rows["in all"] = total
    report.aim_above(f"checks proved in %, {which}",
                     None if table.failures else total[SHARE], least)


def measure_proofs(space: Workspace, kernels: list[Kernel],
                   report: Report) -> None:
    for which, table in report.tabulate_sets(
            "Checks on the Uno", kernels,
            lambda kernel: prove(space, kernel.source), space.jobs).items():
        add_total(report, table, which, LEAST_OF_KERNELS)
    examples = {path.stem: path for path in sorted(EXAMPLES.glob("*.biplan"))}
    table = report.tabulate("Checks, examples", examples,
                            lambda name: prove(space, examples[name]),
                            space.jobs)
    add_total(report, table, "examples", LEAST_OF_EXAMPLES)
