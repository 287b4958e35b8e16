"""Usage: be_a_device.py COMMAND...

Adds a pseudo-terminal's path to the command, and answers what it sends there.
"""

import os
import pty
import subprocess
import sys

from serial_line import rate_of

device, port = pty.openpty()
with subprocess.Popen([*sys.argv[1:], os.ttyname(port)]):
    print(os.read(device, 1), "at", rate_of(port), flush=True)
    os.write(device, b"\r")
