"""The C library of flmagen.h, through ctypes, which releases the GIL during each call."""

from __future__ import annotations

import ctypes
import os
import weakref
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from typing import Any, NoReturn, Sequence

from .errors import InputError, RunError

_BAD_INPUT = 2
_NO_MEMORY = 3


class PortRecord(ctypes.Structure):
    """The C struct flmagen_port."""

    _fields_ = [("name", c_char_p), ("format", c_char_p), ("bits", c_int), ("limbs", c_int),
                ("optional", c_int), ("lowest", c_double), ("largest", c_double)]


class InfoRecord(ctypes.Structure):
    """The C struct flmagen_info."""

    _fields_ = [("arguments", POINTER(c_char_p)), ("accumulates", c_int),
                ("operand_count", c_int), ("result_count", c_int),
                ("operands", POINTER(PortRecord)), ("results", POINTER(PortRecord))]


def _load() -> ctypes.CDLL:
    path = os.path.join(os.path.dirname(__file__), "libflmagen.so")
    try:
        loaded = ctypes.CDLL(path)
    except OSError as error:
        raise ImportError(f"flmagen cannot load its library ({error}); in a checkout, run "
                          "./run --version and put build/python on PYTHONPATH") from error
    conversion = [c_void_p, c_char_p, c_void_p, c_size_t, c_void_p]
    signatures: dict[str, tuple[Any, list[Any]]] = {
        "version": (c_char_p, []),
        "error": (c_char_p, []),
        "open_arguments": (c_void_p, [c_size_t, POINTER(c_char_p)]),
        "close": (None, [c_void_p]),
        "describe": (POINTER(InfoRecord), [c_void_p]),
        "encode": (c_int, conversion),
        "decode": (c_int, conversion),
        "parse": (c_int, [c_void_p, c_char_p, c_char_p, c_void_p]),
        "evaluate": (c_int, [c_void_p, c_void_p, c_size_t, c_size_t, c_void_p]),
        "matmul": (c_int, [c_void_p, c_void_p, c_void_p, c_size_t, c_size_t, c_size_t, c_void_p]),
    }
    for name, (result, arguments) in signatures.items():
        function = getattr(loaded, "flmagen_" + name)
        function.restype = result
        function.argtypes = arguments
    return loaded


_library = _load()


def version() -> str:
    """Return the library's version."""
    return str(_library.flmagen_version().decode())


def _fail(status: int) -> NoReturn:
    message = _library.flmagen_error().decode(errors="replace")
    raise {_BAD_INPUT: InputError, _NO_MEMORY: MemoryError}.get(status, RunError)(message)


class Handle:
    """An open unit of the C library.

    It is closed when the last reference to it is dropped, so never while a call is running.
    """

    def __init__(self, arguments: Sequence[str]) -> None:
        texts = (c_char_p * len(arguments))(*map(os.fsencode, arguments))
        self._unit = _library.flmagen_open_arguments(len(arguments), texts)
        if not self._unit:
            _fail(_BAD_INPUT)
        # At exit a daemon thread may still be using the unit.
        weakref.finalize(self, _library.flmagen_close, self._unit).atexit = False
        self.info: InfoRecord = _library.flmagen_describe(self._unit).contents

    def call(self, name: str, *arguments: object) -> None:
        """Call a function that takes the unit and returns a status, and raise if it fails."""
        status = getattr(_library, "flmagen_" + name)(self._unit, *arguments)
        if status != 0:
            _fail(status)
