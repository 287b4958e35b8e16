"""The evaluator's variables, arrays and strings."""

from dataclasses import dataclass
from typing import Union

from .arithmetic import Fault
from .tree import Program


@dataclass
class Cell:
    value: int = 0
    is_byte: bool = False

    def store(self, value: int) -> None:
        self.value = value & 0xFF if self.is_byte else value


# A number is a list of one cell, so numbers, arrays and strings bind alike.
Storage = list[Cell]


def byte_cells(count: int) -> Storage:
    return [Cell(is_byte=True) for _ in range(count)]


def text_of(string: Storage) -> bytes:
    return bytes(cell.value for cell in string).partition(b"\0")[0]


def write_text(string: Storage, text: bytes, clear: bool = True) -> None:
    if len(text) > len(string):
        raise Fault("string too long")
    padded = text.ljust(len(string), b"\0") if clear else text + b"\0"
    for cell, byte in zip(string, padded):
        cell.value = byte


def new_storage(program: Program, name: str,
                value: Union[int, bytes] = 0) -> Storage:
    if not name.startswith(":"):
        return [Cell(int(value))]
    string = byte_cells(program.string_size)
    write_text(string, value if isinstance(value, bytes) else b"")
    return string


def string_indexes(program: Program) -> dict[int, str]:
    """Private strings get numbers that no generated index comes near."""
    private = [name for name in program.strings if name in program.private]
    return {**dict(enumerate(program.public(program.strings))),
            **dict(enumerate(private, 12345))}


def make_globals(program: Program) -> dict[str, Storage]:
    table = [Cell() for _ in range(program.table_size)]
    made = {"@": table, "mem": byte_cells(program.mem_size)}
    made.update((name, [Cell()]) for name in program.globals)
    ordered = sorted(program.public(program.globals),
                     key=lambda name: (name[0] == "$", -len(name)))
    made.update((name, [cell]) for name, cell in zip(ordered, table))
    for name in program.strings:
        made[name] = byte_cells(program.string_size)
    for array in program.arrays:
        made[array.name] = [Cell(value, array.is_byte)
                            for value in array.values or [0] * array.size]
    return made
