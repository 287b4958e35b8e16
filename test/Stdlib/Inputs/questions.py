"""Asks a program questions, one a line, and checks each line of its answers.

The host is asked all of them, and each board a sample, to which it has to give
the very bytes that the host does.
"""

import random
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

from program_case import SECONDS_PER_RUN

# One of each instruction set. The library has no code for a particular board.
SAMPLED_BOARDS = ["uno", "microbit", "netduino2plus"]


@dataclass
class Question:
    line: bytes
    # The right answer, or what says whether one is close enough.
    answer: bytes | Callable[[bytes], bool]

    def accepts(self, given):
        if callable(self.answer):
            return self.answer(given)
        return given == self.answer


def wrapped(value, bits):
    return (value + 2 ** (bits - 1)) % 2 ** bits - 2 ** (bits - 1)


def edgy_number(generator, bits):
    """Any length is as likely as any other, and so is a near power of two."""
    length = generator.randint(0, bits - 1)
    magnitude = generator.choice([generator.getrandbits(length + 1) >> 1,
                                  2 ** length + generator.randint(-2, 2)])
    return wrapped(generator.choice([magnitude, -magnitude]), bits)


def ask(program, questions, board, options):
    run = subprocess.run(
        ["timeout", "--signal=KILL", str(SECONDS_PER_RUN), "biplanc", "run",
         "-Werror=all", Path(__file__).with_name(program), "--board", board,
         *options],
        input=b"".join(q.line + b"\n" for q in questions) + b"q\n",
        stdout=subprocess.PIPE, check=True)
    answers = run.stdout.split(b"\x1e")[:-1]
    assert len(answers) == len(questions), (board, len(answers))
    return answers


def check(program, questions, boards, options, sample):
    """Gives the exit status."""
    on_host = ask(program, questions, "host", options)
    failures = [f"host: {question.line} gives {given}"
                for question, given in zip(questions, on_host)
                if not question.accepts(given)]
    for board in sorted(set(boards.split(",")) & set(SAMPLED_BOARDS)):
        chosen = random.Random(board).sample(range(len(questions)), sample)
        answers = ask(program, [questions[i] for i in chosen], board, options)
        failures += [
            f"{board}: {questions[i].line} gives {given}, not {on_host[i]}"
            for i, given in zip(chosen, answers) if given != on_host[i]]
    print(*failures[:20], f"{len(failures)} of {len(questions)} are wrong",
          sep="\n")
    return 1 if failures else 0
