"""Holds `biplanc prove` to the run-time errors that the tests meet."""

import json
import os
import re
import subprocess
from pathlib import Path
from typing import Iterable, Mapping, Sequence

# The monitor says `program` for an image whose source it does not know.
ERROR_AT_LINE = re.compile(r"([^\s:]+\.\w+):(\d+): runtime error: (.*)")

# The options that `prove` lacks, with the number of words that follow each.
NOT_FOR_PROOFS = {
    **dict.fromkeys("--cycles --stack --spi --gdb --monitor --dry-run "
                    "--view".split(), 0),
    **dict.fromkeys("-o --time-limit --pins --set --i2c --eeprom --gdb-port "
                    "--port --baud --bench --view-port".split(), 1),
}


def words_for_proof(words: Sequence[str]) -> list[str]:
    """From those that follow `run`, `build` or `flash`."""
    kept = []
    left = iter(words)
    for word in left:
        if word == "--":
            break
        if word.partition("=")[0] not in NOT_FOR_PROOFS:
            kept.append(word)
        elif NOT_FOR_PROOFS.get(word):
            next(left)
    return kept


def remaining(words: Sequence[str], folder: Path,
              environment: Mapping[str, str]) -> set[tuple[str, str, str]]:
    proof = subprocess.run(
        ["biplanc", "prove", "--json", *words_for_proof(words)], cwd=folder,
        env=environment, capture_output=True, check=False)
    checks = json.loads(proof.stdout)["remaining"] if proof.stdout else []
    return {(os.path.basename(each["file"]), str(each["line"]), each["reason"])
            for each in checks}


def errors_called_proved(printed: str, commands: Iterable[Sequence[str]],
                         folder: Path,
                         environment: Mapping[str, str]) -> list[str]:
    """The errors that are among the remaining checks of none of the programs.
    Each command is the words after the `run` or the like that compiled one."""
    errors = list(ERROR_AT_LINE.finditer(printed))
    listed: set[tuple[str, str, str]] = set()
    for words in set(map(tuple, commands)) if errors else []:
        listed |= remaining(words, folder, environment)

    def is_listed(file: str, line: str, reason: str) -> bool:
        # The system's own messages name what it has refused, before a colon.
        kind = "system error" if ": " in reason else reason
        return (os.path.basename(file), line, kind) in listed

    return [error[0] for error in errors if not is_listed(*error.groups())]
