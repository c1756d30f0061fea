"""Trains the fall model, and prints its figures cross-validated by subject. Needs scikit-learn.

    train.py TABLE

docs/activity.md says how FallTableTest writes the table.
"""

import sys
import warnings
from pathlib import Path

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

WEIGHTS = Path(__file__).resolve().parents[1] / "src/main/resources/dev/latido/activity/fall-model.txt"
HEADING = """Written by training/train.py. A line is a unit: its weight in the sum, its bias, and a weight for each feature.
Trained on SisFall (Sucerquia and others), UMAFall (University of Malaga), WEDA-FALL (Marques), BAMI-1 (Lee, Chung
and Lee), the IEEE Signal Processing Cup 2015 (Zhang) and Wrist PPG During Exercise (Jarchi and Casson)."""

SET, RECORD, SUBJECT, ACTIVITY, IS_FALL, COPY = range(6)
PEAK_FEATURE = 9
FOLDS = 10
NETWORKS = 6
UNITS = 12
PENALTY = 5
# A missed fall is worse than a false one.
LEAST_PROBABILITY = 0.4


def read_table(path: Path) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Returns the labels of each copy of a recording, the features of each impact, and the copy that it is in."""
    copies, features, owners = [], [], []
    for line in path.read_text().splitlines():
        cells = line.split(",")
        if len(cells) == COPY + 1:
            copies.append(cells)
        else:
            features.append(cells[COPY + 1 :])
            owners.append(len(copies) - 1)
    return np.array(copies), np.array(features, float), np.array(owners)


def train(features: np.ndarray, falls: np.ndarray) -> np.ndarray:
    """The mean log odds of several small networks, as one layer whose sum is positive for a fall."""
    mean, deviation = features.mean(0), features.std(0)
    units, constant = [], -np.log(LEAST_PROBABILITY / (1 - LEAST_PROBABILITY))
    for seed in range(NETWORKS):
        network = MLPClassifier((UNITS,), alpha=PENALTY, solver="lbfgs", max_iter=150, random_state=seed)
        network.fit((features - mean) / deviation, falls)
        weights = network.coefs_[0].T / deviation
        units.append(np.c_[network.coefs_[1] / NETWORKS, network.intercepts_[0] - weights @ mean, weights])
        constant += network.intercepts_[1][0] / NETWORKS
    return np.vstack([*units, np.r_[constant, 1, np.zeros(len(mean))]])


def judge(units: np.ndarray, features: np.ndarray) -> np.ndarray:
    return np.maximum(0, features @ units[:, 2:].T + units[:, 1]) @ units[:, 0] > 0


def report(copies: np.ndarray, calls: np.ndarray) -> None:
    falls, exercise = copies[:, IS_FALL] == "true", copies[:, ACTIVITY] == "exercise"
    for copy in ("plain", "2g", "4g", "20Hz"):
        chosen, cells = copies[:, COPY] == copy, []
        for name in dict.fromkeys(copies[~exercise, SET]):
            called, true = calls[chosen & (copies[:, SET] == name)] > 0, falls[chosen & (copies[:, SET] == name)]
            cells.append(f"{name} {100 * called[true].mean():.1f} / {100 - 100 * called[~true].mean():.1f}")
        print(f"{copy}: {', '.join(cells)}, false falls in exercise {calls[chosen & exercise].sum():.0f}")
    wrong = (copies[:, COPY] == "plain") & ((calls > 0) != falls)
    print("wrong:", *sorted(f"{row[SET]}/{row[ACTIVITY]}/{row[SUBJECT]}" for row in copies[wrong]))


def main() -> None:
    warnings.simplefilter("ignore", ConvergenceWarning)
    copies, features, owners = read_table(Path(sys.argv[1]))
    falls = copies[owners, IS_FALL] == "true"
    # A trial's label says nothing of its lesser impacts, so only the hardest teaches what a fall is.
    hardest = np.full(len(copies), -np.inf)
    np.maximum.at(hardest, owners, features[:, PEAK_FEATURE])
    taught = ~falls | (features[:, PEAK_FEATURE] == hardest[owners])

    subjects = np.unique(np.char.add(copies[:, SET], copies[:, SUBJECT]), return_inverse=True)[1]
    called = np.zeros(len(features))
    for fold in range(FOLDS):
        held = subjects[owners] % FOLDS == fold
        called[held] = judge(train(features[taught & ~held], falls[taught & ~held]), features[held])
    report(copies, np.bincount(owners, called, len(copies)))
    np.savetxt(WEIGHTS, train(features[taught], falls[taught]), "%.5g", header=HEADING)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main()
