"""Trains the network of the neural method. See docs/model-card.md.

The first stage leaves three collections out, and its model gives the published
scores. The second goes on with every collection, and its model ships. Run the
same command again to resume after an interruption.
"""

import argparse
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import material
from arrays import Floats
from features import CHANNELS
from muon import Muon
from network import Layer, Network, export
from sheets import Workshop

BATCH = 10
CROP = 64  # in features, which is 128 pixels
POOL = 160  # sheets to draw crops from
STEPS_A_SHEET = 2
STEPS_A_CHECKPOINT = 500


@dataclass(frozen=True)
class Stage:
    """One run of the learning rate, from its peak down to nothing."""

    name: str
    sets: tuple[str, ...]
    steps: int
    peak: float

    def rate(self, step: int) -> float:
        """Return the learning rate: a short rise, a plateau, a long fall."""
        rise, fall = (step + 1) / 100, (1 - step / self.steps) / 0.7
        return self.peak * min(rise, 1, fall)


KEPT = ("2009", "2010", "2012", "2014", "2016")
LEFT_OUT = ("2011", "2017", "monk-cuper")
STAGES = (
    Stage("left-out", KEPT, 12500, 0.012),
    Stage("shipped", KEPT + LEFT_OUT, 13657, 0.008),
)


def batches(workshop: Workshop, seed: list[int],
            first: int) -> Iterator[Tensor]:
    """Yield crops for each step from first on, whatever came before it."""
    pool: deque[Floats] = deque(maxlen=POOL)
    made, step = first // STEPS_A_SHEET, first
    while True:
        while made < step // STEPS_A_SHEET + POOL:
            pool.append(workshop.example(
                np.random.default_rng([*seed, 0, made])))
            made += 1
        random = np.random.default_rng([*seed, 1, step])
        crops: list[Floats] = []
        while len(crops) < BATCH:
            sheet = pool[random.integers(POOL)]
            y, x = random.integers(len(sheet) - CROP + 1, size=2)
            crop = sheet[y:y + CROP, x:x + CROP]
            # Clean, empty paper teaches little.
            if crop[..., 0].max() > 0.4 or random.random() < 0.3:
                crops.append(crop)
        yield torch.from_numpy(np.stack(crops))
        step += 1


def loss_of(network: Network, batch: Tensor) -> Tensor:
    """Return the cross-entropy plus a soft form of 1 - F-measure."""
    inputs = batch[..., :CHANNELS].contiguous().permute(0, 3, 1, 2)
    truth = batch[..., CHANNELS:].contiguous()
    odds = network(inputs).permute(0, 2, 3, 1)
    likely, each = torch.sigmoid(odds), (1, 2, 3)
    missed = 1 - (2 * (likely * truth).sum(each) + 300) / (
        likely.sum(each) + truth.sum(each) + 300)
    entropy = functional.binary_cross_entropy_with_logits(odds, truth)
    loss: Tensor = entropy + 0.3 * missed.mean()
    return loss


def run(stage: Stage, network: Network, options: argparse.Namespace) -> None:
    """Take the network through a stage, or through what is left of it."""
    convolutions: list[Tensor] = [
        m.conv.weight for m in network.modules() if isinstance(m, Layer)]
    muon = Muon(convolutions)
    adam = torch.optim.Adam(
        [p for p in network.parameters()
         if all(p is not weight for weight in convolutions)],
        betas=(0.9, 0.99))
    checkpoint, done = options.work / f"{stage.name}.pt", 0
    if checkpoint.exists():
        done, weights, muon.momenta, moments = torch.load(checkpoint)
        network.load_state_dict(weights)
        adam.load_state_dict(moments)
    if done >= stage.steps:
        return

    workshop = Workshop(
        [page for name in stage.sets
         for page in material.read_set(options.corpus, name)],
        material.set_fonts(np.random.default_rng(options.seed)))
    crops = batches(workshop, [options.seed, STAGES.index(stage)], done)
    losses = []
    for step, batch in zip(range(done, stage.steps), crops):
        network.zero_grad(set_to_none=True)
        loss = loss_of(network, batch)
        torch.autograd.backward(loss)
        muon.step(stage.rate(step))
        adam.param_groups[0]["lr"] = stage.rate(step) / 3
        adam.step()
        losses.append(loss.item())
        if (step + 1) % STEPS_A_CHECKPOINT == 0 or step + 1 == stage.steps:
            draft = checkpoint.with_suffix(".draft")
            torch.save((step + 1, network.state_dict(), muon.momenta,
                        adam.state_dict()), draft)
            draft.replace(checkpoint)
            export(network, checkpoint.with_suffix(".bin"))
            print(f"{time.strftime('%X')} {stage.name} {step + 1}/"
                  f"{stage.steps} loss {np.mean(losses):.4f}", flush=True)
            losses.clear()


def main() -> None:
    """Train as the command line says."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder holding dibco/")
    parser.add_argument("work", type=Path, help="for checkpoints and weights")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)

    cv2.setNumThreads(0)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(options.seed)
    network = Network()
    for stage in STAGES:
        run(stage, network, options)


if __name__ == "__main__":
    main()
