"""Starts the monitor without each standard stream, and shows what it sends."""

import os
import pty
import subprocess
import time
import tty

from serial_line import rate_of

for stream in range(3):
    board, port = pty.openpty()
    tty.setraw(port)
    with subprocess.Popen(
            f"exec biplanc monitor --port {os.ttyname(port)} {stream}>&-",
            shell=True, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL) as monitor:
        while rate_of(port) != 115200:
            time.sleep(0.005)
        os.write(board, b"hello\n")
        # With standard output closed, the monitor ends by itself.
        assert monitor.stdout
        if monitor.stdout.readline():
            monitor.terminate()
    os.write(port, b".")
    print(stream, os.read(board, 1000).removesuffix(b"."))
