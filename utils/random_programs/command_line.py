"""Checks biplanc against seeded random programs."""

import argparse
import os
import shutil
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from typing import Iterator, Optional

from .bench import REFERENCES
from .evaluator import Expectation, evaluate
from .large.shape import ROOMS, Room
from .machine import Unusable
from .reducer import reduce
from .runner import DOES_NOT_FIT, Mismatch, Target, check, save_case
from .seeds import generate
from .tree import Program

CHECKOUT = Path(__file__).resolve().parents[2]

# The share of one board's runs that may be lost to its small memory.
MOST_NOT_FITTING = 0.1


@dataclass(frozen=True)
class Trial:
    program: Program
    expected: Expectation
    target: Target


@dataclass(frozen=True)
class Search:
    """What the options say to do with each seed."""
    biplanc: str
    boards: list[str]
    levels: list[str]
    is_large: bool
    made_for: Optional[str]
    rotates: bool
    must_fail: bool
    has_devices: bool

    def targets(self, seed: int) -> list[Target]:
        every = [Target(self.biplanc, board, level)
                 for level in self.levels for board in self.boards]
        if self.rotates:
            return [every[seed % len(every)]]
        return list(dict.fromkeys(every))

    def room(self, board: str) -> Optional[Room]:
        return ROOMS[self.made_for or board] if self.is_large else None

    def references(self, board: str) -> int:
        return REFERENCES[self.made_for or board] if self.has_devices else 0

    def trials(self, seed: int) -> Iterator[Trial]:
        made = cache(partial(generate, seed, must_fail=self.must_fail))
        for target in self.targets(seed):
            yield Trial(*made(self.room(target.board),
                              references=self.references(target.board)),
                        target)

    def check(self, seed: int) -> dict[Target, Optional[Mismatch]]:
        return {each.target: check(each.program, each.expected, each.target)
                for each in self.trials(seed)}

    def options_for(self, target: Target) -> str:
        made_for = f"--made-for {self.made_for} " if self.made_for else ""
        return (f"{'--size large ' * self.is_large}"
                f"{'--failing ' * self.must_fail}"
                f"{'--devices ' * self.has_devices}{made_for}{target}")


def seed_range(text: str) -> range:
    first, _, last = text.partition("-")
    seeds = range(int(first), int(last or first) + 1)
    if not seeds:
        raise ValueError(text)
    return seeds


def search_of(arguments: argparse.Namespace) -> Search:
    search = Search(arguments.biplanc, arguments.boards.split(","),
                    arguments.levels.split(","), arguments.size == "large",
                    arguments.made_for, arguments.rotate, arguments.failing,
                    arguments.devices)
    for board in search.boards:
        if search.is_large and not search.made_for and board not in ROOMS:
            raise SystemExit(f"the memory of '{board}' is not known; name a "
                             "board like it with --made-for")
        if search.has_devices and (search.made_for or board) not in REFERENCES:
            raise SystemExit("--devices needs --boards from among "
                             + ", ".join(REFERENCES))
    if (arguments.command is not show_command
            and not shutil.which(search.biplanc)):
        raise SystemExit(f"cannot run {search.biplanc}; build it with "
                         "utils/biplanc, or name another with --biplanc")
    return search


def run_command(search: Search, arguments: argparse.Namespace) -> int:
    runs: Counter[str] = Counter()
    failed: Counter[str] = Counter()
    not_fitting: Counter[str] = Counter()
    programs = 0
    with ProcessPoolExecutor(arguments.jobs) as pool:
        results = pool.map(search.check, arguments.seeds)
        for seed, outcomes in zip(arguments.seeds, results):
            programs += 1
            for target, mismatch in outcomes.items():
                runs[target.board] += 1
                if mismatch:
                    print(f"{seed} {search.options_for(target)}: "
                          f"{mismatch.kind}\n  {mismatch.detail}", flush=True)
                    fits = mismatch.kind != DOES_NOT_FIT
                    (failed if fits else not_fitting)[target.board] += 1
            if failed and arguments.stop_at_first:
                pool.shutdown(cancel_futures=True)
                break
    too_many = [board for board, count in not_fitting.items()
                if count > MOST_NOT_FITTING * runs[board]]
    if too_many:
        print(f"too many did not fit {', '.join(too_many)} for the run to "
              "count")
    by_board = "; ".join(
        f"{board} {runs[board]}: {failed[board]} failed, "
        f"{not_fitting[board]} did not fit" for board in sorted(runs))
    print(f"{programs} programs, {runs.total()} runs: {failed.total()} "
          f"failed, {not_fitting.total()} did not fit ({by_board})")
    return 1 if failed or too_many else 0


