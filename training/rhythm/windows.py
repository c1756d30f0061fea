"""The models that judge a window of ECG or of PPG."""

import csv

import numpy as np
from network import Network, Recipe, fit
from tables import Bench, Table

ECG_CREDIT = """Judges the rhythm of an ECG. Made by training/rhythm/train.
Trained on the PhysioNet/CinC Challenge 2017 (AliveCor), the MIT-BIH Arrhythmia and Noise Stress Test
databases (Moody and Mark), the MIT-BIH Supraventricular Arrhythmia and Malignant Ventricular Ectopy
databases (Greenwald), the Creighton University database (Nolle), CPSC 2021 and Wrist PPG During
Exercise (Jarchi and Casson), all from PhysioNet, and on CapnoBase (Karlen and others, 2013)."""
PPG_CREDIT = """Judges the rhythm of a PPG. Made by training/rhythm/train.
Trained on the finger PPGs of Liu and others, 2022, and on CapnoBase (Karlen and others, 2013)."""
RHYTHMS = ["SINUS", "ATRIAL_FIBRILLATION", "OTHER", "UNREADABLE"]
SINUS, FIBRILLATION, OTHER, UNREADABLE = range(4)
WHOLE_SECONDS = 30


class Windows:
    """`strips` is the set whose 30 s strips each have a rhythm. The rest only says what a window is not."""

    def __init__(self, bench: Bench, table: Table, strips: str, classes: int, recipe: Recipe, others_weight: float):
        self.table, self.strips, self.recipe = table, strips, recipe
        rhythms = bench.rhythms(strips)
        self.allowed = np.zeros((len(table.take), 4), bool)
        for index, take in enumerate(table.takes):
            rows = slice(*np.searchsorted(table.take, [index, index + 1]))
            ends, lengths = table.seconds[rows], table.detail[rows] * take.speed
            if take.folder == strips:
                self.allowed[rows] = _of_strip(RHYTHMS.index(rhythms[take.header.stem]), lengths)
            elif take.folder in ("vfdb", "cudb"):
                self.allowed[rows] = _of_ventricular_fibrillation(take, ends - lengths, ends)
            else:
                self.allowed[rows] = _of_long_recording(take.folder, table.annotations[index], ends - lengths, ends)
        self.allowed = self.allowed[:, :classes]
        self.in_strips = table.each("folder") == strips
        self.scored = self.in_strips & table.each("is_plain") & (table.detail == WHOLE_SECONDS)
        self.weight = np.where(self.in_strips & (table.detail == WHOLE_SECONDS), 12.0, 1) * (table.asked & self.allowed.any(axis=1))
        # Each long recording counts by the root of its length, and fibrillation is rare in them.
        others = np.where(self.in_strips, 0, self.weight * (1 + 2 * self.allowed[:, FIBRILLATION]) / np.sqrt(np.bincount(table.take)[table.take]))
        self.weight = self.weight * self.in_strips
        self.weight += others * others_weight * self.weight.sum() / others.sum()

    def fit(self, rows: np.ndarray) -> Network:
        rows = rows & (self.weight > 0)
        return fit(self.table.features[rows], self.allowed[rows], self.weight[rows], self.recipe)

    def cross_validate(self, folds: np.ndarray) -> np.ndarray:
        """Each window's probabilities, from a model that has not seen its fold."""
        odds = np.zeros((len(folds), 4))
        for fold in np.unique(folds):
            given = self.fit(folds != fold).probabilities(self.table.features[folds == fold])
            odds[folds == fold, : given.shape[1]] = given
        odds[~self.table.asked] = np.eye(4)[UNREADABLE]
        return odds

    def figures(self, odds: np.ndarray) -> str:
        """F1 of each readable rhythm, and their mean, as in the 2017 challenge."""
        truth, called = self.allowed[self.scored].argmax(axis=1), odds[self.scored].argmax(axis=1)
        each = [200 * ((truth == k) & (called == k)).sum() / ((truth == k).sum() + (called == k).sum()) for k in range(3)]
        return f"{self.strips}  F1 {np.mean(each):.1f}  " + "  ".join(f"{name} {f1:.1f}" for name, f1 in zip(RHYTHMS, each))

    def fibrillation(self, odds: np.ndarray, folder: str) -> str:
        """Over the windows of 30 s that are fibrillation throughout, or not at all."""
        rows = (self.table.each("folder") == folder) & self.table.each("is_plain") & (self.table.detail == WHOLE_SECONDS)
        rows &= self.allowed.any(axis=1)
        real, called = self.allowed[rows, FIBRILLATION], odds[rows].argmax(axis=1) == FIBRILLATION
        found = f"sensitivity {100 * called[real].mean():.1f}  " if real.any() else ""
        return f"{folder}  {found}specificity {100 - 100 * called[~real].mean():.1f}"


