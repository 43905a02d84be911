"""Takes a network through one stage of training, with checkpoints."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.amp.autocast_mode import autocast

from arrays import Random
from muon import Muon
from network import Layer, Network, export

POOL = 300  # samples to draw crops from
STEPS_A_CHECKPOINT = 500


class Sample(NamedTuple):
    """What a network trains on, with channels last."""

    inputs: Tensor
    truth: Tensor
    weight: Tensor  # of each value of the truth in the loss


@dataclass(frozen=True)
class Stage:
    """One run of the learning rate, from its peak down to nothing."""

    name: str
    steps: int
    peak: float
    settling: float = 0.1  # the share, at its end, with fixed normalization

    def rate(self, step: int) -> float:
        """Return the learning rate: a short rise, a plateau, a long fall."""
        rise, fall = (step + 1) / 100, (1 - step / self.steps) / 0.8
        return self.peak * min(rise, 1, fall)


@dataclass(frozen=True)
class Task:
    """What a network is to learn."""

    sample: Callable[[Random], Sample]
    crops: Callable[[Random, deque[Sample], int], list[Sample]]  # for a step
    loss: Callable[[Tensor, Sample], Tensor]  # of outputs with channels last
    renewed: int  # samples of the pool that each step replaces

    def batches(self, seed: list[int], step: int) -> Iterator[Sample]:
        """Yield a batch for each step from that one on, whatever came before."""
        pool: deque[Sample] = deque(maxlen=POOL)
        made = step * self.renewed
        while True:
            while made < step * self.renewed + POOL:
                random = np.random.default_rng([*seed, 0, made])
                pool.append(self.sample(random))
                made += 1
            random = np.random.default_rng([*seed, 1, step])
            crops = self.crops(random, pool, step)
            yield Sample(*(torch.stack(parts) for parts in zip(*crops)))
            step += 1


@cache
def has_bfloat16() -> bool:
    """Say whether the processor has it; imitating it is very slow."""
    flags = Path("/proc/cpuinfo")
    return flags.exists() and "bf16" in flags.read_text()


def apply(network: Network, inputs: Tensor) -> Tensor:
    """Return the network's outputs. Both have their channels last."""
    with autocast("cpu", torch.bfloat16, enabled=has_bfloat16()):
        outputs: Tensor = network(inputs.permute(0, 3, 1, 2).float())
    return outputs.permute(0, 2, 3, 1).float()


def run(stage: Stage, network: Network, task: Task, work: Path,
        seed: int) -> None:
    """Take the network through a stage, or through what is left of it."""
    convolutions: list[Tensor] = [
        m.conv.weight for m in network.modules() if isinstance(m, Layer)]
    muon = Muon(convolutions)
    adam = torch.optim.Adam(  # type: ignore[call-arg]  # its stub is too old
        [p for p in network.parameters()
         if all(p is not weight for weight in convolutions)],
        betas=(0.9, 0.99), foreach=True)
    checkpoint, done = work / f"{stage.name}.pt", 0
    if checkpoint.exists():
        done, weights, muon.momenta, moments = torch.load(checkpoint)
        network.load_state_dict(weights)
        adam.load_state_dict(moments)

    batches = task.batches([seed, *stage.name.encode()], done)
    losses = []
    for step, batch in zip(range(done, stage.steps), batches):
        network.train(step < (1 - stage.settling) * stage.steps)
        network.zero_grad(set_to_none=True)
        loss = task.loss(apply(network, batch.inputs), batch)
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
    network.eval()
