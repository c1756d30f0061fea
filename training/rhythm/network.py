"""A small perceptron: fitting it, running it, and writing it for NeuralNetwork.java."""

from dataclasses import dataclass

import numpy as np
from models import slope, softmax

MOST_DEVIATIONS = 4  # as in NeuralNetwork.java
BATCH = 128


@dataclass(frozen=True)
class Recipe:
    hidden: tuple[int, ...]
    steps: int
    decay: float  # of the weights, as in AdamW
    noise: float  # added to each feature, in standard deviations
    dropped: float  # the share of features that each example loses


@dataclass
class Network:
    mean: np.ndarray
    deviation: np.ndarray
    layers: list[tuple[np.ndarray, np.ndarray]]

    def scores(self, features: np.ndarray) -> np.ndarray:
        return np.nan_to_num((features - self.mean) / self.deviation).clip(-MOST_DEVIATIONS, MOST_DEVIATIONS)

    def probabilities(self, features: np.ndarray) -> np.ndarray:
        return softmax(_forward(self.layers, self.scores(features))[-1])

    def blocks(self):
        yield self.mean, self.deviation
        for weights, biases in self.layers:
            yield np.vstack([biases, weights]).round(3)


def fit(features: np.ndarray, allowed: np.ndarray, weight: np.ndarray, recipe: Recipe) -> Network:
    """`allowed` marks each example's class, or all that it may be. Examples are drawn by `weight`."""
    network = Network(np.nanmean(features, axis=0), np.nanstd(features, axis=0) + 1e-6, [])
    scores = network.scores(features).astype(np.float32)
    network.layers = _descend(scores, allowed, weight, recipe, np.random.default_rng(0))
    return network


def _forward(layers, scores: np.ndarray) -> list[np.ndarray]:
    outputs = [scores]
    for index, (weights, biases) in enumerate(layers):
        sums = outputs[-1] @ weights + biases
        outputs.append(sums if index == len(layers) - 1 else np.maximum(sums, 0))
    return outputs


def _descend(scores, allowed, weight, recipe: Recipe, random: np.random.Generator):
    """Adam on the log of the probability of the allowed classes, with a rate that falls to zero."""
    sizes = [scores.shape[1], *recipe.hidden, allowed.shape[1]]
    layers = [
        (random.normal(0, rows**-0.5, (rows, columns)).astype(np.float32), np.zeros(columns, np.float32))
        for rows, columns in zip(sizes, sizes[1:])
    ]
    values = [value for layer in layers for value in layer]
    means, squares = [np.zeros_like(v) for v in values], [np.zeros_like(v) for v in values]
    noise = recipe.noise * random.standard_normal((64 * BATCH, sizes[0]), np.float32)
    kept = (random.random(noise.shape) >= recipe.dropped).astype(np.float32)
    drawn = random.choice(len(scores), (recipe.steps, BATCH), p=weight / weight.sum())
    for step, batch in enumerate(drawn, 1):
        at = random.integers(len(noise) - BATCH)
        outputs = _forward(layers, (scores[batch] + noise[at : at + BATCH]) * kept[at : at + BATCH])
        error = -slope(softmax(outputs[-1]), allowed[batch]) / BATCH
        gradients = []
        for index in reversed(range(len(layers))):
            gradients = [outputs[index].T @ error, error.sum(axis=0), *gradients]
            if index:
                error = error @ layers[index][0].T * (outputs[index] > 0)
        rate = 0.005 * min(step / 100, 1 - step / recipe.steps)
        for value, gradient, mean, square in zip(values, gradients, means, squares):
            mean += 0.1 * (gradient - mean)
            square += max(0.01, 1 / step) * (gradient * gradient + 1e-16 - square)
            value -= rate * (mean / np.sqrt(square) + (value.ndim - 1) * recipe.decay * value)
    return layers
