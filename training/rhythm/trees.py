"""Boosted oblivious trees: fitting them, running them, and writing them for BoostedTrees.java."""

from dataclasses import dataclass

import numpy as np
from models import slope, softmax

BINS = 32


@dataclass(frozen=True)
class Boosting:
    trees: int
    depth: int
    rate: float
    examples: int  # drawn for each tree
    features: float  # the share that each split chooses from
    ridge: float  # shrinks the leaves that few examples reach


@dataclass
class Forest:
    """Each level of a tree asks one question of all examples, and a leaf adds to every class's logit."""

    trees: list[tuple[list[tuple[int, float]], np.ndarray]]

    def probabilities(self, features: np.ndarray) -> np.ndarray:
        columns = np.ascontiguousarray(features.T)
        return softmax(sum(leaves[_leaf(columns, splits)] for splits, leaves in self.trees))

    def blocks(self):
        for splits, leaves in self.trees:
            yield np.ravel(splits), leaves.ravel().round(3)


def boost(features: np.ndarray, allowed: np.ndarray, weight: np.ndarray, recipe: Boosting) -> Forest:
    """`allowed` marks each example's class, or all that it may be. Examples are drawn by `weight`."""
    random, forest = np.random.default_rng(0), Forest([])
    drawn = random.choice(len(weight), (recipe.trees, recipe.examples), p=weight / weight.sum())
    limits = np.nanquantile(features[drawn[:20].ravel()], np.arange(1, BINS) / BINS, axis=0).T + 1e-5
    # A value that is not known is under every limit.
    bins = np.array([np.searchsorted(own, np.nan_to_num(column, nan=-np.inf)) for own, column in zip(limits, features.T)], np.uint8)
    logits = np.zeros(allowed.shape, np.float32)
    for rows in drawn:
        given = softmax(logits[rows])
        slopes, bends = slope(given, allowed[rows]), given * (1 - given)
        splits = _choose_splits(bins[:, rows], slopes, recipe, random)
        leaf = _leaf(bins, splits)
        leaves = recipe.rate * _sums(leaf[rows], slopes, 2**recipe.depth) / (_sums(leaf[rows], bends, 2**recipe.depth) + recipe.ridge)
        logits += leaves.astype(np.float32).take(leaf, axis=0)
        forest.trees.append(([(feature, limits[feature, edge]) for feature, edge in splits], leaves))
    return forest


def _leaf(columns: np.ndarray, splits) -> np.ndarray:
    leaf = np.zeros(columns.shape[1], np.uint8)
    for feature, limit in splits:
        leaf = 2 * leaf + (columns[feature] > limit)
    return leaf


def _sums(cells: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    return np.stack([np.bincount(cells, column, count) for column in values.T], axis=1)


def _choose_splits(bins: np.ndarray, slopes: np.ndarray, recipe: Boosting, random: np.random.Generator):
    """Level by level, the question that explains most of the slopes' variance."""
    splits, tried = [], int(recipe.features * len(bins))
    values = np.tile(np.c_[slopes, np.ones(len(slopes))].T, tried).T
    for level in range(recipe.depth):
        features = random.permutation(len(bins))[:tried]
        cells = (np.arange(tried)[:, None] * 2**level + _leaf(bins, splits)) * BINS + bins[features]
        under = _sums(cells.ravel(), values, tried * 2**level * BINS).reshape(tried, 2**level, BINS, -1).cumsum(axis=2)
        sides = under[:, :, :-1], under[:, :, -1:] - under[:, :, :-1]
        gains = sum((side[..., :-1] ** 2).sum(axis=3) / (side[..., -1] + 5 * recipe.ridge) for side in sides).sum(axis=1)
        feature, edge = np.unravel_index(gains.argmax(), gains.shape)
        splits.append((int(features[feature]), int(edge)))
    return splits
