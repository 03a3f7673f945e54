"""Reads from bytecode which names a function uses, and whether their values can affect anything.

In `LOG.append(time.time())`, the clock flows to LOG. Neither is read, unless other code reads LOG.
"""

from __future__ import annotations

import dis
import functools
import inspect
import sys
from collections.abc import Hashable, Iterable, Iterator
from types import CodeType
from typing import NamedTuple

from .places import Place

_WRITERS = frozenset(
    "append appendleft extend insert add update subtract discard clear put put_nowait".split()
)
_PRINTERS = frozenset(
    "print pprint write flush debug info warning warn error exception critical log".split()
)
_FACTORY_TAKERS = ("defaultdict", "map", "field")
_KEY_TAKERS = ("len", "sorted", "list", "tuple", "set", "frozenset", "enumerate")
_CONSTRUCTORS = ("__init__", "__post_init__", "__new__")
_JUMPS = frozenset((*dis.hasjrel, *dis.hasjabs))
_ENDS = ("JUMP_FORWARD", "JUMP_BACKWARD", "JUMP_ABSOLUTE", "RETURN_", "RAISE_", "RERAISE")
_ROTATIONS = {"ROT_TWO": 2, "ROT_THREE": 3, "ROT_FOUR": 4}

GLOBAL_LOADS = ("LOAD_GLOBAL", "LOAD_NAME")
ATTRIBUTE_LOADS = ("LOAD_ATTR", "LOAD_METHOD", "LOAD_SUPER_ATTR", "IMPORT_FROM")


class Use(NamedTuple):
    """One load of a name. The `variable` of a local is private to its code."""

    name: str
    variable: Hashable
    offset: int


class _Arguments(NamedTuple):
    """As a variable, all the parameters of the functions with this name."""

    function: str


class _Value(NamedTuple):
    """One on the stack: the `path` of names that it was got by, and all that went into it."""

    path: tuple[Use, ...] = ()
    uses: frozenset[Use] = frozenset()
    is_null: bool = False
    goes_to: Hashable = None  # where the call that gave it has put its arguments
    is_nothing: bool = False  # that call gave None


