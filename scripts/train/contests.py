"""Real pages with pixel truth, from the binarization contests."""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from arrays import Bytes, as_truth, square

FAINTEST = 0.05  # the least contrast that a page's writing is taken to have


@dataclass
class Page:
    """A real page, whole and taken apart."""

    image: Bytes  # red, green and blue, with channels last
    truth: Bytes  # 255 is ink
    known: Bytes  # 255 where the truth holds
    paper: Bytes  # the image with the writing painted out
    density: Bytes  # of the writing alone; 128 is its usual darkness
    width: float  # of a stroke, in pixels
    contrast: float


def stroke_width(truth: Bytes) -> float:
    """Return twice the ink's area over the length of its outline."""
    steps = (np.count_nonzero(truth[1:] != truth[:-1])
             + np.count_nonzero(truth[:, 1:] != truth[:, :-1]))
    return max(8 / np.pi * np.count_nonzero(truth) / max(steps, 1), 1)


def paint_out(image: Bytes, covered: Bytes) -> Bytes:
    """Fill the covered pixels from the paper around them."""
    def coarse(picture: Bytes) -> Bytes:
        small = cv2.resize(
            picture, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)
        return np.asarray(small)

    known = (coarse(covered) == 0).astype(np.float32)[..., None]
    small = coarse(image) * known
    total, weight = np.zeros_like(small), np.full_like(known, 1e-12)
    for sigma, trust in ((1, 1.0), (3, 1e-2), (12, 1e-4)):
        total += trust * cv2.GaussianBlur(small, (0, 0), sigma)
        weight += trust * cv2.GaussianBlur(known, (0, 0), sigma)[..., None]
    fill = cv2.resize((total / weight).astype(np.uint8), covered.shape[::-1])
    return np.asarray(cv2.copyTo(fill, covered, image.copy()))


def take_apart(image: Bytes, truth: Bytes, known: Bytes) -> Page:
    """Part a page into its paper and its writing."""
    paper = paint_out(image, cv2.dilate(truth, square(7)))
    gray, tone = (cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY).astype(np.float32)
                  for picture in (image, paper))
    darkness = 1 - (gray + 1) / (tone + 1)
    contrast = float(np.percentile(darkness[truth > 0], 75)
                     if truth.any() else 0)
    contrast = max(contrast, FAINTEST)
    density = np.clip(darkness * (128 / contrast), 0, 255).astype(np.uint8)
    return Page(
        image, truth, known, paper, density, stroke_width(truth), contrast)


def read_page(path: Path) -> Page:
    """Read SET/pages/NAME.* with its SET/truth/NAME.png."""
    image = np.array(Image.open(path).convert("RGB"))
    drawn = Image.open(
        path.parent.parent / "truth" / f"{path.stem}.png").convert("L")
    truth = as_truth(np.array(drawn) < 128)
    return take_apart(image, truth, np.full_like(truth, 255))


def read_set(corpus: Path, name: str) -> list[Page]:
    """Read the pages of one set, such as dibco/2009."""
    paths = sorted((corpus / name / "pages").glob("*.*"))
    if not paths:
        raise SystemExit(f"{corpus} has no pages in {name}/pages")
    return [read_page(path) for path in paths]
