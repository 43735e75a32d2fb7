"""A unit's ports, and the conversions between their words and numbers."""

from __future__ import annotations

import numbers
import operator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Handle, PortRecord
from .errors import InputError

# Words as the library takes them: the last axis holds each word's limbs, the lowest first.
Limbs = NDArray[np.uint64]

_LIMB_BITS = 64
_LARGEST_EXACT_INTEGER = 2**53


@dataclass(frozen=True)
class Port:
    """An operand or a result. A dot unit's operand is one word, however many lanes it has.

    `format` is a description such as "s4.12", or "bits" for a plain integer. `lowest` and `largest`
    are the limits of its finite range. An `optional` operand is 0 if it is left out.
    """

    name: str
    format: str
    bits: int
    optional: bool
    lowest: float
    largest: float


def port_of(record: PortRecord) -> Port:
    """Copy the library's record."""
    return Port(record.name.decode(), record.format.decode(), record.bits, bool(record.optional),
                record.lowest, record.largest)


def empty_limbs(port: Port, shape: tuple[int, ...]) -> Limbs:
    """Return an uninitialized array for words of the port."""
    return np.empty((*shape, -(-port.bits // _LIMB_BITS)), np.uint64)


def _array_of(port: Port, values: ArrayLike) -> NDArray[Any]:
    if np.ma.is_masked(values):  # type: ignore
        raise InputError(f"the array for {port.name} has masked elements; fill them first")
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"the values for {port.name} do not form an array: {error}") from None
    # numpy makes doubles of a list of integers if some need 64 bits, which would round them.
    if isinstance(values, (list, tuple)) and array.dtype == np.float64:
        if np.any(np.abs(array) >= _LARGEST_EXACT_INTEGER):
            return np.array(values, dtype=object)
    return array


def as_doubles(port: Port, values: ArrayLike) -> tuple[NDArray[np.float64], dict[int, str]]:
    """Return the values as doubles, and as text those that a double cannot hold exactly.

    The texts are keyed by flat index. The array of doubles has 0 in their places.
    """
    array = _array_of(port, values)
    if array.dtype != object and (array.dtype.kind in "SU" or
                                  not np.can_cast(array.dtype, np.float64, "same_kind")):
        raise InputError(f"{port.name} takes real numbers, and not an array of {array.dtype}")
    if array.dtype != object and array.itemsize < 8 or array.dtype == np.float64:
        return np.asarray(array, np.float64, order="C"), {}
    doubles = np.zeros(array.shape)
    if array.dtype == object:
        doubtful = np.ones(array.shape, bool)
    else:
        with np.errstate(over="ignore"):
            doubles[...] = array
        doubtful = (np.abs(doubles) >= _LARGEST_EXACT_INTEGER if array.dtype.kind in "iu"
                    else doubles != array)
    texts = {}
    for index in np.flatnonzero(doubtful):
        doubles.flat[index], text = _exactly(port, array.flat[index])
        if text:
            texts[int(index)] = text
    return doubles, texts


def _exactly(port: Port, value: Any) -> tuple[float, str]:
    """Return the value as a double, or else 0 and a text that rounds as the value does."""
    if isinstance(value, (numbers.Integral, np.bool_)):
        whole = int(value)
        return (float(whole), "") if abs(whole) <= _LARGEST_EXACT_INTEGER else (0, str(whole))
    if not hasattr(value, "as_integer_ratio"):
        raise InputError(f"{port.name} takes real numbers, and not {value!r}")
    try:
        top, bottom = value.as_integer_ratio()
    except (OverflowError, ValueError):  # infinity and NaN
        return float(value), ""
    if isinstance(value, float) or top == 0:
        return float(value), ""
    if bottom == 1:
        return _exactly(port, top)
    # Any remainder sets a sticky bit, which lies far below the port's precision.
    shift = bottom.bit_length() + 2 * port.bits + _LIMB_BITS
    quotient, remainder = divmod(abs(top) << shift, bottom)
    return 0, f"{'-' if top < 0 else ''}{quotient | (remainder != 0):#x}p-{shift}"


def encode(handle: Handle, port: Port, values: ArrayLike) -> Limbs:
    """Return the nearest word to each value."""
    doubles, texts = as_doubles(port, values)
    if texts:
        # The values given as text are parsed below. Until then each needs a placeholder within the
        # port's range, which 0 may not be.
        doubles.flat[list(texts)] = max(0, port.lowest)
    limbs = empty_limbs(port, doubles.shape)
    name = port.name.encode()
    handle.call("encode", name, doubles.ctypes.data, doubles.size, limbs.ctypes.data)
    words = limbs.reshape(-1, limbs.shape[-1])
    for index, text in texts.items():
        handle.call("parse", name, text.encode(), words[index].ctypes.data)
    return limbs


def decode(handle: Handle, port: Port, limbs: Limbs) -> NDArray[np.float64]:
    """Return the nearest double to each word's value."""
    limbs = np.ascontiguousarray(limbs)
    doubles = np.empty(limbs.shape[:-1])
    handle.call("decode", port.name.encode(), limbs.ctypes.data, doubles.size, doubles.ctypes.data)
    return doubles


def limbs_of(port: Port, words: ArrayLike) -> Limbs:
    """Split integers into limbs. The library checks that they are the port's words."""
    array = _array_of(port, words)
    if array.dtype.kind not in "buiO" and array.size > 0:
        raise InputError(f"words for {port.name} must be integers, and not {array.dtype}; "
                         "encode turns numbers into words")
    limbs = empty_limbs(port, array.shape)
    if array.dtype != object and not np.any(array < 0):
        limbs[..., 0] = array
        limbs[..., 1:] = 0
        return limbs
    size = 8 * limbs.shape[-1]
    for word, row in zip(array.flat, limbs.reshape(-1, limbs.shape[-1])):
        try:
            row[:] = np.frombuffer(operator.index(word).to_bytes(size, "little"), "<u8")
        except (OverflowError, TypeError):
            raise InputError(f"{word} is not a word of {port.name}, which is a whole number from "
                             f"0 to 2^{port.bits} - 1") from None
    return limbs


def words_of(limbs: Limbs) -> NDArray[Any]:
    """Join limbs into uint64 words, or into Python's integers if a word has several."""
    if limbs.shape[-1] == 1:
        return limbs[..., 0]
    words = np.empty(limbs.shape[:-1], object)
    for index in np.ndindex(*words.shape):
        words[index] = int.from_bytes(limbs[index].astype("<u8").tobytes(), "little")
    return words
