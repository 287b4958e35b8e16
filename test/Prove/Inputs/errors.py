"""Usage: errors.py FOLDER BOARD,BOARD...

Holds `prove` to the error that each program with an `.err` file has to end in.
"""

import os
import sys
from pathlib import Path

from program_case import load_case
from proofs import errors_called_proved

programs = [program for ending in Path(sys.argv[1]).rglob("*.err")
            for program in map(ending.with_suffix, (".biplan", ".bpl"))
            if program.exists()]
wrong = total = 0
for case in map(load_case, sorted(programs)):
    for board in filter(case.runs_on, sys.argv[2].split(",")):
        total += 1
        words = [case.program.name, "--board", board, *case.options]
        for error in errors_called_proved(
                case.error or "", [words], case.program.parent, os.environ):
            wrong += 1
            print(board, error)
print(f"{wrong} of {total} errors are called proved")
