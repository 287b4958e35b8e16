"""Usage: check_pages.py SCRATCH_FOLDER BOARD,BOARD... PAGE...

Runs each ```biplan block of the pages. The blocks that follow it, up to the
next such block or heading, go with it:

  ```c       is compiled with it, as is one that comes first under a heading
  ```bench   is its test, which has to pass
  ```input   is its standard input
  ```output  (or ```text) is what it prints on every board; the last line end
             is optional

A line `<!-- NOT-ON: BOARD ..., because REASON -->` before the block leaves
those boards out.

A block that shows no output may run for ever, so it runs on an emulated Uno
for a bounded time, and must meet no error.

A ```console block is a transcript, as Support/transcript.py describes.
"""

import os
import re
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

from boards import read_boards
from program_case import Case, check_case
from transcript import replay

BLOCK_OR_HEADING = re.compile(r"^```(\w*)\n(.*?)^```$|^#+ ",
                              re.MULTILINE | re.DOTALL)
TIME_LIMIT_REACHED = 124


@dataclass
class Example:
    line: int = 0
    not_on: list[str] = field(default_factory=list)
    # By language.
    blocks: dict[str, str] = field(default_factory=dict)


def examples_of(page: str) -> Iterator[Example]:
    example = Example()
    for match in BLOCK_OR_HEADING.finditer(page):
        language, text = match.groups()
        if language is None or (language == "biplan" and example.line):
            if example.line:
                yield example
            example = Example()
        if language == "biplan":
            example.line = page.count("\n", 0, match.start()) + 1
            if note := re.search(r"<!-- NOT-ON: (.*) -->\n\Z",
                                 page[:match.start()]):
                example.not_on = read_boards(note[1])
        if language == "c" or (language and example.line):
            kind = "output" if language == "text" else language
            example.blocks.setdefault(kind, text)
    if example.line:
        yield example


def check_example(example: Example, stem: Path,
                  boards: list[str]) -> list[str]:
    blocks = example.blocks
    case = Case(stem.with_suffix(".biplan"), blocks.get("output", "").encode(),
                blocks.get("input", "").encode(), options=["-Werror=all"],
                last_line_end_is_optional=True)
    case.program.write_text(blocks["biplan"], encoding="utf-8")
    if "c" in blocks:
        stem.with_suffix(".c").write_text(blocks["c"], encoding="utf-8")
        case.options.append(str(stem.with_suffix(".c")))
    if "bench" in blocks:
        bench = stem.with_suffix(".bench")
        bench.write_text(blocks["bench"], encoding="utf-8")
        test = subprocess.run(["biplanc", "test", bench, "-Werror=all"],
                              capture_output=True, text=True, check=False)
        return [test.stdout] if test.returncode else []
    if "output" in blocks:
        boards = [board for board in boards if board not in example.not_on]
        return check_case(case, boards, os.environ)
    run = subprocess.run(
        ["biplanc", "run", case.program, *case.options, "--board", "uno",
         "--time-limit", "2000"],
        input=case.input, capture_output=True, check=False)
    if run.returncode in (0, TIME_LIMIT_REACHED):
        return []
    return [run.stderr.decode(errors="replace")]


def main(scratch: str, boards: str, *pages: str) -> int:
    Path(scratch).mkdir(parents=True, exist_ok=True)
    checked = failed = 0
    for page in map(Path, pages):
        text = page.read_text(encoding="utf-8")
        for language, block in BLOCK_OR_HEADING.findall(text):
            if language == "console":
                checked += 1
                if differences := replay(block, Path(scratch), os.environ):
                    failed += 1
                    print(f"{page}:", *differences, sep="\n")
        for example in examples_of(text):
            stem = Path(scratch, f"{page.stem}-{example.line}")
            checked += 1
            if failures := check_example(example, stem, boards.split(",")):
                failed += 1
                print(f"{page}:{example.line}:", *failures, sep="\n")
    print(f"{checked} examples, {failed} failed")
    return 1 if failed or not checked else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
