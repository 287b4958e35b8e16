"""Runs a command in a terminal of 80 by 40, and prints what that shows.

Usage: terminal.py TEXT COMMAND...
The screen is printed once it has TEXT. Ctrl-C follows, and then it is printed
again.
"""

import fcntl
import os
import pty
import signal
import struct
import sys
import termios

import pyte

wanted, *command = sys.argv[1:]
child, terminal = pty.fork()
if not child:
    fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 40, 80, 0, 0))
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.execvpe(command[0], command, {**os.environ, "TERM": "xterm"})

screen = pyte.Screen(80, 40)
stream = pyte.ByteStream(screen)


def show(title):
    print(title)
    for number, row in enumerate(screen.display):
        if row.strip():
            print(number, row.rstrip())


def read():
    try:
        stream.feed(os.read(terminal, 1))
        return True
    except OSError:
        return False


while read() and not any(wanted in row for row in screen.display):
    pass
show("running")
os.write(terminal, b"\x03")
while read():
    pass
os.waitpid(child, 0)
show("ended")
print("all rows scroll:", screen.margins in (None, (0, 39)))
