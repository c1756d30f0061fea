"""What both kinds of model share."""

from pathlib import Path

import numpy as np


def softmax(logits: np.ndarray) -> np.ndarray:
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)


def slope(given: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """How the log of the allowed classes' summed probability changes with each logit."""
    wanted = (given + 1e-9) * allowed
    return wanted / wanted.sum(axis=1, keepdims=True) - given


def write(path: Path, credit: str, names: list[str], blocks) -> None:
    """Writes blocks of rows of numbers, as ModelFile.java reads them."""
    lines = [*(f"# {line}" for line in credit.splitlines()), " ".join(names)]
    for rows in blocks:
        lines += ["", *(" ".join(f"{value + 0:.6g}" for value in row) for row in rows)]
    path.write_text("\n".join(lines) + "\n")
