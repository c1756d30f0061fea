"""Runs FeatureTables.java over recordings, and reads what it writes."""

import csv
import subprocess
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

# Records of one patient, whose names do not show it.
SAME_PATIENT = {"202": "201"}


@dataclass(frozen=True)
class Take:
    """One way to play a recording. Another speed makes another heart of it."""

    header: Path
    channels: str = "0"
    speed: float = 1

    @property
    def folder(self) -> str:
        return self.header.parent.name

    @property
    def patient(self) -> str:
        name = self.header.stem
        if self.folder == "cpsc2021":
            return name.rpartition("_")[0]
        if self.folder == "nstdb":
            return name[:3]
        return SAME_PATIENT.get(name) or name.replace("_", "-").partition("-")[0]

    @property
    def is_plain(self) -> bool:
        return self.channels == "0" and self.speed == 1


@dataclass
class Table:
    """A row for each beat or window. Times are those of the recording as it was made."""

    takes: list[Take]
    names: list[str]
    take: np.ndarray
    seconds: np.ndarray
    detail: np.ndarray
    features: np.ndarray
    annotations: dict[int, list[tuple[float, str, str]]]

    def each(self, attribute: str) -> np.ndarray:
        return np.array([getattr(take, attribute) for take in self.takes])[self.take]

    @property
    def asked(self) -> np.ndarray:
        """Where the product asks the model."""
        return ~np.isnan(self.features).all(axis=1)

    def folds(self, count: int) -> np.ndarray:
        """All rows of a patient are in one fold."""
        patients = sorted({take.patient for take in self.takes})
        fold_of = dict(zip(patients, np.random.default_rng(0).permutation(len(patients)) % count))
        return np.array([fold_of[take.patient] for take in self.takes])[self.take]


@dataclass
class Workspace:
    """Where the recordings are, Java's class path, and a folder for the tables."""

    data: Path
    classes: str
    scratch: Path

    def takes(self, folder: str, *ways: tuple[str, float]) -> list[Take]:
        headers = sorted((self.data / folder).glob("*.hea"))
        if not headers:
            raise SystemExit(f"{self.data / folder} holds no recordings; docs/rhythm.md lists what training needs")
        return [Take(header, *way) for header in headers for way in ways or [("0", 1)]]

    def rhythms(self, folder: str) -> dict[str, str]:
        with (self.data / folder / "labels.csv").open(newline="") as file:
            return {row["record"]: row["rhythm"] for row in csv.DictReader(file)}

    def table(self, kind: str, takes: list[Take]) -> Table:
        """Computes a table, unless the folder has it already."""
        listing, path = self.scratch / f"{kind}.list", self.scratch / kind
        if not path.exists():
            listing.write_text("".join(f"{take.header}\t{take.channels}\t{take.speed}\n" for take in takes))
            java = ["java", "-XX:+UseSerialGC", "--add-modules=jdk.incubator.vector", "-cp", self.classes]
            subprocess.run([*java, "dev.latido.dsp.rhythm.FeatureTables", kind, listing, path], check=True)
        names = path.with_suffix(".names").read_text().split()
        rows = np.fromfile(path, ">f4").astype(np.float32).reshape(-1, 3 + len(names))
        annotations = defaultdict(list)
        for line in path.with_suffix(".labels").read_text().splitlines():
            take, seconds, symbol, note = line.split("\t")
            annotations[int(take)].append((float(seconds), symbol, note))
        take = rows[:, 0].astype(int)
        speeds = np.array([one.speed for one in takes])[take]
        return Table(takes, names, take, rows[:, 1] * speeds, rows[:, 2], rows[:, 3:], annotations)
