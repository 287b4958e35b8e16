"""What a board has room for, and what one program has in it."""

from dataclasses import dataclass, field

from ..scope import Dice, Plan

TABLE_SIZE = 88
STRING_SIZE = 40
# Every string is cut to this length, so that joins always fit.
LONGEST_TEXT = 7


@dataclass(frozen=True)
class Room:
    # The most nodes of a program with 32-bit numbers.
    nodes: int
    # The most bytes of the globals, or of one function's variables.
    frame: int
    # The most bytes of a long array in flash, in RAM, and in RAM once its
    # elements have been narrowed to bytes.
    flash_table: int = 0
    ram_table: int = 0
    narrowed_table: int = 0
    # The ATtiny85's console is in software, and a long handler garbles it.
    has_timers: bool = True


UNO = Room(nodes=450, frame=130)
SPACIOUS = Room(nodes=1500, frame=704, flash_table=140_000, ram_table=100_000)
ROOMS = {
    "attiny85": Room(nodes=100, frame=40, has_timers=False),
    "uno": UNO, "nano": UNO, "nano-old": UNO,
    "mega": Room(nodes=1500, frame=704, flash_table=56_000, ram_table=3000,
                 narrowed_table=5000),
    "microbit": Room(nodes=1500, frame=704, flash_table=140_000,
                     ram_table=8000, narrowed_table=9000),
    "bluepill": Room(nodes=1200, frame=480, flash_table=34_000,
                     ram_table=2000),
    "pico": SPACIOUS, "netduino2plus": SPACIOUS, "host": SPACIOUS,
}


@dataclass
class LargePlan(Plan):
    # The operator and constant that bound all that a name is given.
    widths: dict[str, tuple[str, int]] = field(default_factory=dict)
    # The global strings that `:[i]` may reach.
    indexed_strings: int = 0
    byte_arrays: set[str] = field(default_factory=set)
    # The weights of kinds of expression, which differ between programs.
    products: float = 1
    comparisons: float = 1
    divisions: float = 1
    splices: float = 1

    def give_width(self, name: str, narrowness: float) -> str:
        widths = [("&", 255), ("&", 255), ("&", 127), ("%", 100),
                  (">>", self.bits - 8), ("&", 0x7FFF)]
        if self.bits > 16:
            widths += [("&", 0xFFFF), ("%", 30000), (">>", self.bits - 16),
                       ("&", 0xFFFFFF)]
        if self.bits > 32:
            widths += [("&", 0xFFFFFFFF), (">>", 32)]
        if self.dice.chance(narrowness):
            self.widths[name] = self.dice.choice(widths)
        return name

    def variables(self, stem: str, count: int) -> list[str]:
        return [self.give_width(self.fresh(stem), self.narrowness)
                for _ in range(count)]


def draw_plan(dice: Dice, room: Room) -> LargePlan:
    # The library's 64-bit routines alone would fill a small chip.
    widths = [16, 32, 32, 32, 32, 32] + [64] * (room.nodes >= UNO.nodes)
    return LargePlan(
        dice, edition=2026, bits=dice.choice(widths),
        narrowness=dice.choice([0.1, 0.4, 0.6, 0.9]), risk=0,
        labels_left=dice.choice([0, 0, 3]), privacy=dice.privacy(),
        products=dice.choice([1, 3, 6]), comparisons=dice.choice([0.3, 1, 3]),
        divisions=dice.choice([0.2, 0.5, 2]), splices=dice.choice([0.5, 2, 5]))
