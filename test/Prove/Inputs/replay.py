"""Replays a transcript whose program ends in a run-time error."""

import os
from pathlib import Path

from transcript import replay

TRANSCRIPT = """\
$ echo 'print 1 / size args[0]' > a.biplan && biplanc build a.biplan -o a
$ ./a
a.biplan:1: runtime error: division by zero
[status 3]
"""

print(*replay(TRANSCRIPT, Path.cwd(), os.environ))
