"""The library's reader, which turns files and texts into systems."""

import ctypes
import os
import stat
from collections.abc import Callable, Iterable, Mapping
from ctypes import POINTER, c_char_p, c_int32, c_uint64, c_void_p
from typing import Any, Literal, TypeVar, get_args

from ._native import Handle, call, code_of, sized, text
from .limits import LimitsLike, run

Format = Literal["fsa", "types", "scm", "scribble", "mpstk", "dot"]
FileName = str | os.PathLike[str]
# Where Scribble's imports come from: folders, or the texts of modules by their names.
Imports = FileName | Iterable[FileName] | Mapping[str, str | bytes]

H = TypeVar("H", bound=Handle)
T = TypeVar("T")
_Importer = ctypes.CFUNCTYPE(c_int32, c_void_p, c_char_p, POINTER(c_char_p), POINTER(c_uint64))


def file_names(paths: FileName | Iterable[FileName]) -> list[str]:
    return [os.fspath(p) for p in ([paths] if isinstance(paths, (str, os.PathLike)) else paths)]


class Reader(Handle):
    """A source is the bytes of a model, or the name of a file."""

    _kind = "reader"

    def __init__(
        self, sources: Iterable[bytes | str], format: Format | None, imports: Imports = ()
    ) -> None:
        self._create()
        self._format = code_of(format, (None, *get_args(Format)))
        self._sources = list(sources)
        for source in self._sources:
            # Python's own errors say more, but opening a pipe would wait for its writer.
            if isinstance(source, str) and not stat.S_ISFIFO(os.stat(source).st_mode):
                open(source, "rb").close()
        if isinstance(imports, Mapping):
            self._serve({name.encode(): sized(module)[0] for name, module in imports.items()})
        else:
            for folder in file_names(imports):
                call("reader_add_import_path", self, os.fsencode(folder))

    def _serve(self, modules: dict[bytes, bytes]) -> None:
        def give(_: object, name: bytes, data: Any, size: Any) -> bool:
            if name in modules:
                data[0], size[0] = modules[name], len(modules[name])
            return name in modules

        self._importer = _Importer(give)
        call("reader_set_importer", self, self._importer, None)

    def _with_sources(self, limits: LimitsLike, finish: Callable[[Handle], T]) -> T:
        def work(options: Handle) -> T:
            call("reader_set_limits", self, options)
            while self._sources:
                source = self._sources.pop(0)
                how = (
                    ("text", None, *sized(source))
                    if isinstance(source, bytes)
                    else ("file", os.fsencode(source))
                )
                call(f"reader_add_{how[0]}", self, *how[1:], self._format, explained=True)
            return finish(options)

        return run(limits, work)

    def protocols(self, limits: LimitsLike) -> list[str]:
        names = self._with_sources(limits, lambda _: text("reader_protocols", self, explained=True))
        return names.split("\n")[:-1]

    def read(self, kind: type[H], protocol: str | None, limits: LimitsLike) -> H:
        call("reader_set_protocol", self, protocol)
        return self._with_sources(
            limits, lambda options: kind.made_by("reader_read", self, options, explained=True)
        )
