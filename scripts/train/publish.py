"""Puts trained weights into processing/neural, with the fixture of its test.

The fixture is a small generated page and what PyTorch makes of it.
"""

import argparse
from pathlib import Path

import cv2
import numpy as np
import torch
from PIL import Image
from torch.nn import functional

import damage
import features
from arrays import Bytes
from network import Network, export

PACKAGE = Path(__file__).resolve().parents[2] / "processing" / "neural"


def fixture_page() -> Bytes:
    """Return stained paper with black, red and shown-through writing."""
    random = np.random.default_rng(7)
    light = np.full((3, *damage.SHAPE), 225, np.float32)
    sheet = damage.Sheet(light, np.zeros(damage.SHAPE, np.uint8), 0.7)
    for y, strength, softness, hue in (
            (40, 0.7, 0.7, damage.SEPIA), (62, 0.25, 2.0, damage.BLACK),
            (90, 0.45, 0.7, damage.RED), (140, 0.5, 0.9, damage.BLUE)):
        line = np.zeros(damage.SHAPE, np.float32)
        cv2.putText(line, "Quire of vellum", (-4, y),
                    cv2.FONT_HERSHEY_SCRIPT_SIMPLEX, 1.3, 1, 3)
        sheet.dye(damage.blur(line, softness) * strength,
                  damage.pick_hue(random, hue))
    for harm in (damage.stain, damage.fox, damage.roughen, damage.shade):
        harm(random, sheet)
    image = np.clip(sheet.light[:, :144, :240], 0, 255).astype(np.uint8)
    return np.ascontiguousarray(image.transpose(1, 2, 0))


def odds_picture(network: Network, image: Bytes) -> Bytes:
    """Return the log-odds of ink in the levels of processing/neural."""
    gray = np.array(Image.fromarray(image).convert("L"))
    inputs = features.describe(
        gray, np.array(cv2.split(image)), features.ink_contrast(gray))
    with torch.no_grad():
        odds = network(torch.from_numpy(inputs).permute(2, 0, 1)[None])
    levels = 128 - 16 * functional.pixel_shuffle(odds, 2)[0, 0].numpy()
    return np.asarray(np.clip(np.floor(levels), 0, 255), np.uint8)


def restore(checkpoint: Path) -> Network:
    """Return the network of a checkpoint, ready for use."""
    network = Network()
    network.load_state_dict(torch.load(checkpoint)[1])
    network.eval()
    return network


def main() -> None:
    """Publish the checkpoints in the folder that the command line names."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="as given to train.py")
    work, testdata = parser.parse_args().work, PACKAGE / "testdata"
    export(restore(work / "left-out.pt"), testdata / "left-out.bin")
    shipped, page = restore(work / "shipped.pt"), fixture_page()
    export(shipped, PACKAGE / "weights.bin")
    Image.fromarray(page).save(testdata / "page.png")
    Image.fromarray(odds_picture(shipped, page)).save(testdata / "odds.png")


if __name__ == "__main__":
    main()
