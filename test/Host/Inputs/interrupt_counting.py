"""Usage: interrupt_counting.py SIGNAL OUTPUT COMMAND...

Ends a command that counts from 0, a number to a line, while it writes to the
file OUTPUT, or with `-` to standard output. No byte may repeat or be lost.
"""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

RUNS = 8


def interrupt(number: signal.Signals, output: str,
              command: list[str]) -> bytes:
    path = Path(output)
    path.unlink(missing_ok=True)
    with subprocess.Popen(["env", "--default-signal", *command], bufsize=0,
                          stdout=subprocess.PIPE, process_group=0) as run:
        assert run.stdout
        written = run.stdout.read(5000) if output == "-" else b""
        while output != "-" and not (path.exists() and path.stat().st_size):
            time.sleep(0.001)
        os.killpg(run.pid, number)
        written += run.stdout.read()
    assert run.returncode == -number, run.returncode
    return written if output == "-" else path.read_bytes()


for _ in range(RUNS):
    text = interrupt(signal.Signals[sys.argv[1]], sys.argv[2], sys.argv[3:])
    counted = b"".join(b"%d\n" % n for n in range(text.count(b"\n") + 1))
    assert text and counted.startswith(text), "the count is broken"
print("each number once")
