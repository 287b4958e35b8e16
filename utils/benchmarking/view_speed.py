"""How soon the page of `run --view` shows a program that has been saved."""

import json
import re
import shutil
import subprocess
import time
import urllib.request
from functools import partial

from .bench_speed import BENCH, BOARDS
from .kernels import Kernel
from .process import Failure
from .report import Report
from .workspace import Figures, Workspace

PATIENCE_SECONDS = 30


def await_run(address: str, number: int) -> None:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.perf_counter() + PATIENCE_SECONDS
    while time.perf_counter() < deadline:
        state = json.load(opener.open(address + "state"))
        if state and state["run"] >= number and state["phase"] == "running":
            return
        time.sleep(0.01)
    raise Failure("the page shows no run")


def board_row(space: Workspace, board: str) -> Figures:
    program = space.path("view", f"{board}.biplan")
    shutil.copy(BENCH.with_suffix(".biplan"), program)
    with subprocess.Popen([str(space.biplanc), "run", program, "--view",
                           "--bench", BENCH, "--board", board],
                          stderr=subprocess.PIPE, text=True) as server:
        try:
            said = server.stderr.readline() if server.stderr else ""
            if not (found := re.search(r"http\S+", said)):
                raise Failure(f"there is no page: {said.strip()}")
            await_run(found[0], 1)
            times = []
            for number in range(2, 2 + space.repeats):
                start = time.perf_counter()
                program.touch()
                await_run(found[0], number)
                times.append(time.perf_counter() - start)
        finally:
            server.terminate()
    return {"best s": min(times), "worst s": max(times)}


def measure_view_speed(space: Workspace, _: list[Kernel],
                       report: Report) -> None:
    table = report.tabulate("From saving to running", BOARDS,
                            partial(board_row, space))
    for board in BOARDS:
        report.aim(f"seconds from saving to running, {board}",
                   table.rows.get(board, {}).get("worst s"), 1)
