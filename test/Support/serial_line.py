"""The rate of a pseudo-terminal, as Linux's termios2 has it."""

import fcntl
import struct

TCGETS2 = 0x802C542A
LAYOUT = struct.Struct("40xI")


def rate_of(descriptor: int) -> int:
    settings = fcntl.ioctl(descriptor, TCGETS2, bytes(LAYOUT.size))
    return int(LAYOUT.unpack(settings)[0])