def print_sources(expected: Expectation) -> None:
    print(expected.source, end="")
    for line in expected.c_source.splitlines():
        print(f"// C: {line}".rstrip())


def show_command(search: Search, arguments: argparse.Namespace) -> int:
    expected = next(search.trials(arguments.seed)).expected
    print_sources(expected)
    if arguments.save:
        save_case(expected, arguments.save)
    return 0


def fails_alike(target: Target, kind: str, program: Program) -> bool:
    try:
        expected = evaluate(program)
        # An edit can make the result depend on when the handlers run.
        if "timer on" in expected.source and expected != replace(
                evaluate(program, eager=True), steps=expected.steps):
            return False
    except Unusable:
        return False
    mismatch = check(program, expected, target)
    return mismatch is not None and mismatch.kind == kind


def reduce_command(search: Search, arguments: argparse.Namespace) -> int:
    for trial in search.trials(arguments.seed):
        if mismatch := check(trial.program, trial.expected, trial.target):
            break
    else:
        print(f"seed {arguments.seed} does not fail")
        return 1
    program = reduce(trial.program,
                     partial(fails_alike, trial.target, mismatch.kind),
                     arguments.tries)
    expected = evaluate(program)
    left = check(program, expected, trial.target) or mismatch
    print_sources(expected)
    print(f"\ninput: {expected.input!r}\n"
          f"{trial.target}: {left.kind}\n  {left.detail}")
    if arguments.save:
        save_case(expected, arguments.save)
    return 0


def make_parser() -> argparse.ArgumentParser:
    search = argparse.ArgumentParser(add_help=False)
    search.add_argument("--biplanc", metavar="PATH",
                        default=str(CHECKOUT / "build/bin/biplanc"),
                        help="the compiler (default: this checkout's)")
    search.add_argument("--boards", default="host,uno,microbit",
                        help="default: %(default)s")
    search.add_argument("--levels", default="default,O0",
                        help="default: %(default)s")
    search.add_argument("--size", choices=["small", "large"], default="small",
                        help="a large program is made to suit its board "
                        "(default: %(default)s)")
    search.add_argument("--made-for", choices=ROOMS, metavar="BOARD",
                        help="give every board this one's large programs")
    search.add_argument("--rotate", action="store_true",
                        help="give each seed just one board and level, in "
                        "turn; naming one twice doubles its share")
    search.add_argument("--failing", action="store_true",
                        help="make only programs that end in a run-time "
                        "error, which `prove` then has to list")
    search.add_argument("--devices", action="store_true",
                        help="add pulses, pixels, I2C, serial ports, sleep "
                        "and the watchdog, on boards that have them all")
    one_seed = argparse.ArgumentParser(add_help=False)
    one_seed.add_argument("seed", type=int)
    one_seed.add_argument("--save", type=Path, metavar="STEM",
                          help="write STEM.biplan, .c, .in, .out and .err, "
                          "which make a test for test/Run")

    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    run = commands.add_parser("run", parents=[search],
                              help="check a range of seeds")
    run.add_argument("seeds", type=seed_range, help="N or FIRST-LAST")
    run.add_argument("-j", "--jobs", type=int, default=os.cpu_count())
    run.add_argument("--stop-at-first", action="store_true",
                     help="stop after the first seed that fails")
    run.set_defaults(command=run_command)
    commands.add_parser(
        "show", parents=[one_seed, search], help="print a seed's program",
    ).set_defaults(command=show_command)
    shrink = commands.add_parser("reduce", parents=[one_seed, search],
                                 help="shrink a failing seed's program")
    shrink.add_argument("--tries", type=int, default=1000, metavar="N",
                        help="the most edits to try (default: %(default)s)")
    shrink.set_defaults(command=reduce_command)
    return parser


def main() -> int:
    arguments = make_parser().parse_args()
    status: int = arguments.command(search_of(arguments), arguments)
    return status
