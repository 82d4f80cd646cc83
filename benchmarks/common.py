"""The models, clocks and reporting that the benchmarks share."""

import json
import subprocess
import sys
import time

import sympy as sp

import isocline


def lorenz():
    x, y, z, sigma, rho, beta = sp.symbols("x y z sigma rho beta")
    return isocline.Model(
        "lorenz",
        {x: sigma * (y - x), y: rho * x - y - x * z, z: x * y - beta * z},
        values={sigma: 10, rho: 28, beta: "8/3"},
        initial={x: 1, y: 1, z: 20},
        real=[x, y, z],
    )


def hastings_powell():
    """The chaotic food chain of Hastings and Powell (1991)."""
    x, y, z, a1, b1, a2, b2, d1, d2 = sp.symbols("x y z a1 b1 a2 b2 d1 d2")
    grazed, hunted = a1 * x * y / (1 + b1 * x), a2 * y * z / (1 + b2 * y)
    return isocline.Model(
        "hastings",
        {x: x * (1 - x) - grazed, y: grazed - hunted - d1 * y, z: hunted - d2 * z},
        values={a1: 5, b1: 3, a2: 0.1, b2: 2, d1: 0.4, d2: 0.01},
        initial={x: 0.8, y: 0.2, z: 9},
    )


def models():
    return [isocline.load("rhiati2025"), isocline.load("kadhim2026"), hastings_powell(), lorenz()]


def fastest(*works, repeats=7):
    """The least wall time of each. They take turns, so that a busy moment hits all alike."""
    times = [[] for _ in works]
    for _ in range(repeats):
        for work, own in zip(works, times):
            start = time.perf_counter()
            work()
            own.append(time.perf_counter() - start)
    return [min(own) for own in times]


def measured(code):
    """Run code in a new process. It sets `seconds`; the result also has the peak memory in MB."""
    ending = (  # getrusage would count the parent's peak too
        "\nimport json\n"
        "peak = open('/proc/self/status').read().split('VmHWM:')[1].split()[0]\n"
        "print(json.dumps([seconds, int(peak) / 1024]))"
    )
    done = subprocess.run([sys.executable, "-c", code + ending], capture_output=True, check=True)
    return json.loads(done.stdout.splitlines()[-1])


def duration(seconds):
    unit, scale = ("s", 1) if seconds >= 1 else ("ms", 1e3) if seconds >= 1e-3 else ("us", 1e6)
    return f"{seconds * scale:.3g} {unit}"


def report(what, ours, peer, peer_name, target, remark=""):
    ratio = peer / ours
    print(
        f"  {what:28} {duration(ours):>9}  {peer_name} {duration(peer):>9}  "
        f"ratio {ratio:7.4g}, target {target:.3g}: {'met' if ratio >= target else 'MISSED'}  "
        f"{remark}",
        flush=True,
    )
