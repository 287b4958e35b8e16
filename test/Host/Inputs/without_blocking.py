"""Usage: without_blocking.py DESCRIPTOR COMMAND...

Gives the command a pipe that does not block. As input it is empty, and as
output full, until the command waits or ends. Prints what is written to it.
"""

import fcntl
import os
import subprocess
import sys
import time
from pathlib import Path

descriptor = int(sys.argv[1])
reader, writer = os.pipe()
theirs = writer if descriptor else reader
os.set_blocking(theirs, False)
filling = 0
if descriptor:
    filling = os.write(writer, bytes(fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ)))
streams = [theirs if n == descriptor else None for n in range(3)]
run = subprocess.Popen(sys.argv[2:], stdin=streams[0], stdout=streams[1],
                       stderr=streams[2])
while Path(f"/proc/{run.pid}/stat").read_text().split()[2] not in "SZ":
    time.sleep(0.005)
assert not os.get_blocking(theirs), "others share that flag"
if not descriptor:
    os.write(writer, b"late")
os.close(writer)
if descriptor:
    with open(reader, "rb") as pipe:
        sys.stdout.buffer.write(pipe.read()[filling:])
sys.exit(run.wait())
