"""Usage: be_a_board.py ARGUMENT...

Is a board on a pseudo-terminal for `biplanc monitor`, whose input is typed.
"""

import os
import pty
import subprocess
import sys
import termios
import time
import tty

started = time.monotonic()
board, port = pty.openpty()
tty.setraw(port)
# This is left from before the reset, and shows nothing about the bootloader.
stale = b"?"
os.write(board, stale)
monitor = subprocess.Popen(
    ["biplanc", "monitor", "--port", os.ttyname(port), *sys.argv[1:]],
    stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
assert monitor.stdin and monitor.stdout and monitor.stderr
monitor.stderr.readline()
rates = {termios.B9600: 9600, termios.B115200: 115200}
print("rate", rates[termios.tcgetattr(port)[4]])

monitor.stdin.write(b"typed\n")
monitor.stdin.close()
print("board got", os.read(board, 100))
print("after its bootloader", time.monotonic() - started > 2)

# A bell by itself, every byte, and an error that comes in pieces.
sent = b"\aEh" + bytes(range(256))
os.write(board, sent + b"\aE")
time.sleep(0.02)
os.write(board, b"2:17\n\aE5:3:1\nafter")
whole = stale + sent + b"after"
print("whole", monitor.stdout.read(len(whole)) == whole)
os.close(board)
print(monitor.stderr.read().decode().rpartition("/dev/")[0], end="")
print("status", monitor.wait())
