"""Usage: start_at_once.py COMMAND...

Is a board that speaks as soon as it is flashed, on a pseudo-terminal that is
the command's --port. The flasher is to write to the pipe `flashed`, and then
to read from `started`. As on a real port, what nobody has open is lost.
"""

import os
import pty
import select
import subprocess
import sys
from pathlib import Path

from serial_line import rate_of

board, port = pty.openpty()
path = os.ttyname(port)
os.close(port)
with subprocess.Popen([*sys.argv[1:], "--port", path], stdout=subprocess.PIPE,
                      stderr=subprocess.DEVNULL) as run:
    Path("flashed").read_text()
    hang_up = select.poll()
    hang_up.register(board, select.POLLHUP)
    is_open = not hang_up.poll(0)
    os.write(board, b"first words\n" if is_open else b"lost\n")
    Path("started").write_text("")
    assert run.stdout
    print(run.stdout.readline().decode().strip(), "at", rate_of(board))
    run.terminate()
