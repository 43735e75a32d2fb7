"""Arrays as users have them, against numpy's own arithmetic, and the errors."""

import pickle
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import flmagen
import numpy as np
import pytest

RNG = np.random.default_rng(1)


def test_ieee_units_equal_numpy_with_any_strides_and_dtype():
    add = flmagen.Unit("float-add", format="float16", subnormals=True)
    a = RNG.normal(size=(6, 8, 10)).astype(np.float16)
    b = RNG.integers(-9, 9, 5)
    for left in (a[..., ::2], a.T[:5].T[::-1], np.asfortranarray(a[..., :5]),
                 a[..., 5:].astype(">f8"), a[0, 0, :5].astype(np.longdouble), a[0, :, :1].tolist()):
        for right in (b, b.astype(np.int8), b > 0, b.astype(np.float32), b.astype(object), 3):
            x, y = np.asarray(left, np.float16), np.asarray(right, np.float16)
            np.testing.assert_array_equal(add(left, right), x + y)
            np.testing.assert_array_equal(add(left, right, True), x - y)
    np.testing.assert_array_equal(add.encode("a", a), a.view(np.uint16))
    np.testing.assert_array_equal(add.decode("y", a.view(np.uint16)[::2]), a[::2])
    assert isinstance(add(1, 2), float)
    assert add(np.empty((0, 3)), 1).shape == (0, 3)


@pytest.mark.parametrize("left, right", [((5, 7), (7, 3)), ((7,), (7, 3)), ((5, 7), (7,)),
                                         ((7,), (7,)), ((2, 1, 5, 7), (3, 7, 4)),
                                         ((7,), (2, 7, 3)), ((0, 7), (7, 3))])
def test_matmul_takes_the_shapes_that_numpy_does(left, right):
    a, b = RNG.integers(-128, 128, left), RNG.integers(-128, 128, right)
    found = flmagen.Unit("int-dot", lanes=4).matmul(a, b)
    assert np.shape(found) == np.shape(a @ b)
    np.testing.assert_array_equal(found, a @ b)


def test_a_large_broadcast_is_taken_in_pieces():
    a, b = RNG.integers(-128, 128, (1, 90, 1, 200)), RNG.integers(-128, 128, (70, 200))
    np.testing.assert_array_equal(flmagen.Unit("int-dot")(a, b), (a * b).sum(axis=-1))


def test_wide_numbers_are_rounded_once():
    add = flmagen.Unit("add", width=200)
    a = [2**199 + 1, 2**63 + 1, 5]
    assert add.bits(add.encode("a", a), 2**199).tolist() == [x + 2**199 for x in a]
    assert add.encode("a", [2**63 + 1, -1]).tolist() == [2**63 + 1, 2**200 - 1]
    assert add.encode("a", np.array([2**64 - 1], np.uint64)).tolist() == [2**64 - 1]
    quad = flmagen.Unit("float-mul", E=15, F=112)
    assert quad.encode("a", Fraction(-1, 3)) == 0xbffd5555555555555555555555555555
    # As a double this would be a tie, and would round down.
    assert flmagen.Unit("float-mul").encode("a", 2**60 + 2**36 + 1) == 0x5d800001
    log = flmagen.Unit("log", bits=70)
    assert log.encode("x", Fraction(4, 3)) == 2**70 // 3


def test_an_overflow_is_not_silent():
    unit = flmagen.Unit("int-dot", acc_width=16)
    with pytest.warns(flmagen.FlmagenWarning, match="overflow for 1 of 2"):
        assert unit([[100] * 4, [1] * 4], 100).tolist() == [40000 - 65536, 400]


def test_errors_name_their_cause():
    dot, add = flmagen.Unit("int-dot"), flmagen.Unit("add", width=8)
    for work, part in [
        (lambda: flmagen.Unit("exq"), "did you mean 'exp'"),
        (lambda: flmagen.Unit("exp", p=900), "--p must be a whole number"),
        (lambda: flmagen.Unit("exp", lanes=2), "not a parameter of exp"),
        (lambda: flmagen.Unit("exp\0"), "needs a value"),
        (lambda: dot(np.ones(3), np.ones(4)), r"\(3,\) and \(4,\) cannot be broadcast"),
        (lambda: dot(1, 2), "sums the last axis"),
        (lambda: dot([1]), "takes the operands a, b"),
        (lambda: dot.matmul(np.ones((2, 3)), np.ones((2, 3))), "as many columns"),
        (lambda: dot.matmul(np.ones((2, 0)), np.ones((0, 3))), "at least one term"),
        (lambda: add.matmul([1], [1]), "not a dot unit"),
        (lambda: dot([np.nan], [1]), "a cannot hold nan"),
        (lambda: add(1, np.inf), "b cannot hold inf"),
        (lambda: dot([128], [1]), "from -128 to 127"),
        (lambda: add(0.5, 1), "not a whole number"),
        (lambda: add(256, 1), "too wide"),
        (lambda: add(1j, 1), "takes real numbers"),
        (lambda: add("1", 1), "takes real numbers"),
        (lambda: add(None, 1), "takes real numbers"),
        (lambda: add(np.ma.array([1], mask=[True]), 1), "masked"),
        (lambda: add.bits(1.5, 1), "must be integers"),
        (lambda: add.bits(-1, 1), "is not a word of a"),
        (lambda: add.bits(256, 1), "too wide"),
        (lambda: add.bits(1, 1, port="a"), "no result 'a'"),
        (lambda: add.encode("x", 1), "are a, b, y"),
    ]:
        with pytest.raises(flmagen.InputError, match=part):
            work()


def test_a_closed_unit_says_so_and_a_copy_stays_open():
    with flmagen.Unit("exp", bits=12) as unit:
        copy = pickle.loads(pickle.dumps(unit))
    for work in (lambda: unit(0.5), lambda: unit.encode("x", 0.5), lambda: unit.measure(0.5)):
        with pytest.raises(flmagen.ClosedError, match="exp unit is closed"):
            work()
    assert abs(copy(0.5) - np.exp(0.5)) < 2**-12
    assert copy.parameters["bits"] == 12 and copy.parameters["I"] > 0


def test_python_runs_while_a_thread_is_in_the_model_and_may_close_it():
    unit = flmagen.Unit("flma-dot", E=11, F=70)
    a = RNG.normal(size=(24, 24))
    entered = threading.Event()

    def square():
        entered.set()
        return unit.matmul(a, a)

    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(square)
        entered.wait()
        turns = 0
        while not running.done():
            time.sleep(0.0005)
            turns += 1
            if turns == 10:
                unit.close()
    # With the GIL held, this thread would get a turn only between the library's three calls.
    assert turns > 20
    np.testing.assert_allclose(running.result(), a @ a, atol=1e-13)
