"""Times momentdist beside its peers, in one run. From the top folder: python tests/benchmarks/run.py [NAME...]"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
import tracemalloc
from functools import partial
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # for every program alike
sys.path.insert(0, str(Path(__file__).parents[1]))

import numpy as np

import momentdist
from benchmarks import peers
from momentdist.workbook.templates import FOLDER
from support.models import beam, building, load

COMMAND = [sys.executable, "-m", "momentdist"]


def times(works, seconds=3.0, least=5):
    """The median of each, in ms. They take turns of 50 ms, so that a busy machine slows all alike."""
    taken = {name: [] for name in works}
    for work in works.values():
        work()
    while min(map(len, taken.values())) < least or sum(map(sum, taken.values())) < seconds:
        for name, work in works.items():
            turn_ends = time.perf_counter() + 0.05
            while (start := time.perf_counter()) < turn_ends:
                work()
                taken[name].append(time.perf_counter() - start)
    return {name: 1000 * float(np.median(own)) for name, own in taken.items()}


def report(what, figures, ratio, target, met):
    listed = ", ".join(
        f"{name} {value:.3g}" if value < 1000 else f"{name} {value:.0f}" for name, value in figures.items()
    )
    print(f"| {what} | {listed} | {ratio} | {target} | {'met' if met else 'missed'} |", flush=True)


def ours(model, method):
    result = momentdist.solve(model, method=method)
    for table in result._study.analyses[0].tables:
        table.lines()
    return result.end_moments


def race(what, model, rivals, *targets):
    works = {method: partial(ours, model, method) for method, _, _ in targets}
    works |= {name: partial(rival, model) for name, rival in rivals.items()}
    exact = ours(model, "exact")
    for name, work in works.items():
        assert np.abs(np.array(work()) - exact).max() < 1e-3 * np.abs(exact).max(), f"{name} disagrees"
    found = times(works)
    for method, rival, ahead in targets:
        ratio = found[rival] / found[method]
        shown = {name: value for name, value in found.items() if name == method or name in rivals}
        report(f"{what}, `{method}`", shown, f"{ratio:.3g}× the speed of {rival}", f"{ahead}×", ratio >= ahead)


FRAME_PEERS = {"anaStruct": peers.anastruct, "PyNite": peers.pynite_fea, "OpenSeesPy": peers.opensees}


def five_spans():
    model = beam(
        [6, 8, 5, 7, 6],
        "pinned" + " roller" * 5,
        [load(name, "udl", 10.0) for name in ("AB", "BC", "CD", "DE", "EF")],
        I=1.0,
    )
    race("5-span beam", model, {"PyCBA": peers.pycba, **FRAME_PEERS}, ("cross", "PyCBA", 1))


def small_frame():
    race("3 bays × 4 storeys", building(3, 4), FRAME_PEERS, ("auto", "anaStruct", 3))


def tall_frame():
    race("10 × 40", building(10, 40), FRAME_PEERS, ("exact", "PyNite", 50), ("auto", "PyNite", 10))


def many_cases():
    race("3 × 4, 1,000 cases", building(3, 4, 1000), {"OpenSeesPy": peers.opensees}, ("exact", "OpenSeesPy", 1))


def growth():
    works = {f"{storeys} storeys": partial(ours, building(10, storeys), "exact") for storeys in (40, 400)}
    taken, peaks = times(works), {}
    for name, work in works.items():
        tracemalloc.start()
        work()
        peaks[name] = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
    for what, found in (("time", taken), ("MB of memory", peaks)):
        ratio = found["400 storeys"] / found["40 storeys"]
        report(f"10 bays, `exact`: {what}", found, f"{ratio:.3g}×", "at most 15×", ratio <= 15)


def envelopes():
    model = building(10, 20, 2)
    model["combinations"] = [
        {"combination": "U", "case": "1", "factor": 1.2},
        {"combination": "U", "case": "2", "factor": 1.6, "min factor": 0},
    ]
    found = times({"auto": lambda: momentdist.solve(model).envelopes_frame()}, least=3)
    report("10 × 20, every envelope", found, f"{found['auto'] / 1000:.2f} s", "under 2 s", found["auto"] < 2000)


def fill(folder):
    shutil.copy(FOLDER / "frame.xlsx", folder)
    script = "import numpy, openpyxl; openpyxl.load_workbook('frame-filled.xlsx').save('copy.xlsx')"
    commands = {"fill": [*COMMAND, "fill", "frame.xlsx"], "script": [sys.executable, "-c", script]}
    found = times(
        {
            name: partial(subprocess.run, own, cwd=folder, capture_output=True, check=True)
            for name, own in commands.items()
        },
        10,
    )
    ratio = found["fill"] / found["script"]
    report("`fill` of the frame template", found, f"{ratio:.2f}× the script's time", "at most 2×", ratio <= 2)


def _batch(folder, count, jobs):
    """The time in ms, and the most memory that any one process held, in MB."""
    (books := folder / f"{count}").mkdir(exist_ok=True)
    for k in range(count):
        shutil.copy(FOLDER / "frame.xlsx", books / f"{k}.xlsx")
    start = time.perf_counter()
    process = subprocess.Popen(
        [*COMMAND, "fill", books, "-o", folder / "out", "--jobs", str(jobs)], stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return 1000 * (time.perf_counter() - start), usage.ru_maxrss / 1000


def batch(folder):
    (one, _), (two, many), (_, few) = _batch(folder, 200, 1), _batch(folder, 200, 2), _batch(folder, 20, 2)
    report("200 workbooks", {"1 core": one, "2 cores": two}, f"{one / two:.2f}× one core", "1.7×", one / two >= 1.7)
    report(
        "MB in a batch's largest process",
        {"20 workbooks": few, "200 workbooks": many},
        f"{many / few:.2f}×",
        "flat",
        many < 1.2 * few,
    )


if __name__ == "__main__":
    print("| Work | Measured, ms | Result | Target | |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        # The batch goes first: a child's peak memory starts from its parent's.
        for benchmark in (batch, fill, five_spans, small_frame, tall_frame, many_cases, growth, envelopes):
            if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
                benchmark(Path(scratch)) if benchmark in (fill, batch) else benchmark()
