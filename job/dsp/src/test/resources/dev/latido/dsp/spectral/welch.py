"""Writes the SciPy results that WelchTest compares with. Run it in this folder."""

import numpy as np
from scipy import signal

random = np.random.default_rng(1)
x = random.normal(size=600) + np.sin(0.33 * np.arange(600))
y = signal.lfilter([0.5, 0.3], [1, -0.6], x) + random.normal(0.2, 1, 600)
x, y = x.round(3), y.round(3)
np.savetxt("signals.csv", np.c_[x, y], "%.3f", ",")

for name, window, segment, overlap, points in [("rectangular", "boxcar", 128, 64, 512), ("hamming", "hamming", 33, 16, 64)]:
    options = dict(fs=100, window=window, nperseg=segment, noverlap=overlap, nfft=points, detrend=False)
    hertz, power = signal.welch(y, **options)
    np.savetxt(f"{name}.csv", np.c_[hertz, power, signal.coherence(x, y, **options)[1]], "%.14g", ",")
