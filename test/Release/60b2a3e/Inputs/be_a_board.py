"""Reports each run-time error to `biplanc monitor`, on a pseudo-terminal."""

import os
import pty
import subprocess

board, port = pty.openpty()
monitor = subprocess.Popen(
    ["biplanc", "monitor", "--port", os.ttyname(port), "--baud", "9600"],
    stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
# Its first message shows that the port is open.
monitor.stderr.readline()
for number in range(1, 9):
    os.write(board, b"\aE%d:%d\n" % (number, 10 + number))
os.write(board, b"after")
monitor.stdout.read(len("after"))
os.close(board)
for line in monitor.stderr.read().decode().splitlines():
    if ": runtime error: " in line:
        print(line)
print("status", monitor.wait())
