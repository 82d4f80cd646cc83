"""Sweeps: against the exact solver, after a kill, and on a cluster."""

import subprocess
import sys
import threading
import time

import numpy as np
import pandas as pd
import pytest
from conftest import model_of

import isocline
from isocline import InputError


def assert_exact(model, names, rows):
    exact = isocline.equilibria(model, {name: rows[name].iloc[0] for name in names})
    rows = rows.dropna()
    assert len(rows) == len(exact)
    for e in exact:
        same = np.isclose(rows[list(e.point)], list(e.point.values()), rtol=1e-5, atol=0).all(
            axis=1
        )
        assert list(rows.stability[same]) == [e.stability]


def test_a_map_of_a_million_points_agrees_with_the_exact_solver():
    model = isocline.load("rhiati2025")
    found = isocline.sweep(model, {"a": (1.01, 10, 1000), "c1": (0.21, 8, 1000)})
    regimes, draw = found._regime_of_each().reshape(1000, 1000), np.random.default_rng(0)
    edges = np.flatnonzero(
        (regimes != np.roll(regimes, 1, 0)) | (regimes != np.roll(regimes, -1, 1))
    )
    points = {*draw.choice(edges, 150), *draw.integers(0, 10**6, 50)}
    table = pd.DataFrame(found.table())
    assert len(found.regimes) >= 4 and found.exact < 1000
    for _, rows in table[table.point.isin(points)].groupby("point"):
        assert_exact(model, ["a", "c1"], rows)


@pytest.mark.parametrize(
    ("name", "vary"),
    [
        ("kadhim2026", {"alpha2": (0.01, 1), "f": (0.1, 1)}),
        ("lemnaouar2019", {"n1": (0.01, 3), "n2": (0.01, 3), "d": (0.01, 1)}),
    ],
)
def test_random_samples_agree_with_the_exact_solver(name, vary):
    model = isocline.load(name)
    found = isocline.sweep(model, vary, samples=80)
    assert found.exact < 20
    for _, rows in pd.DataFrame(found.table()).groupby("point"):
        assert_exact(model, vary, rows)


def test_points_on_a_bifurcation_go_to_the_exact_solver(rosenzweig, lorenz):
    found = isocline.sweep(rosenzweig, {"K": (0, 6, 7)})
    table = pd.DataFrame(found.table())
    assert found.exact == 3 and list(table[table.stability == "nonhyperbolic"].K) == [2, 5]
    for _, rows in pd.DataFrame(
        isocline.sweep(lorenz, {"rho": [0.5, 1, 10, 470 / 19, 30]}).table()
    ).groupby("point"):
        assert_exact(lorenz, ["rho"], rows)


def test_basins_of_a_bistable_equation(tmp_path):
    found = isocline.sweep(
        model_of({"x": "x*(1 - x)*(x - 3/10)"}), {"x": (0.005, 0.995, 100)}, until=200
    )
    assert found.regimes == {"(1)": 70, "(0)": 30}
    isocline.plot(found, tmp_path / "basins.png")


def test_a_killed_sweep_resumes_with_nothing_lost(tmp_path):
    def command(name):
        return [
            sys.executable,
            "-m",
            "isocline",
            "sweep",
            "ibrahim",
            "--vary",
            "a=1.1:999:500",
            "--vary",
            "r=0.1:2:400",
            "--out",
            tmp_path / name,
        ]

    subprocess.run(command("whole.csv"), check=True, capture_output=True)
    whole, part = (tmp_path / "whole.csv").read_bytes(), tmp_path / "part.csv"
    with subprocess.Popen(command("part.csv")) as process:
        while process.poll() is None and not (
            part.exists() and part.stat().st_size > len(whole) / 5
        ):
            time.sleep(0.005)
        process.kill()
    with part.open("ab") as file:
        file.write(b"17,half a ro")
    subprocess.run(command("part.csv"), check=True, capture_output=True)
    assert part.read_bytes() == whole and pd.read_csv(part).point.nunique() == 200_000


def test_another_file_is_not_overwritten(tmp_path, rosenzweig):
    isocline.sweep(rosenzweig, {"K": (1, 6, 5)}, out=tmp_path / "a.csv")
    (tmp_path / "b.csv").write_text("mine")
    for name in ("a.csv", "b.csv"):
        before = (tmp_path / name).read_bytes()
        with pytest.raises(InputError, match="another --out"):
            isocline.sweep(rosenzweig, {"K": (1, 7, 5)}, out=tmp_path / name)
        assert (tmp_path / name).read_bytes() == before


def test_on_a_cluster_that_loses_a_worker(tmp_path, rosenzweig):
    import psutil
    from distributed import LocalCluster

    vary, out, killed = {"K": (1.01, 9, 600), "d": (0.011, 0.4, 500)}, tmp_path / "cluster.csv", []
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50
    ) as cluster:

        def kill_midway():
            while not (out.exists() and out.stat().st_size > 3_000_000):
                time.sleep(0.005)
            psutil.Process(cluster.workers[0].pid).kill()
            killed.append(out.stat().st_size)

        threading.Thread(target=kill_midway, daemon=True).start()
        isocline.sweep(rosenzweig, vary, out=out, scheduler=cluster.scheduler_address)
    isocline.sweep(rosenzweig, vary, out=tmp_path / "local.csv")
    assert (
        killed[0] < out.stat().st_size and out.read_bytes() == (tmp_path / "local.csv").read_bytes()
    )
