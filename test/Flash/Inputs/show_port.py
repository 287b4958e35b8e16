"""Usage: show_port.py COMMAND...

Gives the command a pseudo-terminal as its --port. Once the monitor has begun,
prints its notes and the port's rate, and ends it.
"""

import os
import pty
import subprocess
import sys

from serial_line import rate_of

board, port = pty.openpty()
with subprocess.Popen([*sys.argv[1:], "--port", os.ttyname(port)], text=True,
                      stderr=subprocess.PIPE) as monitor:
    assert monitor.stderr
    for line in monitor.stderr:
        if line.startswith("biplanc:"):
            print(line, end="")
        if line.startswith("monitoring"):
            print(rate_of(port))
            monitor.terminate()
