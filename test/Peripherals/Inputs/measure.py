"""Usage: measure.py FILE.vcd SIGNAL

Prints a signal's rising edges, its mean period in microseconds, and the share
of that for which it is high, in percent.
"""

import sys

from waves import read_edges

rises, falls = read_edges(*sys.argv[1:])

# The first period may be cut short.
first, last = rises[1], rises[-1]
high = sum(min(fall for fall in falls if fall >= rise) - rise
           for rise in rises[1:-1])
print(len(rises), round((last - first) / (len(rises) - 2) / 1000),
      round(100 * high / (last - first)))
