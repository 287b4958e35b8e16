"""Usage: send_signal.py SIGNAL group|alone COMMAND...

Sends a signal once the file `ready` exists, and tells how the command ended.
"""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

ready = Path("ready")
ready.unlink(missing_ok=True)
with subprocess.Popen(["env", "--default-signal", *sys.argv[3:]],
                      stdout=subprocess.PIPE, process_group=0) as run:
    while not ready.exists() and run.poll() is None:
        time.sleep(0.005)
    send = os.killpg if sys.argv[2] == "group" else os.kill
    send(run.pid, signal.Signals[sys.argv[1]])
    status = run.wait()
    # This ends only when every child that shares the pipe has.
    assert run.stdout
    print(run.stdout.read().decode()[:20].strip(),
          signal.Signals(-status).name if status < 0 else status)
