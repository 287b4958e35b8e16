"""Usage: be_a_pico.py [--unmounted] COMMAND...

Is a running Pico on a pseudo-terminal, in the folder `system`. Closed at 1200
baud it becomes a drive, and once it has an image its port is back, under
another name. It then answers a line, and is unplugged.
"""

import os
import pty
import select
import shutil
import subprocess
import sys
import time
import tty
from pathlib import Path

from serial_line import rate_of

MOUNTS = Path("system/proc/mounts")


def plug_in(name):
    board, port = pty.openpty()
    tty.setraw(port)
    facts = Path("system/sys/class/tty", name)
    (facts / "device").mkdir(parents=True, exist_ok=True)
    (facts / "idVendor").write_text("2e8a\n")
    (facts / "idProduct").write_text("000a\n")
    Path("system/dev", name).symlink_to(os.ttyname(port))
    os.close(port)
    return board


def unplug(name, board):
    Path("system/dev", name).unlink()
    shutil.rmtree(Path("system/sys/class/tty", name))
    os.close(board)


def is_closed(board):
    hang_up = select.poll()
    hang_up.register(board, select.POLLHUP)
    return bool(hang_up.poll(0))


def comes_about(condition):
    while not condition():
        if run.poll() is not None:
            return condition()
        time.sleep(0.01)
    return True


def be_a_drive():
    shutil.rmtree("RPI-RP2", ignore_errors=True)
    os.mkdir("RPI-RP2")
    MOUNTS.write_text("/dev/sda1 RPI-RP2 vfat rw 0 0\n")
    comes_about(Path("RPI-RP2/firmware.uf2").exists)
    MOUNTS.write_text("")


def answer(board):
    if comes_about(lambda: not is_closed(board)):
        line = os.read(board, 100).strip()
        os.write(board, b"%s at %d\n" % (line, rate_of(board)))
        print(run.stdout.readline().decode(), end="", flush=True)


is_mounted = sys.argv[1] != "--unmounted"
name = "ttyACM0"
board = plug_in(name)
with subprocess.Popen(sys.argv[1 if is_mounted else 2:], stdin=subprocess.PIPE,
                      stdout=subprocess.PIPE,
                      env={**os.environ, "BIPLANC_SYSTEM_ROOT": "system"}
                      ) as run:
    if "monitor" in sys.argv or "--monitor" in sys.argv:
        run.stdin.write(b"typed\n")
    run.stdin.close()
    if "flash" in sys.argv and comes_about(
            lambda: rate_of(board) == 1200 and is_closed(board)):
        unplug(name, board)
        if not is_mounted:
            sys.exit(run.wait())
        be_a_drive()
        name = "ttyACM1"
        board = plug_in(name)
    answer(board)
    unplug(name, board)
    print(run.stdout.read().decode(), end="")
sys.exit(run.returncode)
