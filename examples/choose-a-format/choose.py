#!/usr/bin/env python3
"""Which number format should an engine have for this network?

Trains a small network on scikit-learn's handwritten digits, and runs it through the models of four
inner-product engines. Prints each one's accuracy beside the energy that it spends on the same
operands, and plots the two.
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Any, NamedTuple

import flmagen
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from sklearn.datasets import load_digits
from sklearn.model_selection import train_test_split
from sklearn.neural_network import MLPClassifier

Array = NDArray[np.float64]

# The log and float engines get the same savings, and all four give a wide result.
SAVINGS = {"accumulator": "block", "alpha": 0, "result": "float32"}
ENGINES: dict[str, tuple[str, dict[str, Any]]] = {
    "log (4, 3)": ("flma-dot", {"E": 4, "F": 3, "base": 2, **SAVINGS}),
    "FP8 e4m3": ("float-dot", {"format": "e4m3", "product": "truncated", **SAVINGS}),
    "bfloat16": ("float-dot", {"format": "bfloat16", "product": "truncated", **SAVINGS}),
    "int8": ("int-dot", {"width": 8}),
}
# The hidden layer is as wide as the 64 pixels, so that both layers' vectors fit one array.
TERMS = 64


class Outcome(NamedTuple):
    name: str
    accuracy_percent: float
    fj_per_term: float
    nj_per_image: float


def scale_for(unit: flmagen.Unit, values: Array) -> float:
    """Return the factor that makes a tensor fill an integer format, and 1 for the others."""
    if unit.name != "int-dot":
        return 1
    return unit.operands["a"].largest / float(np.abs(values).max())


def try_engine(name: str, network: Any, images: Array, labels: Array,
               options: argparse.Namespace) -> Outcome:
    """Run the network on all the images, and measure the engine on the first few."""
    kind, parameters = ENGINES[name]
    unit = flmagen.Unit(kind, lanes=options.lanes, N=TERMS, stimulus="relu", **parameters)
    rows, columns = [], []
    activations = images
    for weights, bias in zip(network.coefs_, network.intercepts_):
        scales = scale_for(unit, activations), scale_for(unit, weights)
        a, b = activations * scales[0], weights * scales[1]
        sums = unit.matmul(a, b) / (scales[0] * scales[1]) + bias
        activations = np.maximum(sums, 0)
        # Each image's activations meet every neuron's weights in turn.
        pairs = np.broadcast_arrays(a[:options.images, np.newaxis], b.T)
        rows.append(pairs[0])
        columns.append(pairs[1])
    left, right = np.concatenate(rows, axis=1), np.concatenate(columns, axis=1)
    pj_per_term = unit.measure(left, right, pdk=options.pdk)["energy_pj"]["total"]
    return Outcome(name, 100 * float(np.mean(sums.argmax(axis=1) == labels)), 1000 * pj_per_term,
                   pj_per_term * left[0].size / 1000)


def plot(outcomes: list[Outcome], exact_percent: float, file: Path) -> None:
    """Write a new file, and never replace one."""
    figure = Figure(figsize=(5, 3.5), layout="constrained")
    axes = figure.subplots()
    axes.axhline(exact_percent, color="grey", linestyle=":", label="float64")
    for outcome, marker in zip(outcomes, "os^D"):
        axes.plot(outcome.nj_per_image, outcome.accuracy_percent, marker, label=outcome.name)
    axes.set(xlabel="Energy of the inner products for one image, nJ",
             ylabel="Digits recognized, %")
    axes.set_xlim(left=0)
    axes.margins(y=0.5)
    axes.legend()
    with file.open("xb") as stream:
        figure.savefig(stream, format=file.suffix[1:] or "svg")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lanes", type=int, default=16, help="terms in each cycle")
    parser.add_argument("--images", type=int, default=32, help="images to measure the energy on")
    parser.add_argument("--pdk", help="the cell library, if not flmagen's default")
    parser.add_argument("--plot", type=Path, default=Path("choose-a-format.svg"))
    options = parser.parse_args()
    if options.plot.exists():
        parser.error(f"{options.plot} exists; remove it, or name another file with --plot")

    digits = load_digits()
    train, test, train_labels, labels = train_test_split(
        digits.data / digits.data.max(), digits.target, test_size=0.5, random_state=0)
    network = MLPClassifier((TERMS,), max_iter=1000, random_state=0).fit(train, train_labels)
    exact_percent = 100 * network.score(test, labels)

    print(f"{'Format':12}{'Accuracy, %':>12}{'fJ a term':>12}{'nJ an image':>13}")
    print(f"{'float64':12}{exact_percent:12.1f}")
    outcomes = []
    for name in ENGINES:
        outcome = try_engine(name, network, test, labels, options)
        print(f"{name:12}{outcome.accuracy_percent:12.1f}{outcome.fj_per_term:12.1f}"
              f"{outcome.nj_per_image:13.3f}", flush=True)
        outcomes.append(outcome)
    plot(outcomes, exact_percent, options.plot)
    print(f"The plot is in {options.plot}. Scaling, biases and memory are not counted.")


if __name__ == "__main__":
    try:
        main()
    except flmagen.Error as error:
        sys.exit(f"error: {error}")
