"""Makes the three models' weights, and prints their cross-validated figures. `train` runs it."""

import sys
from pathlib import Path

import beats
import numpy as np
import windows
from tables import Bench


def main(data: str, classes: str, scratch: str, resources: str) -> None:
    bench, folder = Bench(Path(data), classes, Path(scratch)), Path(resources) / "dev/latido/dsp/model"

    def write(model, name: str, credit: str) -> None:
        model.fit(np.ones(len(model.table.take), bool)).write(folder / name, model.table.names, credit)

    # The ECG's windows count labelled beats, so that model comes first.
    labels = beats.Beats(bench)
    labels.report()
    write(labels, "beat.txt", beats.CREDIT)

    ecg = windows.of_ecg(bench)
    by_patient = ecg.cross_validate(ecg.table.folds(5))
    by_set = ecg.cross_validate(ecg.in_strips | np.isin(ecg.table.each("folder"), ["vfdb", "cudb"]), folds_scored=[False])
    print("ECG rhythm, by patient: ", ecg.figures(by_patient))
    for name in ("mitdb", "cpsc2021", "svdb"):
        print("ECG rhythm, by patient: ", ecg.fibrillation(by_patient, name))
        print("ECG rhythm, by data set:", ecg.fibrillation(by_set, name))
    write(ecg, "ecg-rhythm.txt", windows.ECG_CREDIT)

    ppg = windows.of_ppg(bench)
    print("PPG rhythm, by patient: ", ppg.figures(ppg.cross_validate(ppg.table.folds(5))))
    write(ppg, "ppg-rhythm.txt", windows.PPG_CREDIT)


main(*sys.argv[1:])
