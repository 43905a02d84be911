"""Muon (Jordan and others, 2024): momentum with orthogonalized steps.

A small network gets further in a short run with it than with Adam.
"""

import torch
from torch import Tensor


def orthogonalize(matrix: Tensor) -> Tensor:
    """Bring a matrix's singular values near 1 by Newton-Schulz iteration."""
    matrix = matrix / (torch.linalg.norm(matrix) + 1e-12)
    # Iterating on the Gram matrix alone keeps every product small.
    gram = matrix @ matrix.T
    total = identity = torch.eye(len(gram))
    for _ in range(5):
        factor = 3.4445 * identity - 4.775 * gram + 2.0315 * gram @ gram
        total, gram = factor @ total, factor @ gram @ factor
    return total @ matrix


class Muon:
    """Trains the weights of convolutions."""

    MOMENTUM = 0.93
    DECAY = 0.02

    def __init__(self, weights: list[Tensor]) -> None:
        """Start at rest."""
        self.weights = weights
        self.momenta = [torch.zeros_like(weight) for weight in weights]

    def step(self, rate: float) -> None:
        """Move the weights against their gradients."""
        with torch.no_grad():
            for weight, momentum in zip(self.weights, self.momenta):
                assert weight.grad is not None
                momentum.mul_(self.MOMENTUM).add_(weight.grad)
                ahead = weight.grad.add(momentum, alpha=self.MOMENTUM)
                change = orthogonalize(ahead.reshape(len(weight), -1))
                weight.mul_(1 - rate * self.DECAY)
                weight.sub_(change.reshape(weight.shape), alpha=rate)
