"""Checks biplanc's C against GCC's, on Csmith's random programs."""

import argparse
import os
import shutil
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from random_programs.command_line import CHECKOUT, seed_range
from random_programs.runner import Target

from .families import FAMILY_OF_BOARD
from .generator import INCLUDE_FOLDER, generate
from .runner import check_seed

# The share of one target's runs that may be passed over. About one program in
# six never ends.
MOST_PASSED_OVER = 0.35


def targets_of(arguments: argparse.Namespace) -> list[Target]:
    boards = arguments.boards.split(",")
    if unknown := set(boards) - FAMILY_OF_BOARD.keys():
        raise SystemExit(f"no GCC is known for {min(unknown)}; choose from "
                         + ", ".join(FAMILY_OF_BOARD))
    if not shutil.which(arguments.biplanc):
        raise SystemExit(f"cannot run {arguments.biplanc}")
    return [Target(arguments.biplanc, board, level)
            for board in boards for level in arguments.levels.split(",")]


def run_command(arguments: argparse.Namespace) -> int:
    seeds, targets = arguments.seeds, targets_of(arguments)
    failures = 0
    passed_over = Counter[Target]()
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = pool.map(partial(check_seed, targets), seeds)
        for seed, findings in zip(seeds, results):
            for target, finding in findings.items():
                verdict = "FAILED" if finding.is_failure else "passed over"
                print(f"{seed} {target}: {verdict}: {finding.detail}",
                      flush=True)
                failures += finding.is_failure
                passed_over[target] += not finding.is_failure
    too_many = any(count > MOST_PASSED_OVER * len(seeds)
                   for count in passed_over.values())
    print(f"{len(seeds)} programs, {len(seeds) * len(targets)} runs: "
          f"{failures} failed, {passed_over.total()} passed over"
          + (", which is too many for the run to count" if too_many else ""))
    return 1 if failures or too_many else 0


def show_command(arguments: argparse.Namespace) -> int:
    print(generate(arguments.seed, FAMILY_OF_BOARD[arguments.board]), end="")
    return 0


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    run = commands.add_parser("run", help="check a range of seeds")
    run.add_argument("seeds", type=seed_range, help="N or FIRST-LAST")
    run.add_argument("--boards", default="mega,microbit",
                     help="default: %(default)s")
    run.add_argument("--levels", default="default",
                     help="such as default,O1,Oz")
    run.add_argument("--biplanc", metavar="PATH",
                     default=str(CHECKOUT / "build/bin/biplanc"),
                     help="the compiler (default: this checkout's)")
    run.add_argument("-j", "--jobs", type=int, default=os.cpu_count())
    run.set_defaults(command=run_command)
    show = commands.add_parser(
        "show", help="print a seed's program",
        description="Prints a C file that defines `int32_t checksum(void)`. "
        f"Compile it with -I {INCLUDE_FOLDER}.")
    show.add_argument("seed", type=int)
    show.add_argument("--board", default="mega", choices=FAMILY_OF_BOARD,
                      help="default: %(default)s")
    show.set_defaults(command=show_command)
    return parser


def main() -> int:
    arguments = make_parser().parse_args()
    if not shutil.which("csmith") or not os.path.isdir(INCLUDE_FOLDER):
        raise SystemExit("install the packages csmith and libcsmith-dev")
    status: int = arguments.command(arguments)
    return status