def of_ecg(bench: Bench) -> Windows:
    takes = bench.takes("cinc2017")
    takes += bench.takes("mitdb", ("0", 1), ("1", 1), ("all", 1))
    takes += bench.takes("cpsc2021", ("0", 1), ("1", 1), ("all", 1))
    for folder in ("svdb", "nstdb", "capnobase", "jarchi", "vfdb", "cudb"):
        takes += bench.takes(folder)
    recipe = Recipe(hidden=(24,), steps=4000, decay=0.3, noise=0.3, dropped=0.1, members=4)
    return Windows(bench, bench.table("ecg", takes), "cinc2017", 4, recipe, others_weight=0.3)


def of_ppg(bench: Bench) -> Windows:
    takes = bench.takes("ppgrhythms", ("0", 1), ("0", 0.93)) + bench.takes("capnobase")
    recipe = Recipe(hidden=(24,), steps=3000, decay=0.3, noise=0.3, dropped=0.1, members=3)
    return Windows(bench, bench.table("ppg", takes), "ppgrhythms", 3, recipe, others_weight=0.1)


def _of_strip(rhythm: int, lengths: np.ndarray) -> np.ndarray:
    """What makes a strip other or unreadable may lie outside a part of it."""
    allowed, part = np.tile(np.eye(4, dtype=bool)[rhythm], (len(lengths), 1)), lengths < WHOLE_SECONDS - 5
    if rhythm == OTHER:
        allowed[part, SINUS] = True
    if rhythm == UNREADABLE:
        allowed[part] = [True, False, True, True]
    return allowed


def _of_ventricular_fibrillation(take, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    allowed, path = np.zeros((len(ends), 4), bool), take.header.with_suffix(".vf.csv")
    for span in csv.DictReader(path.read_text().splitlines() if path.exists() else []):
        inside = np.minimum(ends, float(span["end_s"])) - np.maximum(starts, float(span["start_s"]))
        allowed[inside > (ends - starts) / 2] = [False, False, True, True]
    return allowed


def _of_long_recording(folder: str, annotations, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """Windows with atrial flutter, or with the start or end of fibrillation, are left out."""
    seconds, rhythm = np.arange(int(ends.max()) + 2), np.full(int(ends.max()) + 2, "(N", "U8")
    for time, symbol, note in annotations:
        if symbol == "+":
            rhythm[seconds >= time] = note

    def within(counts: np.ndarray) -> np.ndarray:
        sums = np.r_[0, np.cumsum(counts)]
        return sums[ends.round().astype(int)] - sums[starts.round().astype(int)]

    premature = np.bincount([int(time) for time, symbol, _ in annotations if symbol in "AaJSVE"], minlength=len(seconds))
    allowed = np.zeros((len(ends), 4), bool)
    allowed[:, FIBRILLATION] = within(rhythm != "(AFIB") <= 0.1 * (ends - starts)
    allowed[:, OTHER] = allowed[:, UNREADABLE] = within(np.isin(rhythm, ["(AFIB", "(AFL"])) == 0
    allowed[:, SINUS] = allowed[:, OTHER] & (within(premature) < 3)
    if folder == "svdb":
        # It has no rhythm labels but some fibrillation, so only windows with even normal beats count.
        times, normal = map(np.array, zip(*((time, symbol == "N") for time, symbol, _ in annotations if symbol in "NSVF")))
        intervals, plain = np.diff(times), normal[2:] & normal[1:-1] & normal[:-2]
        uneven = plain & (np.abs(np.diff(np.log(intervals))) > 0.08)
        counts = [within(np.bincount(times[2:][which].astype(int), minlength=len(seconds))) for which in (uneven, plain)]
        allowed[counts[0] > 0.25 * counts[1]] = False
    return allowed
