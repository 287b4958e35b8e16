"""Usage: pulses.py FILE.vcd SIGNAL RULE...

Holds a signal's whole pulses to the rules, and prints those that it breaks.
Times are in microseconds, and a SPAN is LEAST..MOST.

  count=SPAN        how many there are
  high=SPAN         the length of each
  period=SPAN       the mean time from one to the next
  each=SPAN,...     the lengths in turn
  ws2812            every bit is inside the WS2812B's data sheet
"""

import sys

from waves import read_edges

path, signal, *rules = sys.argv[1:]
rises, falls = read_edges(path, signal)
highs = [(fall - rise) / 1000 for rise, fall in zip(rises, falls)]
lows = [(rise - fall) / 1000 for rise, fall in zip(rises[1:], falls)]


def hold(what, values, span):
    least, most = map(float, span.split(".."))
    if not values or min(values) < least or max(values) > most:
        print(f"{what} is {min(values)} to {max(values)}, not {span}")


for rule in rules:
    name, _, span = rule.partition("=")
    if name == "count":
        hold(name, [len(highs)], span)
    elif name == "high":
        hold(name, highs, span)
    elif name == "period":
        hold(name, [(rises[-1] - rises[0]) / (len(rises) - 1) / 1000], span)
    elif name == "each":
        for high, own in zip(highs, span.split(","), strict=True):
            hold("one", [high], own)
    else:
        assert name == "ws2812", name
        # A low of 280 us or more ends a frame.
        gaps = [pair for pair in zip(highs, lows) if pair[1] < 280]
        hold("T0H", [high for high in highs if high < 0.6], "0.25..0.55")
        hold("T1H", [high for high in highs if high >= 0.6], "0.65..0.95")
        hold("T0L", [low for high, low in gaps if high < 0.6], "0.7..1")
        hold("T1L", [low for high, low in gaps if high >= 0.6], "0.3..0.6")
