"""Usage: check_json.py INT_BITS BOARD,BOARD..."""

import json
import random
import re
import sys

from questions import Question, check

STRING_SIZE = 120
KEYS = ["a", "b", "ab", "\u00e9", "\U0001F600", 'q"', "\\"]
LETTERS = "ab \"\\/\n\t\b\f\r\x02\u00e9\u07ff\u0800\uffff\ud83d\U0010FFFF{]:,"
NOISE = '{}[]",:\\ \t\n-+.eEu019truefalsn\x03'
ABSENT = object()


def value(generator, depth):
    kind = generator.randint(0, 5 if depth else 2)
    if kind == 0:
        return generator.choice([True, False, None, 0, -12, 1.5, -2e-7, 1e30])
    if kind <= 2:
        return "".join(generator.choices(LETTERS, k=generator.randint(0, 3)))
    items = [value(generator, depth - 1)
             for _ in range(generator.randint(0, 3))]
    return items if kind == 3 else {generator.choice(KEYS): item
                                    for item in items}


def steps_into(generator, node):
    """Mostly a path that exists."""
    while isinstance(node, (list, dict)) and node and generator.random() < 0.9:
        step = generator.choice(
            list(node) if isinstance(node, dict) else range(len(node)))
        yield step
        node = node[step]
    if generator.random() < 0.2:
        yield generator.choice([*KEYS, 0, 1, 3, 10 ** 25])


def damaged(generator, text):
    at = generator.randint(0, len(text))
    return generator.choice([
        text[:at], text[:at] + text[at + 1:],
        text[:at] + generator.choice(NOISE) + text[at:],
        text[:at] + generator.choice(NOISE) + text[at + 1:]])


def expected(text, steps):
    try:
        node = json.loads(text)
    except ValueError:
        return b"null"
    for step in steps:
        if isinstance(node, dict) and step in node:
            node = node[step]
        elif isinstance(node, list) and step in range(len(node)):
            node = node[step]
        else:
            return b"null"
    if isinstance(node, str):
        return re.sub("[\ud800-\udfff]", "\ufffd", node).replace(
            "\0", "").encode()
    return lambda given: (given.decode() in text and given == given.strip()
                          and json.loads(given) == node)


def question(text, steps):
    path = "".join(f"[{step}]" if isinstance(step, int) else f".{step}"
                   for step in steps)
    return Question(f"j{path or '.'}\x01{text}\x01".encode(),
                    expected(text, steps))


def documents(generator):
    yield "[" * STRING_SIZE, []
    yield "[" * 59 + "12" + "]" * 59, [0] * 30
    yield '{"a":1,"b":2,"a":3}', ["a"]
    yield '"' + "x" * (STRING_SIZE - 2) + '\\', []
    yield "1" * STRING_SIZE, []
    for _ in range(20000):
        node = value(generator, 3)
        text = json.dumps(node, ensure_ascii=generator.random() < 0.5,
                          indent=generator.choice([None, None, 0, "\t"]))
        steps = list(steps_into(generator, node))
        yield text, steps
        yield damaged(generator, text), steps


def can_be_sent(text):
    return not re.search("[\ud800-\udfff]", text) and (
        len(text.encode()) <= STRING_SIZE)


if __name__ == "__main__":
    width, boards = sys.argv[1:]
    sys.exit(check(
        "ask-json.biplan",
        [question(text, steps)
         for text, steps in documents(random.Random(width))
         if can_be_sent(text)],
        boards, ["--int-bits", width, "--string-size", str(STRING_SIZE)],
        sample=150))
