"""Puts trained weights into the Go code, with the fixtures of its tests.

A fixture is a small generated page and what PyTorch makes of it.
"""

from pathlib import Path

import cv2
import numpy as np
import torch
from PIL import Image
from torch.nn import functional

import damage
import features
import ink_task
import map_task
from arrays import Bytes
from canvas import BLACK, BLUE, RED, SEPIA, SHAPE, Canvas, blur, pick_hue
from network import Network, export

ROOT = Path(__file__).resolve().parents[2]
WEIGHTS = ROOT / "internal" / "weights"
INK_TESTDATA = ROOT / "processing" / "internal" / "likelihood" / "testdata"
MAP_TESTDATA = ROOT / "processing" / "pagemap" / "testdata"


def fixture_page() -> Bytes:
    """Return stained paper with writing, show-through and a solid."""
    random = np.random.default_rng(7)
    paper = np.full(3, 225, np.float32)
    canvas = Canvas(np.full((3, *SHAPE), 225, np.float32), paper, 0.7, 3)
    for y, strength, softness, hue in (
            (40, 0.7, 0.7, SEPIA), (62, 0.25, 2.0, BLACK),
            (90, 0.45, 0.7, RED), (140, 0.5, 0.9, BLUE)):
        line = np.zeros(SHAPE, np.float32)
        cv2.putText(line, "Quire of vellum", (-4, y),
                    cv2.FONT_HERSHEY_SCRIPT_SIMPLEX, 1.3, 1, 3)
        canvas.dye(blur(line, softness) * strength, pick_hue(random, hue))
    canvas.light[:, 100:180, 150:230] *= 0.25
    for harm in (damage.stain, damage.fox, damage.roughen, damage.shade):
        harm(random, canvas)
    image = np.clip(canvas.light[:, :192, :256], 0, 255).astype(np.uint8)
    return np.ascontiguousarray(image.transpose(1, 2, 0))


def odds_picture(network: Network, image: Bytes) -> Bytes:
    """Return both log-odds of ink in Go's levels, one above the other."""
    gray = np.array(Image.fromarray(image).convert("L"))
    inputs = np.array(features.describe(
        gray, np.array(cv2.split(image)), features.ink_contrast(gray)))
    with torch.no_grad():
        odds = network(torch.from_numpy(inputs)[None])
    levels = 128 - 16 * functional.pixel_shuffle(odds, 2)[0].flatten(0, 1)
    return np.asarray(np.clip(np.floor(levels.numpy()), 0, 255), np.uint8)


def map_picture(network: Network, gray: Bytes) -> Bytes:
    """Return the probability of writing, above that of mirrored writing."""
    with torch.no_grad():
        inputs = map_task.describe(torch.from_numpy(gray)).permute(2, 0, 1)
        outputs = network(inputs[None])[0].permute(1, 2, 0)
    writing = outputs[..., map_task.WRITING].sigmoid()
    mirrored = outputs[..., map_task.ORIENTATIONS].softmax(-1)[..., 4:].sum(-1)
    return np.asarray(
        np.rint(255 * torch.cat([writing, writing * mirrored]).numpy()), np.uint8)


def restore(network: Network, checkpoint: Path) -> Network:
    """Load a checkpoint into the network, and return that ready for use."""
    network.load_state_dict(torch.load(checkpoint)[1])
    network.eval()
    return network


def publish_map(work: Path) -> None:
    """Publish the page map's checkpoint in that folder."""
    network = restore(map_task.new_network(), work / "map.pt")
    export(network, WEIGHTS / "map.bin")
    page = cv2.cvtColor(fixture_page(), cv2.COLOR_RGB2GRAY)
    page[96:] = page[96:, ::-1]
    Image.fromarray(page).save(MAP_TESTDATA / "page.png")
    Image.fromarray(map_picture(network, page)).save(MAP_TESTDATA / "cells.png")


def publish_ink(work: Path) -> None:
    """Publish the mean of the ink network's last two checkpoints in that folder."""
    network, other = (restore(ink_task.new_network(), work / f"{name}.pt")
                      for name in ("third", "second"))
    for own, theirs in zip(network.state_dict().values(),
                           other.state_dict().values()):
        if own.is_floating_point():
            own.lerp_(theirs, 0.5)
    page = fixture_page()
    export(network, WEIGHTS / "ink.bin")
    Image.fromarray(page).save(INK_TESTDATA / "page.png")
    Image.fromarray(odds_picture(network, page)).save(INK_TESTDATA / "odds.png")
