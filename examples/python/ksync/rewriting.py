"""Makes a copy of a code object in which some values pass through filters.

This is the only file that writes bytecode. It needs no source, which a prompt does not keep.
"""

from __future__ import annotations

import dis
import functools
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from types import CodeType
from typing import Any, Protocol

from .flow import flow_of

IS_SUPPORTED = sys.implementation.name == "cpython" and sys.version_info < (3, 15)
_IS_OLD = sys.version_info < (3, 11)
_NULL_COMES_LAST = sys.version_info >= (3, 13)
_LONGEST_ENTRY = 8  # of a table of lines, in units of two bytes


class Filter(Protocol):
    """It is subscripted, since the bytecode for a call differs between all versions of Python."""

    def __getitem__(self, value: Any) -> Any:
        """Gives what replaces the value on top of the stack."""


@dataclass
class _Piece:
    """An instruction with what is put around it. `tail` starts with its caches."""

    original: dis.Instruction
    argument: int
    head: bytes
    caches: int
    tail: bytes
    width: int = 1
    start: int = 0

    @property
    def size(self) -> int:
        return len(self.head) + 2 * self.width + len(self.tail)


def _width(argument: int) -> int:
    return max(1, (argument.bit_length() + 7) // 8)


def _encode(name: str, argument: int = 0, width: int = 0) -> bytes:
    *high, low = argument.to_bytes(width or _width(argument), "big")
    prefixes = [byte for each in high for byte in (dis.EXTENDED_ARG, each)]
    return bytes([*prefixes, dis.opmap[name], low])


@functools.cache
def _subscript() -> bytes:
    """Swaps the two top values and subscripts, with the caches that this Python wants."""
    code = compile("a[b]", "", "eval")
    *_, subscript, end = dis.get_instructions(code)
    swap = _encode("ROT_TWO") if _IS_OLD else _encode("SWAP", 2)
    return swap + bytes(code.co_code[subscript.offset : end.offset])


def _lay_out(pieces: list[_Piece], starts: dict[int, _Piece]) -> int:
    """A jump that gets longer may need a wider argument, which moves the rest again."""
    while True:
        size, is_settled = 0, True
        for piece in pieces:
            piece.start, size = size, size + piece.size
        for piece in pieces:
            jump = piece.original
            if jump.opcode in dis.hasjrel:
                after = piece.start + len(piece.head) + 2 * piece.width + piece.caches
                piece.argument = abs(starts[jump.argval].start - after) // 2
            elif jump.opcode in dis.hasjabs:
                piece.argument = starts[jump.argval].start // 2
            if _width(piece.argument) > piece.width:
                piece.width, is_settled = _width(piece.argument), False
        if is_settled:
            return size


def _groups(number: int) -> list[int]:
    """Six bits each, the lowest first."""
    return [number >> shift & 63 for shift in range(0, max(1, number.bit_length()), 6)]


def _continued(groups: Sequence[int]) -> list[int]:
    return [group | 64 for group in groups[:-1]] + [groups[-1]]


def _line_table(code: CodeType, pieces: list[_Piece]) -> Iterator[int]:
    """It has no columns. The formats are in CPython's lnotab_notes.txt and locations.md."""
    lines, last = flow_of(code).lines, code.co_firstlineno
    for line, run in groupby(pieces, lambda piece: lines.get(piece.original.offset)):
        size = sum(piece.size for piece in run) // 2
        for start in range(0, size, _LONGEST_ENTRY):
            length = min(_LONGEST_ENTRY, size - start)
            if line is None:
                yield from (2 * length, 128) if _IS_OLD else (0xF8 | length - 1,)
                continue
            change, last = line - last, line
            if not _IS_OLD:
                yield from (0xE8 | length - 1, *_continued(_groups(2 * abs(change) + (change < 0))))
                continue
            while abs(change) > 127:
                step = 127 if change > 0 else -127
                yield from (0, step & 255)
                change -= step
            yield from (2 * length, change & 255)


def _exception_table(code: CodeType, starts: dict[int, _Piece], size: int) -> Iterator[int]:
    for entry in getattr(dis.Bytecode(code), "exception_entries"):
        start, end, target = (
            starts[at].start // 2 if at in starts else size // 2 for at in entry[:3]
        )
        numbers = (start, end - start, target, entry.depth << 1 | entry.lasti)
        first, *rest = (byte for number in numbers for byte in _continued(_groups(number)[::-1]))
        yield from (first | 128, *rest)


def with_filters(
    code: CodeType, constants: list[Any], before: Mapping[int, Filter], after: Mapping[int, Filter]
) -> CodeType:
    """The filters are by the offsets of instructions. `constants` replace those of the code."""
    subscript, instructions = _subscript(), flow_of(code).instructions

    def applying(chosen: Filter | None) -> bytes:
        if chosen is None:
            return b""
        constants.append(chosen)
        return _encode("LOAD_CONST", len(constants) - 1) + subscript

    pieces: list[_Piece] = []
    starts: dict[int, _Piece] = {}
    offsets = []
    for each, end in zip(instructions, [i.offset for i in instructions[1:]] + [len(code.co_code)]):
        offsets.append(each.offset)
        if each.opcode == dis.EXTENDED_ARG:
            continue
        argument, caches = each.arg or 0, end - each.offset - 2
        tail = applying(after.get(each.offset))
        if tail and _NULL_COMES_LAST and each.opname == "LOAD_GLOBAL" and argument & 1:
            argument, tail = argument - 1, tail + _encode("PUSH_NULL")
        head = applying(before.get(each.offset))
        pieces.append(_Piece(each, argument, head, caches, bytes(caches) + tail))
        starts |= dict.fromkeys(offsets, pieces[-1])
        offsets.clear()
    size = _lay_out(pieces, starts)
    parts: dict[str, Any] = {
        "co_code": b"".join(
            p.head + _encode(p.original.opname, p.argument, p.width) + p.tail for p in pieces
        ),
        "co_consts": tuple(constants),
        "co_stacksize": code.co_stacksize + 1,
        "co_linetable": bytes(_line_table(code, pieces)),
    }
    if not _IS_OLD:
        parts["co_exceptiontable"] = bytes(_exception_table(code, starts, size))
    return code.replace(**parts)