class Flow:
    """What one code object does, leaving aside those inside it."""

    def __init__(self, code: CodeType) -> None:
        self.code = code
        self.instructions = list(dis.get_instructions(code))
        self.lines = {at: line for a, b, line in code.co_lines() for at in range(a, b, 2)}
        self.mentions: dict[Hashable, Place] = {}
        self.globals: set[str] = set()
        self.imports: set[str] = set()
        self.writes: dict[Hashable, Place] = {}
        self.own_writes: set[str] = set()  # attributes of `self` that it assigns
        self.compared: set[str] = set()  # with `is`
        self.calls: dict[int, int] = {}  # the offsets that load what is called, with the arity
        self.uses: list[Use] = []
        self.targets: dict[Use, set[Hashable]] = {}  # of the uses that are only stored or printed
        self._stack: list[_Value] = []
        self._read: set[Use] = set()
        self._follow()

    @property
    def may_thaw_the_frozen(self) -> bool:
        names = {"__setattr__", "__dict__", "vars", "__init__"}
        is_generated = self.code.co_name in ("__setattr__", "__delattr__", "__setstate__")
        return not (is_generated or self.code.co_name in _CONSTRUCTORS) and any(
            name in self.mentions for name in names
        )

    def reads_values_of(self, variable: Hashable) -> bool:
        """False if it surely uses only the keys of the dict in that variable."""
        offsets = {use.offset for use in self.uses if use.variable == variable}
        listed = [each for each in self.instructions if each.opname != "PUSH_NULL"]
        return any(
            each.offset in offsets
            and after.opname not in ("GET_ITER", "CONTAINS_OP")
            and not (after.opname in ATTRIBUTE_LOADS and after.argval == "keys")
            and not (
                before.opname in GLOBAL_LOADS
                and before.argval in _KEY_TAKERS
                and "CALL" in after.opname
            )
            for before, each, after in zip(listed[-1:] + listed, listed, listed[1:])
        )

    def _follow(self) -> None:
        at_target: dict[int, list[_Value]] = {}
        has_ended = False
        for each in self.instructions:
            if has_ended:
                self._stack = []
            other = at_target.pop(each.offset, None)
            if other is not None and len(other) == len(self._stack):
                self._stack = [a._replace(uses=a.uses | b.uses) for a, b in zip(self._stack, other)]
            elif other is not None and has_ended:
                self._stack = other
            if each.opcode in _JUMPS:
                if not each.opname.startswith(_ENDS) and self._stack:
                    self._read |= self._stack[-1].uses
                before = self._stack.copy()
                self._resize(dis.stack_effect(each.opcode, each.arg, jump=True))
                at_target[each.argval], self._stack = self._stack, before
                self._resize(dis.stack_effect(each.opcode, each.arg, jump=False))
            else:
                self._step(each)
            has_ended = each.opname.startswith(_ENDS) and each.opname != "RETURN_GENERATOR"
        for use in self._read:
            self.targets.pop(use, None)

    def _resize(self, effect: int) -> None:
        self._pop(max(0, -effect))
        self._stack += [_Value()] * effect

    def _pop(self, count: int) -> list[_Value]:
        """A handler of exceptions starts with values that were not followed."""
        return [self._stack.pop() if self._stack else _Value() for _ in range(count)][::-1]

    def place(self, offset: int) -> Place:
        return self.code.co_filename, self.lines.get(offset) or self.code.co_firstlineno

    def _use(self, each: dis.Instruction, name: str) -> Use:
        if "FAST" in each.opname:
            return Use(name, (self.code, name), each.offset)
        self.mentions.setdefault(name, self.place(each.offset))
        if each.opname.endswith(("_GLOBAL", "_NAME")):
            self.globals.add(name)
        return Use(name, name, each.offset)

    def _load(self, each: dis.Instruction, name: str, owner: _Value = _Value()) -> _Value:
        use = self._use(each, name)
        self.uses.append(use)
        return _Value((*owner.path, use), owner.uses | {use})

    def _store(self, values: Iterable[_Value], target: Hashable) -> None:
        for value in values:
            for use in value.uses:
                self.targets.setdefault(use, set()).add(target)

    def _step(self, each: dis.Instruction) -> None:
        name, stack, count = each.opname, self._stack, each.arg or 0
        effect = dis.stack_effect(each.opcode, each.arg)
        if "FAST" in name and isinstance(each.argval, tuple):
            stores = name.count("STORE")
            for i, variable in enumerate(each.argval):
                if i < stores:
                    self._store(self._pop(1), (self.code, variable))
                else:
                    stack.append(self._load(each, variable))
        elif name in (*GLOBAL_LOADS, "LOAD_DEREF") or name.startswith("LOAD_FAST"):
            stack.append(self._load(each, each.argval))
            if effect == 2:
                stack.insert(len(stack) - (sys.version_info < (3, 13)), _Value(is_null=True))
        elif name in ATTRIBUTE_LOADS:
            taken = self._pop(3 if name == "LOAD_SUPER_ATTR" else 1)
            stack += [self._load(each, each.argval, taken[-1])] * (effect + len(taken))
        elif name in ("STORE_FAST", "STORE_GLOBAL", "STORE_DEREF", "STORE_NAME", "STORE_ATTR"):
            self._assign(each, self._pop(-effect))
        elif name == "STORE_SUBSCR":
            values = self._pop(3)
            self._write(each, values, values[1].path)
        elif name == "PUSH_NULL":
            stack.append(_Value(is_null=True))
        elif name in ("COPY", "DUP_TOP", "DUP_TOP_TWO"):
            values = self._pop(count or effect)
            stack += values + values[:effect]
        elif name == "SWAP":
            values = self._pop(count)
            stack += [values[-1], *values[1:-1], values[0]]
        elif name in _ROTATIONS:
            values = self._pop(_ROTATIONS[name])
            stack += [values[-1], *values[:-1]]
        elif name.startswith("CALL") and "INTRINSIC" not in name:
            is_split = sys.version_info[:2] == (3, 11) and name == "CALL"
            self._call(each, self._pop(count + 2 if is_split else 1 - effect))
        elif name in ("POP_TOP", "RETURN_VALUE"):
            (value,) = self._pop(1)
            if value.goes_to and (value.is_nothing or name == "POP_TOP"):
                self._store([value], value.goes_to)
            else:
                self._read |= value.uses
        elif name == "IMPORT_NAME":
            self.imports.add(each.argval)
            self._resize(effect)
        elif name != "PRECALL":
            self._compute(each, effect)

    def _compute(self, each: dis.Instruction, effect: int) -> None:
        if effect < 0:
            values = self._pop(1 - effect)
            uses = frozenset().union(*(value.uses for value in values))
            if each.opname == "IS_OP":
                self.compared |= {value.path[-1].name for value in values if value.path}
            if each.opname.startswith(("RAISE", "DELETE", "STORE", "POP", "END")):
                self._read |= uses
            self._stack.append(_Value(values[0].path, uses))
        elif each.opname.startswith(("YIELD", "UNPACK", "MATCH")) and self._stack:
            self._read |= self._stack[-1].uses
        self._stack += [_Value()] * effect

    def _assign(self, each: dis.Instruction, values: list[_Value]) -> None:
        target = self._use(each, each.argval)
        self._store(values, target.variable)
        if each.opname == "STORE_ATTR" and [use.name for use in values[-1].path] == ["self"]:
            self.own_writes.add(target.name)
        else:
            self.writes.setdefault(target.variable, self.place(each.offset))

    def _write(self, each: dis.Instruction, values: list[_Value], path: tuple[Use, ...]) -> None:
        if path:
            self._store(values, path[-1].variable)
            self.writes.setdefault(path[-1].variable, self.place(each.offset))

    def _call(self, each: dis.Instruction, values: list[_Value]) -> None:
        path = next((value.path for value in values if not value.is_null), ())
        arguments = [v for v in values if not v.is_null and (v.path != path or not path)]
        uses = frozenset().union(*(value.uses for value in values))
        name, owner = path[-1].name if path else "", path[:-1]
        self.calls |= {use.offset: len(arguments) for use in path}
        if name in _FACTORY_TAKERS and arguments and arguments[0].path:
            self.calls[arguments[0].path[-1].offset] = 1
        result = _Value(owner if name in ("get", "setdefault") else (), uses)
        is_own = [use.name for use in owner] == ["self"]
        if is_own or len(path) == 1 and name not in ("print", "pprint", "next"):
            self._read |= set(path if is_own else ())
            result = result._replace(goes_to=_Arguments(name))
        elif name in _PRINTERS and (owner or "print" in name) or name == "next":
            result = result._replace(goes_to=print, is_nothing=name != "next")
        elif owner and (name in _WRITERS or name == "setdefault"):
            result = result._replace(goes_to=owner[-1].variable, is_nothing=name in _WRITERS)
        if owner and (name in _WRITERS or name in ("setdefault", "pop", "popleft", "remove")):
            self.writes.setdefault(owner[-1].variable, self.place(each.offset))
        self._stack.append(result)


