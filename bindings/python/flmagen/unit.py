"""A generated unit's bit-exact model."""

from __future__ import annotations

import itertools
import warnings
from typing import Any, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _batches, _program, ports
from ._library import Handle
from .errors import ClosedError, FlmagenWarning, InputError
from .ports import Limbs, Port


class Unit:
    """One of the units that `flmagen units` lists, with its parameters.

    The parameters are the command line's flags, with underscores for dashes:
    `Unit("float-dot", format="e4m3", accumulator="fixed", acc_msb=24, saturate=True)`.

    Arrays may have any real dtype and any strides. A result of no dimensions is a scalar. Threads
    may share a unit, and run at the same time.

    Attributes:
        name: The unit's name.
        parameters: Every parameter, given or derived, under its flag's name.
        operands, results: The ports by name, in their order.
        accumulates: Whether it is a dot unit.
    """

    def __init__(self, name: str, /, **parameters: object) -> None:
        self._open(_program.flags_of({"unit": name}) + _program.flags_of(parameters))

    def _open(self, flags: list[str]) -> None:
        self._flags = flags
        self._handle: Handle | None = Handle(flags)
        info = self._handle.info
        texts = itertools.takewhile(bool, (info.arguments[i] for i in itertools.count()))
        settings = (text.decode()[2:].partition("=") for text in texts)
        self.parameters: dict[str, Any] = {
            flag: int(value) if value.lstrip("-").isdigit() else value or True
            for flag, _, value in settings}
        self.name: str = self.parameters.pop("unit")
        self.accumulates = bool(info.accumulates)
        self.operands: dict[str, Port] = {
            port.name: port for port in map(ports.port_of, info.operands[:info.operand_count])}
        self.results: dict[str, Port] = {
            port.name: port for port in map(ports.port_of, info.results[:info.result_count])}

    def __call__(self, *operands: ArrayLike) -> Any:
        """Round the operands to words, run the model, and return the values of y as float64.

        The operands are broadcast together, and a dot unit sums their last axis. If the hardware
        raises its output `overflow`, this gives a FlmagenWarning.
        """
        handle = self._opened()
        words = [ports.encode(handle, port, values) for port, values in self._paired(operands)]
        return self._values(handle, _batches.evaluate(handle, words, list(self.results.values())))

    def matmul(self, a: ArrayLike, b: ArrayLike) -> Any:
        """Return a @ b, each element of which is the dot unit's result for a row and a column.

        Vectors and stacks of matrices are taken as numpy.matmul takes them.
        """
        handle = self._opened()
        if not self.accumulates:
            raise InputError(f"{self.name} is not a dot unit, so it has no matmul")
        left, right = (ports.encode(handle, port, values) for port, values in self._paired((a, b)))
        return self._values(handle,
                            _batches.matmul(handle, left, right, list(self.results.values())))

    def bits(self, *operands: ArrayLike, port: str = "y") -> Any:
        """Run the model on words, and return the words of y, or of the result that `port` names.

        Words of up to 64 bits are returned as uint64, and wider ones as Python's integers.
        """
        handle = self._opened()
        if port not in self.results:
            raise InputError(f"{self.name} has no result {port!r}; it has "
                             f"{' and '.join(self.results)}")
        words = [ports.limbs_of(operand, given) for operand, given in self._paired(operands)]
        found = _batches.evaluate(handle, words, list(self.results.values()))
        return ports.words_of(found[list(self.results).index(port)])[()]

    def encode(self, port: str, values: ArrayLike) -> Any:
        """Return the port's nearest word to each value.

        A float or log word overflows to infinity. A fixed-point or integer port refuses NaN, and a
        value outside its range. Wide integers, long doubles and Fractions are rounded only once.
        """
        return ports.words_of(ports.encode(self._opened(), self._port(port), values))[()]

    def decode(self, port: str, words: ArrayLike) -> Any:
        """Return the nearest float64 to the value of each of the port's words."""
        found = self._port(port)
        return ports.decode(self._opened(), found, ports.limbs_of(found, words))[()]

    def measure(self, *operands: ArrayLike, **options: object) -> dict[str, Any]:
        """Build the unit, simulate it on these operands, and return its report.json as a dict.

        The operands are taken as in a call, and run in the order of their elements, the last axis
        fastest. The options are flags of the main job, such as `freq=500` or `pdk="sky130hd"`. The
        Verilog and the other files are kept only if `out` names a folder for them.

        It needs Yosys and OpenSTA. The program's warnings become FlmagenWarnings.
        """
        handle = self._opened()
        if not operands:
            raise InputError("measure needs operands, since a unit's energy depends on them")
        columns = [self._texts(handle, port, values) for port, values in self._paired(operands)]
        shape = _batches.common_shape([column.shape for column in columns], self.accumulates)
        if 0 in shape:
            raise InputError(f"measure needs operands, and the shape {shape} holds none")
        header = list(self.operands)
        if self.accumulates:
            header.append("last")
            columns.append(np.array(["0"] * (shape[-1] - 1) + ["1"], object))
        rows = zip(*(np.broadcast_to(column, shape).flat for column in columns))
        return _program.run_on_vectors(self._flags + _program.flags_of(options),
                                       map(",".join, itertools.chain([header], rows)))

    def close(self) -> None:
        """Free the model, once the calls that are under way have ended."""
        self._handle = None

    def __enter__(self) -> Unit:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> list[str]:
        return self._flags

    def __setstate__(self, flags: list[str]) -> None:
        self._open(flags)

    def __repr__(self) -> str:
        return f"<flmagen.Unit {' '.join(self._flags)}>"

    def _opened(self) -> Handle:
        handle = self._handle
        if handle is None:
            raise ClosedError(f"this {self.name} unit is closed")
        return handle

    def _port(self, name: str) -> Port:
        known = {**self.operands, **self.results}
        if name not in known:
            raise InputError(f"{self.name} has no port {name!r}; its operands and results are "
                             f"{', '.join(known)}")
        return known[name]

    def _paired(self, operands: Sequence[ArrayLike]) -> list[tuple[Port, ArrayLike]]:
        wanted = list(self.operands.values())
        left_out = wanted[len(operands):]
        if len(operands) > len(wanted) or not all(port.optional for port in left_out):
            raise InputError(f"{self.name} takes the operands {', '.join(self.operands)}, and "
                             f"{len(operands)} were given")
        return [*zip(wanted, operands), *((port, 0) for port in left_out)]

    def _values(self, handle: Handle, found: Sequence[Limbs]) -> Any:
        overflows = sum(int(np.count_nonzero(flags)) for flags in found[1:])
        if overflows:
            warnings.warn(f"{self.name} raised its output overflow for {overflows} of "
                          f"{found[1].size} results", FlmagenWarning, stacklevel=3)
        return ports.decode(handle, self.results["y"], found[0])[()]

    @staticmethod
    def _texts(handle: Handle, port: Port, values: ArrayLike) -> NDArray[Any]:
        """Write each value for a vector file.

        A number is written exactly, and not as its word, so that the report's total error counts
        the rounding to words.
        """
        words = ports.words_of(ports.encode(handle, port, values))
        doubles, exact = ports.as_doubles(port, values)
        if port.format == "bits":
            texts = [f"0x{int(word):x}" for word in words.flat]
        else:
            texts = [exact.get(index) or number.hex()
                     for index, number in enumerate(doubles.ravel().tolist())]
        return np.array(texts, object).reshape(doubles.shape)
