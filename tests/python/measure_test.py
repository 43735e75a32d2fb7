"""measure, and reading reports and sweeps back."""

import json
import subprocess
from pathlib import Path

import flmagen
import numpy as np
import pytest

RELEASED = Path(__file__).parents[1] / "data" / "released"
RNG = np.random.default_rng(2)


def test_the_energy_is_that_of_the_operands(tmp_path, pdk):
    unit = flmagen.Unit("float-dot", E=4, F=3, accumulator="block", result="float16", N=6)
    a, b = RNG.uniform(0.5, 2, size=(40, 6)), -RNG.uniform(0.5, 2, size=6)
    report = unit.measure(a, b, pdk=pdk, out=tmp_path / "run")
    assert report == flmagen.read_report(tmp_path / "run")
    assert report["ops"] == a.size

    exact = a * b
    errors = (unit(a, b) - exact.sum(axis=1)) / np.linalg.norm(exact, axis=1)
    assert report["accuracy"]["total_rms_error"] == pytest.approx(np.sqrt(np.mean(errors**2)))

    words = np.broadcast_arrays(unit.encode("a", a), unit.encode("b", b))
    (tmp_path / "v.csv").write_text("".join(
        f"{int(x):#x},{int(y):#x}\n" for x, y in zip(words[0].flat, words[1].flat)))
    command = report["command"].replace("/dev/stdin", "v.csv").split()
    direct = subprocess.run([*command, "--json"], cwd=tmp_path, capture_output=True, check=True)
    assert json.loads(direct.stdout)["energy_pj"] == report["energy_pj"]


def test_still_operands_spend_less_and_nothing_is_left_behind(tmp_path, monkeypatch, pdk):
    monkeypatch.chdir(tmp_path)
    unit = flmagen.Unit("add", width=8)
    busy, still = (unit.measure(a, -1, pdk=pdk, stages=0)["energy_pj"]["total"]
                   for a in (RNG.integers(0, 256, 100), np.full(100, 7)))
    assert still < busy / 10
    assert not list(tmp_path.iterdir())


def test_a_failed_run_raises_the_programs_message(monkeypatch, pdk):
    unit = flmagen.Unit("add", width=8)
    with pytest.raises(flmagen.InputError, match="--freq must be"):
        unit.measure(1, 2, freq=-1)
    with pytest.raises(flmagen.InputError, match="needs operands"):
        unit.measure([], [])
    with pytest.raises(flmagen.RunError, match="MHz") as missed:
        flmagen.Unit("div", width=10).measure(1, 2, pdk=pdk, stages=1,
                                              freq={"osu018": 500, "asap7": 3000}[pdk])
    assert missed.value.report["timing"]["met"] is False
    with pytest.warns(flmagen.FlmagenWarning, match="no energy is measured"):
        unit.measure(1, 2, pdk=pdk, until="verilog")
    monkeypatch.setenv("FLMAGEN_YOSYS", "no-yosys")
    with pytest.raises(flmagen.RunError, match="FLMAGEN_YOSYS is 'no-yosys'"):
        unit.measure(1, 2, pdk=pdk)
    monkeypatch.setenv("FLMAGEN", "no-flmagen")
    with pytest.raises(flmagen.MissingProgramError, match="FLMAGEN is 'no-flmagen'"):
        unit.measure(1, 2)


def test_a_sweep_loads_into_pandas_however_it_was_saved(tmp_path, pdk):
    pandas = pytest.importorskip("pandas")
    subprocess.run(["flmagen", "sweep", "--unit=function", "--f=-x", "--operand=u0.4,u1.3",
                    "--result=s1.4", "--until=verilog", f"--pdk={pdk}", "-o", tmp_path], check=True)
    rows = flmagen.read_sweep(tmp_path)
    frame = pandas.DataFrame(rows)
    assert frame["status"].tolist() == ["ok", "failed"]
    assert frame["f"].tolist() == ["-x", "-x"] and frame["operand"].tolist() == ["u0.4", "u1.3"]
    assert frame["pareto"].dtype == bool
    point = json.loads((tmp_path / "sweep.json").read_text())["points"][0]
    assert frame["structure.estimated_area_um2"][0] == point["structure"]["estimated_area_um2"]
    assert flmagen.read_sweep(tmp_path / "sweep.json") == rows

    text = "My sweep\n\n" + frame.to_csv(sep=";", decimal=",", index=False) + "\n"
    (tmp_path / "saved.csv").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    assert flmagen.read_sweep(tmp_path / "saved.csv") == rows


def test_what_releases_wrote_opens_and_other_files_are_refused(tmp_path):
    reports = [file for file in RELEASED.glob("*/*.json") if "report_version" in file.read_text()]
    assert len(reports) > 2
    for file in reports:
        assert flmagen.read_report(file) == json.loads(file.read_text())
    sweeps = list(RELEASED.glob("*/*/sweep.csv"))
    assert len(sweeps) == 2
    for file in sweeps:
        points = json.loads(file.with_suffix(".json").read_text())["points"]
        assert ([row["status"] for row in flmagen.read_sweep(file.parent)] ==
                [point["status"] for point in points])
    file = tmp_path / "file"
    for text, part in [("{", "not JSON"), ("[]", "no report_version"),
                       ('{"report_version": 2}', "reads only 1")]:
        file.write_text(text)
        with pytest.raises(flmagen.InputError, match=part):
            flmagen.read_report(file)
    for text, part in [("a,b\n1,2\n", "not a sweep"), ("unit,status\nexp\n", "2 columns")]:
        file.write_text(text)
        with pytest.raises(flmagen.InputError, match=part):
            flmagen.read_sweep(file)
