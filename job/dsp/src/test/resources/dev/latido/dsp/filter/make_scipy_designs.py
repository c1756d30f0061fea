"""Writes scipy-designs.txt beside this script: one design a line, then `|`, then SciPy's result."""

from pathlib import Path

import numpy as np
import scipy
from scipy import signal

# order, low and high edge (0 for none), rate, window
FIR = [
    (120, 3, 5, 300, "hamming"),
    (120, 0.5, 1.5, 300, "hamming"),
    (50, 0.1, 10, 125, "hamming"),
    (50, 10, 20, 125, "hamming"),
    (80, 0, 55, 1000, "blackman"),
    (31, 0, 8, 62.5, "hann"),
    (15, 12, 14, 125, "rectangular"),
]
BUTTERWORTH = [
    (4, 40, 0, 1000),
    (1, 0.5, 0, 50),
    (3, 0.7, 0, 360),
    (2, 0, 35, 130.1),
    (5, 0, 250, 2000),
    (2, 0.5, 8, 100),
    (3, 5, 15, 360),
    (4, 40, 250, 1000),
]


def line(kind: str, design: tuple, values: np.ndarray) -> str:
    return f"{kind} {' '.join(map(str, design))} | {' '.join(f'{v:.14e}' for v in values)}"


def fir(order: int, low: float, high: float, rate: float, window: str) -> np.ndarray:
    name = "boxcar" if window == "rectangular" else window
    return signal.firwin(order + 1, [low, high] if low else high, window=name, pass_zero=not low, fs=rate)


def impulse_response(order: int, low: float, high: float, rate: float) -> np.ndarray:
    kind = "bandpass" if low and high else "highpass" if low else "lowpass"
    sections = signal.butter(order, [low, high] if low and high else low or high, kind, fs=rate, output="sos")
    return signal.sosfilt(sections, signal.unit_impulse(60))


lines = [f"# SciPy {scipy.__version__}"]
lines += [line("fir", design, fir(*design)) for design in FIR]
lines += [line("butterworth", design, impulse_response(*design)) for design in BUTTERWORTH]
Path(__file__).with_name("scipy-designs.txt").write_text("\n".join(lines) + "\n")
