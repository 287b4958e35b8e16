"""Usage: check_text.py INT_BITS BOARD,BOARD..."""

import random
import re
import sys
from decimal import ROUND_HALF_UP, Decimal, getcontext

from questions import Question, check, edgy_number, wrapped

STRING_SIZE = 80
getcontext().prec = 200


def question(letter, a, b, text, answer):
    return Question(f"{letter}{a} {b} {text}".encode("latin-1"),
                    str(answer).encode("latin-1"))


def numbers(generator, bits):
    n = edgy_number(generator, bits)
    count = generator.choice([generator.randint(-1, 6),
                              generator.randint(-3, 70), -2 ** (bits - 1)])
    least = max(count, 1)
    code = n % 256
    for letter, text in [
            ("h", f"{n % 2 ** bits:0{least}X}"),
            ("b", f"{n % 2 ** bits:0{least}b}"),
            ("d", f"{Decimal(n).scaleb(-max(count, 0)):f}"),
            ("c", chr(code) if code else "")]:
        if "\x1e" not in text:
            yield question(letter, n, count, "", f"{text} {text}")


def parsed(text, places, bits):
    found = re.match(r"[ \t]*([-+]?)(\d*)\.?(\d*)", text)
    value = Decimal(f"{found[1]}0{found[2]}.{found[3]}").scaleb(max(places, 0))
    return wrapped(int(value.to_integral_value(ROUND_HALF_UP)), bits)


def texts(generator, bits):
    def text(alphabet, longest):
        return "".join(generator.choices(
            alphabet, k=generator.choice([generator.randint(0, longest),
                                          generator.randint(0, 6), longest])))

    s = text("ab, \t\xe9", STRING_SIZE)
    a, b = (generator.choice([generator.randint(-3, 12),
                              edgy_number(generator, bits)]) for _ in "ab")
    fields = s.split(",")
    yield question("s", a, b, s, s[max(a, 0):max(b, 0)])
    yield question("f", ord(","), b, s,
                   fields[b] if 0 <= b < len(fields) else "")
    yield question("t", 0, 0, s, s.strip(" \t"))
    width = generator.randint(-STRING_SIZE, STRING_SIZE)
    yield question("p", width, ord("."), s,
                   s.rjust(width, ".") if width > 0 else s.ljust(-width, "."))
    whole, part = text("aab", 5), text("aab", 3)
    yield question("w", 0, 0, f"{whole}|{part}", int(whole.startswith(part)))
    for written in (text("0123456789.-+ x", 12),
                    f"{generator.uniform(-99, 99):.{abs(a) % 6}f}",
                    text("59", STRING_SIZE)):
        places = generator.randint(-1, 4)
        yield question("n", places, 0, written, parsed(written, places, bits))


if __name__ == "__main__":
    width, boards = sys.argv[1:]
    chance = random.Random(width)
    sys.exit(check(
        "ask-text.biplan",
        [q for _ in range(5000) for kind in (numbers, texts)
         for q in kind(chance, int(width))],
        boards, ["--int-bits", width, "--string-size", str(STRING_SIZE)],
        sample=400))