@functools.lru_cache(maxsize=4096)
def _flow_of(code: CodeType, _: int) -> Flow:
    return Flow(code)


def flow_of(code: CodeType) -> Flow:
    """Code from two files can be equal, so it is told apart by its id."""
    return _flow_of(code, id(code))


def flows_in(code: CodeType) -> Iterator[Flow]:
    yield flow_of(code)
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from flows_in(inner)


class Reads:
    """Which variables, and which loads of them, can affect a step of some functions."""

    def __init__(self, flows: list[Flow], fields: Iterable[str]) -> None:
        self.variables: set[Hashable] = set(fields)
        sources: dict[Hashable, set[Hashable]] = {}
        defined = {_Arguments(flow.code.co_name) for flow in flows}
        for flow in flows:
            code = flow.code
            for name in inspect.getargs(code).args + [*filter(None, inspect.getargs(code)[1:])]:
                parameter = name if name in code.co_cellvars else (code, name)
                if name != "self":
                    sources.setdefault(parameter, set()).add(_Arguments(code.co_name))
                if parameter in flow.writes:
                    self.variables.add(parameter)
            for use in flow.uses:
                if use not in flow.targets:
                    self.variables.add(use.variable)
                for target in flow.targets.get(use, ()):
                    sources.setdefault(target, set()).add(use.variable)
                    if isinstance(target, _Arguments) and target not in defined:
                        self.variables.add(target)
        pending = list(self.variables)
        while pending:
            found = sources.pop(pending.pop(), set()) - self.variables
            self.variables |= found
            pending += found

    def has_load(self, flow: Flow, offset: int) -> bool:
        return any(
            use not in flow.targets or not self.variables.isdisjoint(flow.targets[use])
            for use in flow.uses
            if use.offset == offset
        )
