"""Has a false assertion end its program with some other run-time error.

The other generators meet few kinds of error, and none by as narrow a margin.
"""

# The function that such an assertion is written as a call of.
INSIST = "insist"

# Each does nothing if $holds is 1, and fails with its reason if it is 0.
BODIES = {
    "division by zero": "result = 1 / $holds",
    "index out of range": "result = mem[$holds - 1]",
    "string too long": "while not $holds :text += char 'x' next",
    "not a function": "if not $holds $holds() end",
    "stack overflow":
        f"if not $holds result = {INSIST}($holds) / {INSIST}($holds) end",
    "step is zero": "for $turn = 0 to 1 step $holds next",
    "bad jump": "if not $holds jump $holds end",
    "no such pin": "if not $holds io write 300 + $holds, 0 end",
}


def insisting(reason: str, edition: int) -> str:
    """The function, on one line."""
    body = BODIES[reason]
    if edition == 2026:
        body = body.replace("$turn", "#turn")
    own = ", locals: :text" * (":text" in body)
    return (f"private function {INSIST}($holds{own}) {body} return result"
            + " done" * (edition == 2026))
