"""Times runs of qgis_process and the core's benchmarks."""
from __future__ import annotations

import json
import os
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from running import layers
from running.process import BUILD, command


def cost(words: list[str]) -> tuple[float, float]:
    """The seconds that a command takes, and the peak bytes of its largest process."""
    start = time.perf_counter()
    # A child of this process would start out with our own peak.
    done = subprocess.run(["/usr/bin/time", "--format=%M", *words], capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{words} failed: {done.stdout}{done.stderr}")
    return time.perf_counter() - start, 1024.0 * int(done.stderr.split()[-1])


def seconds_together(commands: list[list[str]]) -> float:
    with ThreadPoolExecutor(len(commands)) as pool:
        return max(seconds for seconds, _ in pool.map(cost, commands))


def idle_command(work: Path) -> list[str]:
    """Starts QGIS to map one cell."""
    return command("estimateintensity", INPUT=layers.write_points(work / "one.gpkg", np.ones((1, 2))), METHOD=1,
                   WINDOW=layers.write(work / "cell.gpkg", [layers.square(0, 0, 2)]), CELL_SIZE=2,
                   OUTPUT=work / "cell.tif")


def net_cost(work: Path, words: list[str], runs: int = 2) -> tuple[float, float]:
    """Less that of the idle command. The two take turns, since a machine's pace drifts."""
    idle = idle_command(work)
    base, full = np.min([(cost(idle), cost(words)) for _ in range(runs)], axis=0)
    if full[0] <= base[0]:
        raise SystemExit("The timings are too noisy to use. Run them on an idle machine.")
    return full[0] - base[0], full[1] - base[1]


def core_seconds(chosen: str, **environment: str) -> dict[str, float]:
    """Of the benchmarks whose names match, or after a minus sign do not."""
    words = [str(BUILD / "tests" / "core_benchmarks"), f"--benchmark_filter={chosen}", "--benchmark_format=json",
             "--benchmark_time_unit=s", "--benchmark_min_time=1.5"]
    text = subprocess.run(words, stdout=subprocess.PIPE, env={**os.environ, **environment}, check=True).stdout
    return {each["name"].removesuffix("/real_time"): each["real_time"] for each in json.loads(text)["benchmarks"]}
