"""Makes the three models' weights, and prints their cross-validated figures. `train` runs it."""

import sys
from pathlib import Path

import beats
import models
import numpy as np
import windows
from tables import Workspace


def main(data: str, classes: str, scratch: str, resources: str) -> None:
    work, folder = Workspace(Path(data), classes, Path(scratch)), Path(resources) / "dev/latido/dsp/model"

    def make(task, name: str, credit: str) -> None:
        task.report()
        model = task.fit(np.ones(len(task.table.take), bool))
        models.write(folder / name, credit, task.table.names, model.blocks())

    # The windows' features count labelled beats, so that model comes first.
    make(beats.Beats(work), "beat.txt", beats.CREDIT)
    make(windows.of_ecg(work), "ecg-rhythm.txt", windows.ECG_CREDIT)
    make(windows.of_ppg(work), "ppg-rhythm.txt", windows.PPG_CREDIT)


main(*sys.argv[1:])
