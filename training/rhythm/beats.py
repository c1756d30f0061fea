"""The model that labels beats."""

import numpy as np
from network import Network, Recipe, fit
from tables import Workspace, Table

CREDIT = """Labels a beat normal, supraventricular or ventricular. Made by training/rhythm/train.
Trained on the MIT-BIH Arrhythmia and Noise Stress Test databases (Moody and Mark), the MIT-BIH
Supraventricular Arrhythmia Database (Greenwald) and CPSC 2021, all from PhysioNet."""
RECIPE = Recipe(hidden=(48, 24), steps=12000, decay=0.3, noise=0.3, dropped=0.1)
NORMAL, SUPRAVENTRICULAR, VENTRICULAR, UNSCORED = range(4)
AAMI = {
    **dict.fromkeys("NLRBejn", NORMAL),
    **dict.fromkeys("AaJS", SUPRAVENTRICULAR),
    **dict.fromkeys("VE", VENTRICULAR),
    **dict.fromkeys("F/fQ", UNSCORED),
}
PACED_RECORDS = ("102", "104", "107", "217")
MATCH_SECONDS = 0.15
SUDDEN = 0.9  # as in BeatTiming.java


class Beats:
    def __init__(self, work: Workspace):
        takes = work.takes("svdb", ("0", 1), ("0", 0.85), ("0", 1.15))
        takes += work.takes("mitdb", ("0", 1), ("0", 1.15), ("1", 1), ("all", 0.9))
        takes += work.takes("cpsc2021", ("0", 1), ("1", 1), ("0", 1.3), ("1", 1.6))
        takes += work.takes("nstdb")
        self.table = work.table("beat", takes)
        self.truth, self.missed = _match(self.table)

    def fit(self, rows: np.ndarray) -> Network:
        """A patient with very many beats of a class counts for less than their number."""
        rows = rows & self.table.asked & (self.truth != UNSCORED)
        _, kind, sizes = np.unique(4 * self.table.take[rows] + self.truth[rows], return_inverse=True, return_counts=True)
        weight = np.where(self.truth[rows] == NORMAL, 1, 2 * np.minimum(1, (200 / sizes[kind]) ** 0.5))
        return fit(self.table.features[rows], np.eye(3, dtype=bool)[self.truth[rows]], weight, RECIPE)

    def label(self, network: Network, rows: np.ndarray) -> np.ndarray:
        """As BeatLabeler.java does, where only a beat that may be premature is supraventricular."""
        features, names = self.table.features[rows], self.table.names
        sudden = features[:, names.index("interval_to_previous")] < (SUDDEN - 1) / (SUDDEN + 1)
        on_time = ~sudden & (features[:, names.index("early_beats_before")] == -1)
        odds = network.probabilities(features)
        odds[on_time] = odds[on_time] @ np.eye(3)[[NORMAL, NORMAL, VENTRICULAR]]
        labels = odds.argmax(axis=1)
        return np.where(self.table.asked[rows] & (self.table.detail[rows] == 0), labels, NORMAL)

    def cross_validate(self, folds: np.ndarray) -> np.ndarray:
        labels = np.zeros(len(folds), int)
        for fold in np.unique(folds):
            labels[folds == fold] = self.label(self.fit(folds != fold), folds == fold)
        return labels

    def figures(self, labels: np.ndarray, folder: str) -> str:
        """F1, sensitivity and positive predictivity, with missed and false beats counted."""
        takes = [index for index, take in enumerate(self.table.takes) if take.folder == folder and take.is_plain]
        rows, text = np.isin(self.table.take, takes) & (self.truth != UNSCORED), folder
        for name, kind in (("V", VENTRICULAR), ("S", SUPRAVENTRICULAR)):
            real, called = (self.truth[rows] == kind), (labels[rows] == kind)
            hits, total = (real & called).sum(), real.sum() + self.missed[takes, kind].sum()
            text += f"  {name} {200 * hits / (total + called.sum()):.1f} ({100 * hits / total:.1f}, {100 * hits / called.sum():.1f})"
        return text

    def report(self) -> None:
        by_patient = self.cross_validate(self.table.folds(5))
        by_set = self.cross_validate(self.table.each("folder") == "svdb")
        for folder in ("svdb", "mitdb"):
            print("beats, by patient: ", self.figures(by_patient, folder))
            print("beats, by data set:", self.figures(by_set, folder))


def _match(table: Table) -> tuple[np.ndarray, np.ndarray]:
    """Each row's true class, in which a false beat is normal, and each take's missed beats by class."""
    truth, missed = np.full(len(table.take), UNSCORED), np.zeros((len(table.takes), 4), int)
    for index, take in enumerate(table.takes):
        if take.header.stem in PACED_RECORDS:
            continue
        rows, marks = np.flatnonzero(table.take == index), table.annotations[index]
        found = table.seconds[rows]
        times, kinds = map(np.array, zip(*((time, AAMI[symbol]) for time, symbol, _ in marks if symbol in AAMI)))
        nearest = np.searchsorted((found[1:] + found[:-1]) / 2, times)
        matched = np.abs(found[nearest] - times) <= MATCH_SECONDS
        truth[rows] = NORMAL
        truth[rows[nearest[matched]]] = kinds[matched]
        missed[index] = np.bincount(kinds[~matched], minlength=4)
        for start, end in zip(*([time for time, symbol, _ in marks if symbol == edge] for edge in "[]")):
            truth[rows[(found >= start) & (found <= end)]] = UNSCORED  # ventricular flutter
    return truth, missed
