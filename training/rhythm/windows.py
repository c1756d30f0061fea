"""The models that judge a window of ECG or of PPG."""

import csv

import numpy as np
from tables import Workspace, Table
from trees import Boosting, Forest, boost

ECG_CREDIT = """Judges the rhythm of an ECG. Made by training/rhythm/train.
Trained on the PhysioNet/CinC Challenge 2017 (AliveCor), the MIT-BIH Arrhythmia and Noise Stress Test
databases (Moody and Mark), the MIT-BIH Supraventricular Arrhythmia and Malignant Ventricular Ectopy
databases (Greenwald), the Creighton University database (Nolle), CPSC 2021 and Wrist PPG During
Exercise (Jarchi and Casson), all from PhysioNet, and on CapnoBase (Karlen and others, 2013)."""
PPG_CREDIT = """Judges the rhythm of a PPG. Made by training/rhythm/train.
Trained on the finger PPGs of Liu and others, 2022, on CapnoBase (Karlen and others, 2013), and on
pulses drawn from the beats of the PhysioNet/CinC Challenge 2017 (AliveCor), the MIT-BIH Arrhythmia
(Moody and Mark) and Supraventricular Arrhythmia (Greenwald) databases and CPSC 2021, from PhysioNet."""
RECIPE = Boosting(trees=300, depth=4, rate=0.1, examples=1500, features=0.25, ridge=3)
HOLTERS = ("mitdb", "cpsc2021")
RHYTHMS = ["SINUS", "ATRIAL_FIBRILLATION", "OTHER", "UNREADABLE"]
SINUS, FIBRILLATION, OTHER, UNREADABLE = range(4)
WHOLE_SECONDS = 30


class Windows:
    """`strips` is the set whose 30 s strips each have a rhythm. The others often only say what a window is not."""

    def __init__(self, work: Workspace, table: Table, strips: str, classes: int, others_weight: float):
        self.table, self.strips = table, strips
        self.allowed = np.vstack(list(_allowed(work, table, strips)))[:, :classes]
        self.in_strips, whole = table.each("folder") == strips, table.detail == WHOLE_SECONDS
        self.scored = self.in_strips & table.each("is_plain") & whole
        usable = table.asked & self.allowed.any(axis=1)
        # A whole strip counts for more than its nine parts together.
        own = usable * self.in_strips * np.where(whole, 12.0, 1)
        # Another recording counts by the root of its length, and for more in fibrillation, which is rare.
        others = usable * ~self.in_strips * (1 + 2 * self.allowed[:, FIBRILLATION]) / np.sqrt(np.bincount(table.take)[table.take])
        self.weight = own / own.sum() + others_weight * others / others.sum()

    def fit(self, rows: np.ndarray) -> Forest:
        rows = rows & (self.weight > 0)
        return boost(self.table.features[rows], self.allowed[rows], self.weight[rows], RECIPE)

    def report(self) -> None:
        by_patient = self.cross_validate(self.table.folds(5))
        by_set = self.cross_validate(np.isin(self.table.each("folder"), HOLTERS), only=[True])
        print("rhythm, by patient: ", self.figures(by_patient))
        for folder in HOLTERS:
            print("  fibrillation, by patient: ", self.fibrillation(by_patient, folder))
            print("  fibrillation, by data set:", self.fibrillation(by_set, folder))

    def cross_validate(self, folds: np.ndarray, only=None) -> np.ndarray:
        """Each window's probabilities, from a model that has not seen its fold."""
        odds = np.zeros((len(folds), 4))
        for fold in only or np.unique(folds):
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


def of_ecg(work: Workspace) -> Windows:
    takes = work.takes("cinc2017")
    takes += work.takes("mitdb", ("0", 1), ("1", 1), ("all", 1))
    takes += work.takes("cpsc2021", ("0", 1), ("1", 1), ("all", 1))
    for folder in ("svdb", "nstdb", "capnobase", "jarchi", "vfdb", "cudb"):
        takes += work.takes(folder)
    return Windows(work, work.table("ecg", takes), "cinc2017", 4, others_weight=0.3)


def of_ppg(work: Workspace) -> Windows:
    takes = work.takes("ppgrhythms", ("0", 1), ("0", 0.93)) + work.takes("capnobase")
    takes += work.takes("cinc2017") + work.takes("mitdb") + work.takes("cpsc2021") + work.takes("svdb")
    return Windows(work, work.table("ppg", takes), "ppgrhythms", 3, others_weight=2)


def _allowed(work: Workspace, table: Table, strips: str):
    """For each take, the rhythms that each of its windows may have. One with none is left out."""
    rhythms = work.rhythms(strips) | work.rhythms("cinc2017")
    for index, take in enumerate(table.takes):
        rows = slice(*np.searchsorted(table.take, [index, index + 1]))
        ends, lengths = table.seconds[rows], table.detail[rows] * take.speed
        if take.folder == strips:
            yield _of_strip(rhythms[take.header.stem], partial=table.detail[rows] < WHOLE_SECONDS)
        elif take.folder == "cinc2017":
            # Pulses that are drawn from an ECG show only a part of it.
            rhythm = rhythms[take.header.stem]
            yield _of_strip(rhythm, partial=np.ones(len(ends), bool)) & (rhythm != "UNREADABLE")
        elif take.folder in ("vfdb", "cudb"):
            yield _of_ventricular_fibrillation(take, ends - lengths, ends)
        else:
            yield _of_long_recording(take.folder, table.annotations[index], ends - lengths, ends)


def _of_strip(rhythm: str, partial: np.ndarray) -> np.ndarray:
    """What makes a strip other or unreadable may lie outside a part of it."""
    allowed = np.tile(np.array(RHYTHMS) == rhythm, (len(partial), 1))
    if rhythm == "OTHER":
        allowed[partial, SINUS] = True
    if rhythm == "UNREADABLE":
        allowed[partial] = [True, False, True, True]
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
