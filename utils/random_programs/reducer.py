"""Shrinks a failing program, one edit at a time, while it still fails."""

import re
from collections import Counter
from dataclasses import fields, is_dataclass, replace
from itertools import islice
from typing import Any, Callable, Iterator

from .c_printer import print_c
from .library import FILES
from .printer import print_program
from .tree import (Append, Assign, Atomic, Binary, Call, Device, Element, For,
                   Function, If, Increment, Input, Logical, Number, Program,
                   Query, Reference, SameText, Text, Unary, Update, While)

# Lists from which an item may go. Others, like arguments, go by position.
SHRINKABLE = {"main", "body", "then", "otherwise", "items", "parts"}
# Fields that must stay a place, a call or an increment.
FIXED_KIND = {"place", "expression", "parts"}
# A device's operands stay whole, as they keep to its pins and to short waits.
UNTOUCHED = {"values", "operands"}


def simpler_expressions(node: object) -> Iterator[object]:
    if isinstance(node, Binary):
        yield from (node.left, node.right)
    elif isinstance(node, Unary):
        yield node.operand
    elif isinstance(node, Increment):
        yield node.place
    elif isinstance(node, Element):
        yield node.index
    elif isinstance(node, Call):
        yield from (argument for argument in node.arguments
                    if not isinstance(argument, (Text, Reference)))
    if isinstance(node, (Element, Call, Device, Input, Query, SameText)):
        yield Number(1)


def plainer_forms(node: object) -> Iterator[object]:
    """What is left of a form after this is needed for the failure."""
    if isinstance(node, Update) or (isinstance(node, Append)
                                    and isinstance(node.value, Text)):
        yield Assign(node.place, node.value)
    elif isinstance(node, If) and node.is_elif:
        yield replace(node, is_elif=False)
    elif isinstance(node, Logical) and node.is_bracketed:
        yield replace(node, is_bracketed=False)


def shorter_lists(items: list[Any]) -> Iterator[list[Any]]:
    """Drops ever smaller runs of items, then unwraps the blocks."""
    length = len(items)
    while length:
        # A later statement is less often needed by another.
        for start in reversed(range(0, len(items), length)):
            yield items[:start] + items[start + length:]
        length //= 2
    for position, item in enumerate(items):
        blocks = []
        if isinstance(item, If):
            blocks = [item.then, item.otherwise]
        elif isinstance(item, (While, For, Atomic)):
            blocks = [item.body]
        for block in blocks:
            yield items[:position] + block + items[position + 1:]


def variants(node: Any, role: str, deep: bool) -> Iterator[Any]:
    """Copies of the node with one edit; in expressions too where `deep`."""
    if isinstance(node, list) and role not in UNTOUCHED:
        if role in SHRINKABLE:
            yield from (shorter for shorter in shorter_lists(node)
                        if shorter or role not in ("items", "parts"))
        for position, item in enumerate(node):
            for variant in variants(item, role, deep):
                yield [*node[:position], variant, *node[position + 1:]]
    elif is_dataclass(node):
        if deep and role not in FIXED_KIND:
            yield from simpler_expressions(node)
            yield from plainer_forms(node)
        for field in fields(node):
            value = getattr(node, field.name)
            for variant in variants(value, field.name, deep):
                yield replace(node, **{field.name: variant})


def without_unused(program: Program) -> Program:
    """Drops the declarations that nothing else mentions."""
    while True:
        mentions = Counter(
            re.findall(r"\w+", sources(replace(program, private={}))))

        def is_used(name: str, declarations: int = 1) -> bool:
            return mentions[name.lstrip("@$:")] > declarations

        # C declares a function a second time.
        has_c = any(each.linkage == "extern" for each in program.functions)
        functions = [
            replace(each, locals=[*filter(is_used, each.locals)])
            for each in program.functions
            if is_used(each.name, 1 + (has_c and bool(each.linkage)))]
        smaller = replace(
            program, functions=functions,
            includes=[name for name in program.includes
                      if any(mentions[each] for each in FILES[name])],
            arrays=[each for each in program.arrays if is_used(each.name)])
        # `@[i]` can reach a global that has no other use.
        if "@[" not in sources(program):
            smaller.globals = [*filter(is_used, program.globals)]
        if smaller == program:
            return program
        program = smaller


def without_argument(node: Any, function: str, position: int) -> Any:
    if isinstance(node, list):
        return [without_argument(item, function, position) for item in node]
    if not is_dataclass(node):
        return node
    copy = replace(node, **{
        field.name: without_argument(getattr(node, field.name), function,
                                     position)
        for field in fields(node) if field.name != "values"})
    if isinstance(copy, Call) and copy.name == function:
        del copy.arguments[position:position + 1]
    elif isinstance(copy, Function) and copy.name == function:
        del copy.parameters[position]
    return copy


def fewer_parameters(program: Program) -> Iterator[Program]:
    for function in program.functions:
        body = repr([function.body, function.last])
        for position, parameter in enumerate(function.parameters):
            if repr(parameter.name) not in body:
                yield without_argument(program, function.name, position)


def fewer_private(program: Program) -> Iterator[Program]:
    for names in shorter_lists([*program.private]):
        yield replace(program,
                      private={name: program.private[name] for name in names})


def sources(program: Program) -> str:
    return print_program(program).text() + print_c(program)


def reduce(program: Program, fails: Callable[[Program], bool],
           most_tries: int) -> Program:
    """The main program goes first, as what it no longer calls costs nothing
    to try."""
    passes: list[Callable[[Program], Iterator[Program]]] = [
        lambda current: (replace(current, main=main) for main in
                         variants(current.main, "main", deep=False)),
        lambda current: variants(current, "", deep=False),
        lambda current: variants(current, "", deep=True),
        fewer_parameters,
        fewer_private,
    ]
    tried: set[int] = set()

    def is_progress(candidate: Program) -> bool:
        key = hash(sources(candidate))
        is_new = key not in tried
        tried.add(key)
        return is_new and fails(candidate)

    before = None
    while program != before:
        before = program
        for candidates in passes:
            # Going on from the last success spares retrying what came before.
            position = 0
            rest = candidates(program)
            while len(tried) < most_tries and (candidate := next(rest, None)):
                if not is_progress(candidate):
                    position += 1
                    continue
                program = candidate
                if is_progress(tidy := without_unused(program)):
                    program = tidy
                rest = islice(candidates(program), position, None)
    return program
