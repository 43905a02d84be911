"""What the network sees of a page. processing/neural mirrors this in Go."""

import cv2
import numpy as np

from arrays import Bytes, Floats

CHANNELS = 8
CELL = 8  # pixels to one sample of the paper's tone
CLOSING = 7  # cells; anything dark and wider than this counts as paper
BLACK = 16  # added to the paper's tone, so that noise in shadows stays small
LEAST_CONTRAST = 24  # in 256ths; keeps the grain of a blank leaf small


def halve(plane: Bytes) -> Bytes:
    """Return the rounded mean of each 2x2 block."""
    return np.asarray(cv2.resize(
        plane, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))


def paper_cells(half: Bytes) -> Bytes:
    """Return the tone of the paper in each cell of a half-size plane."""
    lightest = cv2.dilate(
        halve(half), np.ones((2, 2), np.uint8), anchor=(0, 0))[::2, ::2]
    return np.asarray(cv2.morphologyEx(
        lightest, cv2.MORPH_CLOSE, np.ones((CLOSING, CLOSING), np.uint8)))


def spread(cells: Bytes) -> Floats:
    """Interpolate cells to half the page's size."""
    smooth = cv2.resize(
        cells.astype(np.float32), None, fx=CELL // 2, fy=CELL // 2)
    return np.asarray(np.floor(smooth + 0.5))


def ink_contrast(gray: Bytes) -> float:
    """Estimate how much darker than its paper the ink is, from 0 to 1.

    It is the median of the cells' darkness, weighted by its square, so that
    neither wide margins nor a few blots decide it.
    """
    half = halve(gray)
    paper = paper_cells(half).astype(np.int64)
    side = CELL // 2
    darkest = cv2.erode(
        half, np.ones((side, side), np.uint8), anchor=(0, 0))[::side, ::side]
    darkness = 256 * (paper - darkest) // (paper + BLACK)
    counts = np.bincount(darkness.ravel(), minlength=256)
    weight = np.cumsum(counts * np.arange(256) ** 2)
    median = int(np.searchsorted(2 * weight, weight[-1]))
    return max(median, LEAST_CONTRAST) / 256


def describe(gray: Bytes, colour: Bytes | None, contrast: float) -> Floats:
    """Return the network's input, at half size and with channels last.

    Both sides of the page are multiples of CELL, and colour holds red, green
    and blue planes. The channels are the darkness of the four pixels, two
    differences of colour, the paper's tone and the ink's contrast.
    """
    paper = spread(paper_cells(halve(gray)))
    gain = 1 / ((paper + BLACK) * contrast)
    planes = [np.clip((paper - gray[y::2, x::2]) * gain, -2, 4)
              for y in (0, 1) for x in (0, 1)]
    if colour is None:
        planes += [np.zeros_like(paper)] * 2
    else:
        red, green, blue = (
            spread(paper_cells(half)) - half for half in map(halve, colour))
        planes += [np.clip((other - green) * gain, -2, 2)
                   for other in (red, blue)]
    planes += [paper / 128 - 1, np.full_like(paper, 2 * contrast - 1)]
    return np.asarray(cv2.merge(planes))
