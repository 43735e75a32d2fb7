"""For every unit, on seeded random parameters, Python, C and `flmagen eval` give the same bits."""

import ctypes
import os
import random
import subprocess
import warnings

import flmagen
import numpy as np
import pytest


def run(*arguments, text=""):
    return subprocess.run(["flmagen", *arguments], input=text, capture_output=True, text=True,
                          check=True).stdout


UNITS = [line.split()[0] for line in run("units").splitlines()[1:]]


def parameters_for(name, rng, wide):
    pick, between = rng.choice, rng.randint
    width = between(65, 90) if wide else between(4, 14)
    word = {"E": between(3, 11 if wide else 8), "F": width}
    log = {**word, **({} if wide else {"base": pick(["e", 2])})}
    floats = {**word, "subnormals": pick([True, False])}
    engine = {"accumulator": pick(["block", "fixed"]), "lanes": between(1, 5), "N": between(1, 9),
              "result": pick([None, "float32", "s12.9"])}
    if name in ("exp", "log"):
        return {"bits": width, "method": "shift-add" if wide else pick(["shift-add", "table"])}
    if name.startswith("cordic"):
        return {"bits": width}
    if name == "const-add":
        return {"width": 3 * width, "constant": between(0, 4000)}
    if name in ("add", "trunc-mul", "div"):
        return {"width": width, "b_width": between(3, width)}
    if name in ("flma-pow", "flma-root"):
        return {**log, "n": pick([-3, 2, 5])}
    if name == "flma-mac":
        return {**log, "accumulator": pick(["float", "fixed"])}
    if name in ("float-exp", "float-log"):
        return {**word, "F": min(width, 52), "base": pick(["e", 2])}
    if name == "function":
        return {"f": pick(["tanh(x)", "-x / 3"]), "operand": f"s3.{between(2, 8)}"}
    if name == "int-dot":
        return {"width": min(width, 32), "lanes": between(1, 5), "N": between(1, 9),
                "product": pick(["exact", "truncated"])}
    own = floats if name.startswith("float") else log
    return {**own, **engine} if name.endswith("-dot") else own


def random_numbers(unit, port, rng, shape):
    """Doubles that the port takes. Those of a plain port have at most 53 significant bits."""
    if port.format == "bits":
        top = min(port.bits, 53)
        return np.ldexp(rng.integers(0, 2**top, shape).astype(float), port.bits - top)
    if port.format.startswith(("float", "log")):
        numbers = rng.normal(size=shape) * 2.0**rng.integers(-3, 4, shape)
        special = rng.choice([0.0, -0.0, np.inf, np.nan, 1e300, 1e-300], shape)
        return np.where(rng.random(shape) < 0.05, special, numbers)
    largest = 0.6 if unit.name.endswith("exp") else min(port.largest, 1e6)
    return rng.uniform(max(port.lowest, -1e6), largest, shape)


def through_c(flags, unit, numbers, operations, terms):
    """Calls flmagen.h directly, with none of the package's code."""
    library = ctypes.CDLL(os.path.join(os.path.dirname(flmagen.__file__), "libflmagen.so"))
    library.flmagen_open.restype = ctypes.c_void_p
    handle = ctypes.c_void_p(library.flmagen_open(" ".join(f"'{f}'" for f in flags).encode()))
    size = ctypes.c_size_t

    def room(port, count):
        return ctypes.create_string_buffer(count * 8 * -(-port.bits // 64))

    def pointers(buffers):
        return (ctypes.c_void_p * len(buffers))(*map(ctypes.addressof, buffers))

    operands = [room(port, operations * terms) for port in unit.operands.values()]
    results = [room(port, operations) for port in unit.results.values()]
    for name, values, words in zip(unit.operands, numbers, operands):
        assert library.flmagen_encode(handle, name.encode(), values.tobytes(), size(values.size),
                                      words) == 0
    assert library.flmagen_evaluate(handle, pointers(operands), size(operations), size(terms),
                                    pointers(results)) == 0
    library.flmagen_close(handle)
    step = len(results[0]) // operations
    return [int.from_bytes(results[0].raw[at:at + step], "little")
            for at in range(0, len(results[0]), step)]


@pytest.mark.parametrize("trial", range(3))
@pytest.mark.parametrize("name", [name for name in UNITS if name != "rtl"])
def test_same_bits(name, trial):
    seed = f"{name} {trial}"
    parameters = parameters_for(name, random.Random(seed), wide=trial == 0)
    unit = flmagen.Unit(name, **parameters)
    flags = [f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}")
             for key, value in {"unit": name, **parameters}.items()
             if value is not None and value is not False]
    operations, terms = 60, parameters.get("N", 1)
    shape = (operations, terms) if unit.accumulates else (operations,)
    rng = np.random.default_rng(list(seed.encode()))
    numbers = [random_numbers(unit, port, rng, shape) for port in unit.operands.values()]

    columns = [[str(int(x)) if port.format == "bits" else float(x).hex() for x in values.flat]
               for port, values in zip(unit.operands.values(), numbers)]
    lines = [line.split() for line in
             run("eval", *flags, text="".join(",".join(row) + "\n" for row in zip(*columns)))
             .splitlines()]
    expected = [int(line[0], 16) for line in lines]
    assert len(expected) == operations and len(set(expected)) > 2

    words = [unit.encode(port, values) for port, values in zip(unit.operands, numbers)]
    assert unit.bits(*words).tolist() == expected
    assert through_c(flags, unit, numbers, operations, terms) == expected
    if "overflow" in unit.results:
        assert unit.bits(*words, port="overflow").tolist() == [len(line) - 2 for line in lines]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", flmagen.FlmagenWarning)
        values = unit(*numbers)
        if unit.accumulates:
            np.testing.assert_array_equal(unit.matmul(numbers[0], numbers[1].T).diagonal(), values)
    np.testing.assert_array_equal(values, unit.decode("y", expected))
    printed = np.array([float(line[1]) for line in lines])
    np.testing.assert_allclose(values, printed, rtol=0.06 if unit.results["y"].bits < 24 else 1e-4)
