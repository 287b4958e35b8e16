"""Generates uses of devices, whose results the bench makes known."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .bench import (FASTEST_BAUD, MOST_PIXEL_BYTES, PART, PIXEL_PIN, PORTS,
                    PULSED_PINS, SILENT_PIN)
from .scope import Table
from .tree import (Argument, Assign, Binary, Device, Evaluate, Expression,
                   Number, Print, Program, Query, Reference, Statement,
                   Variable)

if TYPE_CHECKING:
    from .expressions import Expressions

# One for each of PORTS. No other code is told of them.
HANDLES = ["@port1", "@port2"]


def statement(form: str, *operands: Argument) -> Statement:
    return Evaluate(Device(form, [*operands]))


class Devices:
    def __init__(self, make: Expressions) -> None:
        self.make, self.plan, self.dice = make, make.plan, make.dice
        self.arrays = [each for each in make.scope.tables if each.is_array()]

    def operand(self, least: int, mask: int) -> Expression:
        """From `least` to `least + mask`. Effects show when it was found."""
        make = self.make
        if self.dice.chance(0.25):
            return Number(least + self.dice.choice([0, mask]))
        self.plan.nodes += 2
        value = make.one_of([
            (3, lambda: make.any(self.dice.randint(0, 1))),
            (2, lambda: make.increment(0)),
            (1 * make.can_call(), lambda: make.call(0)),
        ])
        return Binary("+", Binary("&", value, Number(mask)), Number(least))

    def buffer(self, table: Table) -> list[Argument]:
        """An array and its count."""
        make = self.make
        most = min(table.size, MOST_PIXEL_BYTES)
        is_short = table.size == most
        size = Query("size", table.name)
        count = make.one_of([
            (4, lambda: make.index(most + 1, 1)),
            (2, lambda: self.operand(most - 1, 1)),
            (2 * is_short, lambda: size),
            (0.3 * is_short,
             lambda: Binary("+", size, Binary("%", make.varying(0),
                                              Number(2)))),
        ])
        return [Reference("array", Variable(table.name)), count]

    def handle(self) -> Expression:
        handle = Variable(self.dice.choice(HANDLES))
        if self.dice.chance(0.5):
            return handle
        return Binary("+", handle, self.operand(0, 0))

    # Values

    def value(self) -> Expression:
        self.plan.nodes += 4
        return self.make.one_of([
            (4 * bool(self.arrays), self.transfer),
            (2, lambda: Device("pulse read", [
                self.operand(SILENT_PIN, 0), self.operand(0, 1),
                self.operand(self.dice.choice([-64, 0]), 127)])),
            (1 * self.plan.has_ports,
             lambda: Device("uart read", [self.handle()])),
            (0.3, lambda: Device("watchdog fired", [])),
        ])

    def transfer(self) -> Device:
        dice = self.dice
        self.plan.nodes += 8
        address = self.operand(PART, dice.choice([0, 0, 1]))
        sent = self.buffer(dice.choice(self.arrays))
        writable = [each for each in self.arrays if each.writable]
        if not writable or dice.chance(0.2):
            return Device("i2c write", [address, *sent])
        received = self.buffer(dice.choice(writable))
        if dice.chance(0.2):
            return Device("i2c read", [address, *received])
        return Device("i2c transfer", [address, *sent, *received])

    # Statements

    def any(self) -> list[Statement]:
        self.plan.nodes += 4
        has_arrays, has_ports = bool(self.arrays), self.plan.has_ports
        return self.dice.one_of([
            (2, lambda: [self.pulse(self.dice.choice([-32, 40, 380]))]),
            (4 * has_arrays, lambda: [statement(
                "pixels write", self.operand(PIXEL_PIN, 0),
                *self.buffer(self.dice.choice(self.arrays)))]),
            (3 * has_arrays, self.round_trip),
            (2 * has_ports, self.send),
            (1 * has_ports, lambda: self.open(self.dice.randrange(2))),
            (2 * has_ports, self.close),
            (2, lambda: [statement("delay micros", self.operand(
                self.dice.choice([-8, 0]), self.dice.choice([15, 1023])))]),
            (0.5, lambda: [statement("adc reference", self.operand(
                *self.dice.choice([(0, 0), (0, 1), (1, 1)]
                                  [:self.plan.references])))]),
            (0.5, lambda: [statement("pulse finish")]),
            (0.5, self.watchdog),
        ])

    def pulse(self, least_high: int) -> Statement:
        """Slow enough to leave an Uno some time for the program."""
        count = [self.operand(-8, 63)] if self.dice.chance(0.3) else []
        return statement("pulse write", self.operand(PULSED_PINS[0], 1),
                         self.operand(least_high, 63), self.operand(400, 255),
                         *count)

    def round_trip(self) -> list[Statement]:
        """Stores an array in the part, and reads it back into another."""
        self.plan.nodes += 12
        source = self.dice.choice(self.arrays)
        uses = [Device("i2c write", [Number(PART), *self.buffer(source)])]
        if writable := [each for each in self.arrays if each.writable]:
            uses.append(Device("i2c transfer", [
                Number(PART), Reference("array", Variable(source.name)),
                Number(1), *self.buffer(self.dice.choice(writable))]))
        return [Print([each]) for each in uses]

    def open(self, port: int) -> list[Statement]:
        handle = Variable(HANDLES[port])
        baud = self.operand(FASTEST_BAUD - 1, 1)
        if self.dice.chance(0.2):
            # Too fast a constant would be a compile error.
            baud = Binary("+", baud,
                          Binary("&", self.make.variable(), Number(1)))
        return [Assign(handle,
                       Device("uart open", [*map(Number, PORTS[port]), baud])),
                Print([Binary(">=", handle, Number(0))])]

    def close(self) -> list[Statement]:
        return [statement("uart close", self.handle())]

    def send(self) -> list[Statement]:
        make = self.make
        handle = self.handle()
        if make.scope.strings and self.dice.chance(0.4):
            return [statement("uart write", handle, make.text(1))]
        return [statement("uart write", handle, self.operand(0, 127))]

    def watchdog(self) -> list[Statement]:
        return [statement("watchdog on", self.operand(100, 4095)),
                statement("watchdog feed"), statement("watchdog off")]

    # The main program

    def start(self, program: Program) -> list[Statement]:
        """Mostly starts pulses, whose handler then cuts into everything."""
        start = [self.pulse(40) for _ in range(self.dice.choice([0, 1, 2, 2]))]
        if self.plan.has_ports:
            program.globals += HANDLES
            program.private.update(dict.fromkeys(HANDLES, "top"))
            start += self.open(0)
        return start

    def finish(self) -> list[Statement]:
        """For when no more input is read, which an AVR would lose."""
        if self.dice.chance(0.7):
            return []
        return [statement("sleep deep",
                          Binary("&", self.make.variable(), Number(31)))]
