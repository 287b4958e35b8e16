"""Reads a signal of a VCD file, through GTKWave's own reader."""

import subprocess


def read_edges(path, signal):
    """Gives the times in nanoseconds at which it rises, and falls."""
    subprocess.run(["vcd2fst", path, path + ".fst"], check=True,
                   capture_output=True)
    words = subprocess.run(["fst2vcd", path + ".fst"], check=True, text=True,
                           capture_output=True).stdout.split()
    name = next(word for word in words if word.endswith("_" + signal))
    code = words[words.index(name) - 1]

    now, level, rises, falls = 0, "z", [], []
    for word in words[words.index("$enddefinitions"):]:
        if word.startswith("#"):
            now = int(word[1:])
        elif word[1:] == code and word[0] != level:
            if word[0] == "1":
                rises.append(now)
            elif level == "1":
                falls.append(now)
            level = word[0]
    return rises, falls
