"""The paper's studies, on a few seeded patterns."""
import shutil

import numpy as np

from running import layers
from running.process import ROOT
from studies import experiments
from studies.accuracy import Trial
from studies.experiments import study, where


def test_prediction_is_unbiased_and_worse_across_wider_gaps():
    half = where(study("bands", 8), observed=50, g="known")
    assert abs(half["bias"].mean()) < 50
    assert where(half, width=3)["msep"].mean() < 0.5 * where(half, width=24)["msep"].mean()


def test_r_squared_is_near_the_papers():
    assert np.median(where(study("grids", 9), width=4, grid=96, g="mixture")["r2"]) > 0.78


def test_the_kernel_finds_the_mesh_where_counts_do_not():
    wide = where(study("mesh", 1), sigma=0.05, grid=200)
    assert np.all(np.abs(np.log(wide["kernel"] / wide["truth"])) < np.log(1.6))
    assert np.all(wide["counts"] > 5 * wide["truth"])


def test_a_study_redraws_its_table_and_figure(tmp_path):
    shutil.copy(ROOT / "docs/experiments.md", tmp_path)
    (tmp_path / "images").mkdir()
    experiments.grids(tmp_path, 2)
    before, after = ((folder / "experiments.md").read_text(encoding="utf-8") for folder in (ROOT / "docs", tmp_path))
    assert after != before and after.count("\n") == before.count("\n")
    assert (tmp_path / "images/grids.png").exists()


def test_both_predictors_gain_on_hidden_clusters_and_neither_on_random_points():
    window = layers.square(0, 0, 2000)
    assert min(Trial.hidden(layers.thomas(2000), window, 16).gains(with_rivals=False)) > 0.2
    scattered = np.random.default_rng(1).uniform(0, 2000, (800, 2))
    averaged, linear = Trial.thinned(scattered, window).gains(with_rivals=False)
    # The log-Gaussian map averages over weak fields that 400 points cannot rule out, so it is only nearly flat.
    assert -0.005 < averaged < 0.001 and abs(linear) < 1e-6
