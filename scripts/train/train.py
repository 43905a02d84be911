"""Trains Inklift's two networks. See docs/model-card.md.

Run the same command again to resume after an interruption.
"""

import argparse
from itertools import islice
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor

import contests
import ink_samples
import ink_task
import map_samples
import map_task
import outlines
import publish
import scans
import typeset
from fitting import Stage, Task, run
from network import load

# The other sets, and every third page of the supports, are left out for scoring.
KEPT = tuple(f"dibco/{year}" for year in (2009, 2010, 2012, 2014, 2016))
SUPPORTS = ("supports/dim", "supports/papyrus", "supports/scroll")

MAP_STAGE = Stage("map", 20000, 0.004, settling=1)
MAP_SCANS = 80  # of each collection

# The mean of the last two stages' networks ships.
FIRST, SECOND, THIRD = (Stage("first", 48000, 0.008), Stage("second", 12000, 0.004),
                        Stage("third", 2200, 0.0008))
INK_SCANS = 30  # of each collection


def start(seed: int) -> None:
    """Make the libraries repeatable."""
    cv2.setNumThreads(0)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)


def train_map(corpus: Path, collections: Path, work: Path, seed: int) -> None:
    """Train the page map."""
    start(seed)
    prose, _ = typeset.set_leaves(np.random.default_rng(seed))
    sources = map_samples.Sources(
        [list(map(map_samples.from_outlines, paths))
         for paths in outlines.training_scans(collections, MAP_SCANS)],
        [map_samples.from_truth(page, upright=name in KEPT)
         for name in KEPT + SUPPORTS
         for page in contests.read_set(corpus, name)],
        list(map(map_samples.from_leaf, prose)))
    del prose
    task = Task(sources.sample, map_task.crops, map_task.loss, renewed=2)
    run(MAP_STAGE, map_task.new_network(), task, work, seed)


def typical(task: Task, seed: int) -> Tensor:
    """Return the inputs of many crops, as one batch."""
    side = ink_task.SMALL_CROPS[1]
    return torch.cat([
        batch.inputs[:, :side, :side]
        for batch in islice(task.batches([seed], 0), 16)
    ]).permute(0, 3, 1, 2).float()


def train_ink(corpus: Path, collections: Path, work: Path, seed: int,
              first: Path | None) -> None:
    """Train the ink network, from the weights of a first stage if given."""
    def read(names: tuple[str, ...]) -> list[contests.Page]:
        return [page for name in names
                for page in contests.read_set(corpus, name)]

    start(seed)
    random, supports = np.random.default_rng(seed), read(SUPPORTS)
    sources = ink_samples.Sources(
        read(KEPT), [page for i, page in enumerate(supports) if i % 3],
        scans.read_scans(corpus),
        [scans.read_part(random, path)
         for paths in outlines.training_scans(collections, INK_SCANS)
         for path in paths],
        *typeset.set_leaves(random))
    task = Task(sources.sample, ink_task.crops, ink_task.loss, renewed=1)
    network = ink_task.new_network()
    if first:
        load(network, first, typical(task, seed))
    else:
        run(FIRST, network, task, work, seed)
    for stage in SECOND, THIRD:
        run(stage, network, task, work, seed)


def main() -> None:
    """Train as the command line says, and publish the result."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path,
                        help="holds dibco/, supports/ and scans/")
    parser.add_argument("collections", type=Path,
                        help="holds a folder of outlined scans a collection")
    parser.add_argument("work", type=Path, help="for checkpoints and weights")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--first", type=Path, metavar="WEIGHTS",
                        help="an earlier model to take for the first stage")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    common = options.corpus, options.collections, options.work, options.seed
    train_map(*common)
    publish.publish_map(options.work)
    train_ink(*common, options.first)
    publish.publish_ink(options.work)


if __name__ == "__main__":
    main()
