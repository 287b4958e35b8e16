"""Names the forms that the first seeds' programs do not have."""

import re
from collections import defaultdict

from random_programs.endings import BODIES
from random_programs.large.shape import ROOMS
from random_programs.seeds import generate

OPERATORS = "+ - * / % & | ^ << >>".split()
UPDATE = rf" ({'|'.join(map(re.escape, OPERATORS))})= "
EITHER = " (and|or) "

FORMS = {
    "elif": r"^ *elif ",
    "a long chain": r"(^ *elif .*\n.*\n){10}",
    "and before or": r" and [^()\n]* or ",
    "or before and": r" or [^()\n]* and ",
    "or within and": r" or [^()\n]*\) and ",
    "and/or in a condition": rf"^ *if .*{EITHER}",
    "and/or as a value": rf"^ *\S+ \S*= [^()\n]*{EITHER}",
    "and/or as an argument": rf"\w\d+\([^()\n]*{EITHER}",
    "a skipped increment": rf"{EITHER}(\+\+|--)",
    "a skipped call": rf"{EITHER}[a-z]+\d+\(",
    "a guarded division": r"(\S+) != 0 and \S+ [/%] \1",
    "a guarded index": r"(\S+) >= 0 and \1 < \d+ and \S+\[\1\]",
    **{f"{each}=": rf"^ *[@$]\w+ {re.escape(each)}= " for each in OPERATORS},
    "update of an element": rf"^ *@a\w+\[.*\]{UPDATE}",
    "update of a byte": rf"array byte (@\w+)\b(?s:.*)^ *\1\[.*\]{UPDATE}",
    "update of mem": rf"^ *mem\[.*\]{UPDATE}",
    "update of a table": rf"^ *@\[.*\]{UPDATE}",
    "update of a string's byte": rf"^ *:\w+\[.*\]{UPDATE}",
    "update of an inout": rf"inout (\$\w+)\b(?s:.*)^ *\1{UPDATE}",
    "update that changes its place": rf"^ *(\S+){UPDATE}\+\+\1 ",
    "append": r"^ *:\w+ \+= [:\"]",
    "append to itself": r"^ *(:\w+) \+= \1$",
    "append of a byte": r"^ *:\w+ \+= char ",
    "assert of two bounds": r"^ *assert (\S+) >=? \S+ and \1 <=? ",
    "a filter": r"^ *(\S+) \+= .* - \1\) (>>|/) ",
    "a leak": r"^ *(\S+) -= \(?\1 (>>|/) ",
    "a step and a reset": r"^ *(@c\d+) \+= \d\n *if \(?\1 [>=]+ ",
    "a walk": r"^ *if .* - (@c\d+)\)? > \d\)?\n *\1 \+= ",
    "a failed assertion": r"^assertion failed$",
    "private number": r"^private @",
    "private string": r"^private .*:s\d?(,|$)",
    "private after main": r"^stop\nprivate [@$:]",
    "private function": r"^private function ",
    "private array": r"^private array ",
    "a private string's index":
        r"^private (?!function).*(:\w+)\b(?s:.*)^ *:\[\$string",
    **{name: rf"\b{name}\(" for name in ["scale", "map", "constrain", "signed",
                                         "hex", "binary", "decimal",
                                         "character"]},
    "the library as an item": r"print \" \", (hex|binary|decimal)\(",
    "the library in a join": r"print .*\" \" \+ (hex|binary|decimal)\(",
    "the library as a string": r"^ *:\w+ \+?= .*(hex|binary|decimal)\(",
}
EXTRA_FORMS = {
    "small 2021": {"private $": r"^private (\S+, )*\$"},
    "small 2026": {},
    "large 2026": {
        "update of a shared number": rf"^ *for .*\n *@credit{UPDATE}",
        "and/or in C": r" > 0 (&&|\|\|) ",
    },
}
DEVICE_FORMS = {
    **{form: rf"\b{form}\b" for form in [
        "pulse write", "pulse finish", "pulse read",
        "pixels write", "i2c write", "i2c read",
        "i2c transfer", "uart open", "uart read", "uart write", "uart close",
        "sleep deep", "watchdog on", "watchdog feed", "watchdog off",
        "watchdog fired", "adc reference"]},
    "a computed wait": r"delay micros .*[@$]",
    "an operand with an effect": r"pulse write .*(\+\+|--)",
    "pixels of bytes": r"array byte (@\w+)\b(?s:.*)pixels write .*, \1,",
    "pixels of numbers": r"array (@\w+)\b(?s:.*)pixels write .*, \1,",
    "pixels of a parameter": r"pixels write .*, \$(values|buffer)\d+,",
    "one array both ways": r"i2c transfer\(80, (@\w+), 1, \1,",
    "a count past the end": r"size \S+ \+ \S+ % 2(?s:.*)^index out of range$",
}


def text_of(expected):
    reason = expected.fault[1] if expected.fault else ""
    return expected.source + expected.c_source + reason


def report(kind, forms, texts):
    missing = [name for name, pattern in forms.items()
               if not any(re.search(pattern, text, re.M) for text in texts)]
    print(kind, "lacks", ", ".join(missing) or "nothing")


texts = defaultdict(list)
for size, room, count in ("small", None, 900), ("large", ROOMS["mega"], 150):
    for seed in range(count):
        program, expected = generate(seed, room)
        texts[f"{size} {program.edition}"].append(text_of(expected))

for kind, extra in EXTRA_FORMS.items():
    report(kind, {**FORMS, **extra}, texts[kind])

report("devices", DEVICE_FORMS,
       [text_of(generate(seed, None, references=3)[1]) for seed in range(60)])

faults = [generate(seed, None, must_fail=True)[1].fault for seed in range(60)]
reasons = {fault[1] for fault in faults if fault}
print("failing lacks",
      ", ".join({*BODIES, "assertion failed"} - reasons) or "nothing")
