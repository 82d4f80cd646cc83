"""Sweeps on disk: after a kill, after an upgrade, and on a cluster."""

import json
import subprocess
import sys
import threading
import time

import pandas as pd
import pytest

import isocline
from isocline import InputError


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


def test_a_sweep_stored_by_the_first_release_is_recognised(tmp_path, rosenzweig):
    isocline.sweep(rosenzweig, {"K": (1, 10, 6), "d": (0.1, 0.4, 3)}, out=tmp_path / "map.csv")
    assert json.loads((tmp_path / "map.csv.json").read_text()) == {
        "fingerprint": "ed45141388cd8b2d00c47483893449ea54e38ce2ada8c74abed8819924f61aac",
        "format": 1,
        "batches": 1,
        "length": 1841,
        "exact": 0,
        "regimes": {"none stable": 9, "x": 5, "x y": 4},
    }


def test_the_file_holds_the_same_table_as_the_memory(tmp_path, rosenzweig):
    vary = {"K": (0, 6, 7)}
    kept, stored = (isocline.sweep(rosenzweig, vary, out=out) for out in (None, tmp_path / "a.csv"))
    pd.testing.assert_frame_equal(pd.DataFrame(kept.table()), pd.DataFrame(stored.table()))
    assert kept._regime_of_each().tolist() == stored._regime_of_each().tolist()
