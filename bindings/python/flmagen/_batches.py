"""Broadcasts arrays of words against each other, and runs the model on them."""

from __future__ import annotations

import ctypes
import math
from typing import Sequence

import numpy as np

from ._library import Handle
from .errors import InputError
from .ports import Limbs, Port, empty_limbs

# Broadcast operands are copied in pieces of about this many words, which bounds the memory.
_WORDS_PER_PIECE = 1 << 20


def _pointers(arrays: Sequence[Limbs]) -> ctypes.Array[ctypes.c_void_p]:
    return (ctypes.c_void_p * len(arrays))(*(array.ctypes.data for array in arrays))


def common_shape(shapes: Sequence[tuple[int, ...]], accumulates: bool) -> tuple[int, ...]:
    """Return the shape that the operands broadcast to."""
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(f"operands of the shapes {' and '.join(map(str, shapes))} cannot be "
                         "broadcast together") from None
    if accumulates and (not shape or shape[-1] == 0):
        raise InputError("a dot unit sums the last axis, which must hold at least one term; the "
                         f"operands have the shape {shape}")
    return shape


def evaluate(handle: Handle, operands: Sequence[Limbs], results: Sequence[Port]) -> list[Limbs]:
    """Return the words of each result."""
    accumulates = bool(handle.info.accumulates)
    shape = common_shape([limbs.shape[:-1] for limbs in operands], accumulates)
    terms = shape[-1] if accumulates else 1
    found = [empty_limbs(port, shape[:-1] if accumulates else shape) for port in results]
    _fill(handle, [np.broadcast_to(limbs, (*shape, limbs.shape[-1])) for limbs in operands], terms,
          found)
    return found


def _fill(handle: Handle, operands: Sequence[Limbs], terms: int, results: Sequence[Limbs]) -> None:
    shape = results[0].shape[:-1]
    operations = math.prod(shape)
    if operations <= 1 or operations * terms <= _WORDS_PER_PIECE:
        dense = [np.ascontiguousarray(limbs) for limbs in operands]
        handle.call("evaluate", _pointers(dense), operations, terms, _pointers(results))
        return
    pieces: Sequence[int | slice] = [0]
    if shape[0] > 1:
        pieces = [slice(None, shape[0] // 2), slice(shape[0] // 2, None)]
    for piece in pieces:
        _fill(handle, [limbs[piece] for limbs in operands], terms,
              [limbs[piece] for limbs in results])


def matmul(handle: Handle, left: Limbs, right: Limbs, results: Sequence[Port]) -> list[Limbs]:
    """Return the words of each result, in the shape that numpy.matmul gives."""
    shapes = left.shape[:-1], right.shape[:-1]
    if not shapes[0] or not shapes[1] or shapes[0][-1] != shapes[1][-2:][0]:
        raise InputError(f"matmul cannot multiply the shapes {shapes[0]} and {shapes[1]}: the "
                         "first must have as many columns as the second has rows")
    if len(shapes[0]) == 1:
        return [limbs[..., 0, :, :] if len(shapes[1]) > 1 else limbs[0]
                for limbs in matmul(handle, left[np.newaxis], right, results)]
    if len(shapes[1]) == 1:
        return [limbs[..., 0, :] for limbs in matmul(handle, left, right[:, np.newaxis], results)]
    stack = common_shape([shape[:-2] for shape in shapes], False)
    left, right = (np.broadcast_to(limbs, stack + limbs.shape[-3:]) for limbs in (left, right))
    rows, (terms, columns) = shapes[0][-2], shapes[1][-2:]
    found = [empty_limbs(port, (*stack, rows, columns)) for port in results]
    for index in np.ndindex(*stack):
        a, b = np.ascontiguousarray(left[index]), np.ascontiguousarray(right[index])
        handle.call("matmul", a.ctypes.data, b.ctypes.data, rows, terms, columns,
                    _pointers([limbs[index] for limbs in found]))
    return found
