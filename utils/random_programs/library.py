"""What the standard library's exact functions give, on Python's integers."""

from typing import Callable, Union

from .arithmetic import divide, wrap

MATH, TEXT = "math.biplan", "text.biplan"


class Undefined(Exception):
    """The arguments have no result, or an error on a line of the library."""


def scale(_: int, value: int, times: int, over: int) -> int:
    if over == 0:
        raise Undefined
    return divide(value * times, over)


def map_range(width: int, value: int, from_low: int, from_high: int,
              to_low: int, to_high: int) -> int:
    return to_low + scale(width, value - from_low, to_high - to_low,
                          from_high - from_low)


def constrain(_: int, value: int, low: int, high: int) -> int:
    if low > high:
        raise Undefined
    return min(max(value, low), high)


def signed(width: int, value: int, bits: int) -> int:
    return wrap(value, min(bits, width)) if bits > 0 else 0


def padded(digits: str, count: int) -> str:
    # No string is this long, and Python might not have the memory.
    if count > 255:
        raise Undefined
    return digits.zfill(count)


def hexadecimal(width: int, value: int, digits: int = 1) -> bytes:
    return padded(f"{value % 2**width:X}", digits).encode()


def binary(width: int, value: int, digits: int = 1) -> bytes:
    return padded(f"{value % 2**width:b}", digits).encode()


def decimal(_: int, value: int, places: int = 0) -> bytes:
    text = padded(str(abs(value)), places + 1)
    if places > 0:
        text = f"{text[:-places]}.{text[-places:]}"
    return ("-" * (value < 0) + text).encode()


def character(_: int, code: int) -> bytes:
    return bytes([code & 0xFF]).rstrip(b"\0")


# Each takes the width of numbers first.
FILES: dict[str, dict[str, Callable[..., Union[int, bytes]]]] = {
    MATH: {"scale": scale, "map": map_range, "constrain": constrain,
           "signed": signed},
    TEXT: {"hex": hexadecimal, "binary": binary, "decimal": decimal,
           "character": character},
}
FUNCTIONS = {**FILES[MATH], **FILES[TEXT]}
