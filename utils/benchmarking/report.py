"""Tables of figures and the targets that they meet or miss."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from statistics import geometric_mean, median
from typing import Callable, Iterable, Optional, Sequence

from .kernels import SETS, Kernel
from .process import Failure
from .workspace import Figures

STATISTICS: dict[str, Callable[[list[float]], float]] = {
    "mean": geometric_mean, "median": median, "worst": max}


@dataclass
class Table:
    title: str
    # A column whose name starts with "/" is biplanc's figure over a peer's.
    rows: dict[str, Figures] = field(default_factory=dict)
    # Why each row that is left out could not be measured.
    failures: dict[str, str] = field(default_factory=dict)

    def column(self, name: str) -> list[float]:
        return [row[name] for row in self.rows.values()]

    def summary(self) -> dict[str, Figures]:
        ratios = [name for name in self.column_names() if name.startswith("/")]
        if not ratios:
            return {}
        return {label: {name: statistic(self.column(name)) for name in ratios}
                for label, statistic in STATISTICS.items()}

    def column_names(self) -> list[str]:
        return list(dict.fromkeys(
            name for row in self.rows.values() for name in row))

    def brief_column_names(self) -> list[str]:
        names = self.column_names()
        return [name for name in names if name.startswith("/")] or names


@dataclass
class Target:
    measure: str
    # None where a failure left it unknown.
    value: Optional[float]
    limit: float
    higher_is_better: bool = False

    @property
    def verdict(self) -> str:
        if self.value is None:
            return "not measured"
        met = (self.value >= self.limit if self.higher_is_better
               else self.value <= self.limit)
        return "met" if met else "missed"

    @property
    def wording(self) -> str:
        side = "least" if self.higher_is_better else "most"
        return f"at {side} {cell(self.limit)}"


def cell(value: Optional[float]) -> str:
    if value is None:
        return ""
    return f"{value:,}" if isinstance(value, int) else f"{value:,.2f}"


def markdown_table(title: str, lines: list[list[str]]) -> str:
    """Pads the cells, so that the table reads well in a terminal too."""
    first, *rest = (max(3, *map(len, column)) for column in zip(*lines))
    rule = ["-" * first, *("-" * (width - 1) + ":" for width in rest)]
    return f"### {title}\n\n" + "".join(
        "| " + " | ".join([name.ljust(first), *map(str.rjust, cells, rest)])
        + " |\n" for name, *cells in [lines[0], rule, *lines[1:]])


@dataclass
class Report:
    tables: list[Table] = field(default_factory=list)
    targets: list[Target] = field(default_factory=list)

    def tabulate(self, title: str, names: Iterable[str],
                 measure: Callable[[str], Figures], jobs: int = 1) -> Table:
        """Adds a table. One row's failure does not stop the others."""
        table = Table(title)
        pool = ThreadPoolExecutor(jobs)
        try:
            pending = {name: pool.submit(measure, name) for name in names}
            for name, row in pending.items():
                try:
                    table.rows[name] = row.result()
                except Failure as failure:
                    table.failures[name] = str(failure)
        finally:
            pool.shutdown(cancel_futures=True)
        self.tables.append(table)
        return table

    def tabulate_sets(self, title: str, kernels: Sequence[Kernel],
                      measure: Callable[[Kernel], Figures],
                      jobs: int = 1) -> dict[str, Table]:
        """Adds a table for each set of kernels."""
        by_name = {kernel.name: kernel for kernel in kernels}
        return {
            which: self.tabulate(f"{title}, {which} kernels", names,
                                 lambda name: measure(by_name[name]), jobs)
            for which in SETS
            if (names := [each.name for each in kernels if each.set == which])}

    def aim(self, measure: str, value: Optional[float], most: float) -> None:
        self.targets.append(Target(measure, value, most))

    def aim_above(self, measure: str, value: Optional[float],
                  least: float) -> None:
        self.targets.append(Target(measure, value, least, True))

    def aim_at(self, measure: str, table: Table, column: str,
               **limits: float) -> None:
        """Sets limits on a column's statistics, as in `worst=1.5`."""
        for label, most in limits.items():
            self.aim(f"{measure}, {label}", None if table.failures
                     else STATISTICS[label](table.column(column)), most)

    def failures(self) -> list[str]:
        return [f"{table.title}: {name}: {reason}" for table in self.tables
                for name, reason in table.failures.items()]

    def as_markdown(self, brief: bool = False) -> str:
        sections = []
        for table in self.tables:
            if columns := (table.brief_column_names() if brief
                           else table.column_names()):
                sections.append(markdown_table(table.title, [
                    ["", *columns],
                    *([name, *(cell(row.get(column)) for column in columns)]
                      for name, row in (table.rows | table.summary()).items())
                ]))
        if self.targets and not brief:
            sections.append(markdown_table("Targets", [
                ["measure", "result", "target", "verdict"],
                *([each.measure, cell(each.value), each.wording, each.verdict]
                  for each in self.targets)]))
        return "\n".join(sections)

    def as_json(self) -> str:
        return json.dumps({
            "tables": [asdict(table) | {"summary": table.summary()}
                       for table in self.tables],
            "targets": [asdict(target) | {"verdict": target.verdict}
                        for target in self.targets]}, indent=2) + "\n"
