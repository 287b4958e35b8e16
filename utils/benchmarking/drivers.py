"""Programs that use the drivers, beside Arduino's libraries on the Uno."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from .compilers import build_program, flash_image, static_ram
from .kernels import Kernel
from .process import Failure, run
from .report import Report
from .workspace import BENCHMARKS, Figures, Workspace


class Given(NamedTuple):
    """An Arduino sketch's bytes. Its library is not built here."""

    flash: int
    static_ram: int
    heap: int = 0


# With Debian's core 1.8.7 and `-Os -flto`, and the console at 115200 baud.
ARDUINO = {
    "servo": Given(1996, 50),  # Servo 1.3.0
    "tone": Given(2434, 28),  # the core's tone
    "sonar": Given(2356, 188),  # the core's pulseIn
    "dht22": Given(4996, 221),  # DHT sensor library 1.4.6
    "ds18b20": Given(5610, 243),  # DallasTemperature 4.0.5, OneWire 2.3.8
    "pixels": Given(2466, 42, 24),  # Adafruit NeoPixel 1.15.2
    "lcd": Given(3528, 258),  # LiquidCrystal_I2C 1.1.4
    "oled": Given(11718, 344, 1024),  # Adafruit SSD1306 2.5.16, GFX 1.12.6
    "remote": Given(3502, 433),  # IRremote 4.7.1, NEC only
}
# With their folder, as a kernel may have the same name.
PROGRAMS = {f"drivers/{name}": given for name, given in ARDUINO.items()}


def pass_bench(space: Workspace, bench: Path, board: str) -> None:
    result = run([space.biplanc, "test", bench, "--board", board,
                  *space.biplanc_options], statuses=(0, 1))
    if result.returncode:
        messages = (result.stdout + result.stderr).decode(errors="replace")
        raise Failure(f"{bench.name} fails: {messages.strip()[:1000]}")


def measure_program(space: Workspace, name: str) -> Figures:
    pass_bench(space, BENCHMARKS / f"{name}.bench", "uno")
    elf = build_program(space, BENCHMARKS / f"{name}.biplan", "uno")
    return {"flash": flash_image(elf, "uno").stat().st_size,
            "RAM": static_ram(elf)}


def driver_row(space: Workspace, name: str) -> Figures:
    ours, given = measure_program(space, name), PROGRAMS[name]
    theirs = {"flash": given.flash, "RAM": given.static_ram + given.heap}
    row: Figures = {}
    for figure, value in ours.items():
        row |= {figure: value, f"Arduino {figure}": theirs[figure],
                f"/ {figure}": value / theirs[figure]}
    return row


def compare_drivers(space: Workspace, _: list[Kernel], report: Report) -> None:
    table = report.tabulate("Drivers on the Uno beside Arduino's given sizes",
                            PROGRAMS, partial(driver_row, space), space.jobs)
    report.aim_at("drivers' flash / Arduino", table, "/ flash",
                  mean=0.40, worst=0.60)
    report.aim_at("drivers' RAM / Arduino", table, "/ RAM", worst=1.00)
