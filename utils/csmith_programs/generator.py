"""Asks Csmith for a program that a board has room for."""

import re
import subprocess
import tempfile
from itertools import count
from pathlib import Path

from .families import Family

# Where libcsmith-dev keeps safe_math.h.
INCLUDE_FOLDER = "/usr/include/csmith"

# A pointer into a packed struct is misaligned, which a Cortex-M0 cannot read.
OPTIONS = ["--concise", "--no-argc", "--no-hash-value-printf",
           "--no-packed-struct", "--max-funcs", "6", "--max-block-depth", "3",
           "--max-block-size", "6", "--max-array-dim", "2",
           "--max-array-len-per-dim", "6"]
# Running totals of percentages. With Csmith's own, early jumps and deep blocks
# leave most of a program unrun.
STATEMENT_ODDS = (
    "[statement_prob,statement_block_prob=0,statement_ifelse_prob=12,"
    "statement_for_prob=24,statement_return_prob=25,"
    "statement_continue_prob=26,statement_break_prob=28,"
    "statement_goto_prob=31,statement_arrayop_prob=41,"
    "statement_assign_prob=100]\n")
# A shorter program is thrown away, and the next one tried.
FEWEST_BYTES = 15000
TRIES_PER_SEED = 100

GLOBAL = re.compile(r"^(?=static [^(=]*\bg_\d+)", re.MULTILINE)
FUNCTION = re.compile(r"^(?=static [^(=]*\bfunc_\d+\()", re.MULTILINE)
OPERATION = re.compile(r"\b(safe_\w+_func_(u?int\d+_t)\w*)\(")


def ask_csmith(seed: int, family: Family) -> str:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "platform.info").write_text(
            f"integer size = {family.word_bytes}\n"
            f"pointer size = {family.word_bytes}\n")
        Path(folder, "odds").write_text(STATEMENT_ODDS)
        return subprocess.run(
            ["csmith", "--seed", str(seed), *OPTIONS,
             "--probability-configuration", "odds"],
            cwd=folder, check=True, capture_output=True, text=True).stdout


def generate(seed: int, family: Family) -> str:
    tries = (ask_csmith(n, family) for n in count(seed * TRIES_PER_SEED))
    source = next(text for text in tries if len(text) >= FEWEST_BYTES)
    # An optimiser that sees the whole program works much of it out, and leaves
    # little for the code generator. So some hide their globals' values, and
    # some keep their calls.
    if seed & 1:
        source = GLOBAL.sub("__attribute__((used)) ", source)
    if seed & 2:
        source = FUNCTION.sub("__attribute__((noinline)) ", source)
    # Few of a program's results reach a global, so some count every one.
    if seed & 4:
        source = OPERATION.sub(r"WATCH(\2, \1, ", source)
    prelude = Path(__file__).with_name("prelude.h").read_text()
    return source.replace('#include "csmith.h"\n', prelude)
