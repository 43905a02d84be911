"""The network's input. processing/internal/likelihood mirrors this in Go."""

import cv2
import numpy as np

from arrays import Bytes, Floats, square

CHANNELS = 10
ENCLOSED = 8  # the channel of the darkness against the enclosing paper
CELL = 8  # pixels to one sample of the paper's tone
CLOSING = 7  # cells; anything dark and wider than this counts as local paper
BLACK = 16  # added to the paper's tone, so that noise in shadows stays small
COLOUR_BLACK = 32  # the same for a colour, which a warm lamp can leave empty
LEAST_CONTRAST = 24  # in 256ths; keeps the grain of a blank leaf small


def halve(plane: Bytes) -> Bytes:
    """Return the rounded mean of each 2x2 block."""
    return np.asarray(cv2.resize(
        plane, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))


def paper_cells(half: Bytes) -> Bytes:
    """Return the tone of the paper in each cell of a half-size plane."""
    lightest = cv2.dilate(halve(half), square(2), anchor=(0, 0))[::2, ::2]
    return np.asarray(
        cv2.morphologyEx(lightest, cv2.MORPH_CLOSE, square(CLOSING)))


def enclosing_cells(cells: Bytes) -> Bytes:
    """Return the lightest paper that lies on two opposite sides of each cell.

    It bridges solids of any size, but not what surrounds the leaf.
    """
    def between(rows: Bytes) -> Bytes:
        down = np.maximum.accumulate(rows)
        up = np.maximum.accumulate(rows[::-1])[::-1]
        return np.asarray(np.minimum(down, up))

    return np.asarray(np.maximum(between(cells), between(cells.T).T))


def page_tone(cells: Bytes) -> int:
    """Return the tone of the page's paper: the ninth decile of the cells."""
    counts = np.cumsum(np.bincount(cells.ravel(), minlength=256))
    return int(np.searchsorted(10 * counts, 9 * counts[-1]))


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
    darkest = cv2.erode(half, square(side), anchor=(0, 0))[::side, ::side]
    darkness = 256 * (paper - darkest) // (paper + BLACK)
    counts = np.bincount(darkness.ravel(), minlength=256)
    weight = np.cumsum(counts * np.arange(256) ** 2)
    median = int(np.searchsorted(2 * weight, weight[-1]))
    return max(median, LEAST_CONTRAST) / 256


def compress(darkness: Floats) -> Floats:
    """Stretch small differences, so that pale writing shows beside black."""
    darkness = np.clip(darkness, -4, 4)
    return np.asarray(3 * darkness / (0.6 + np.abs(darkness)), np.float32)


def describe(gray: Bytes, colour: Bytes | None, contrast: float,
             beyond: tuple[int, int] = (0, 0)) -> list[Floats]:
    """Return the network's input channels, at half size.

    Both sides of the page are multiples of CELL, and colour holds red, green
    and blue planes. For a part of a page, beyond gives the least tones of the
    enclosing paper and of the page's. The channels are the darkness of the
    four pixels and two differences of colour, against the local paper; that
    paper's tone; the ink's contrast; and the darkness against the enclosing
    paper and against the page's.
    """
    half = halve(gray)
    cells = paper_cells(half)
    paper = spread(cells)
    gain = 1 / ((paper + BLACK) * np.float32(contrast))
    planes = [compress((paper - gray[y::2, x::2]) * gain)
              for y in (0, 1) for x in (0, 1)]
    if colour is None:
        planes += [np.zeros_like(paper)] * 2
    else:
        red, green, blue = (
            (tone - plane) / ((tone + COLOUR_BLACK) * np.float32(contrast))
            for plane in map(halve, colour)
            for tone in [spread(paper_cells(plane))])
        planes += [compress(red - green), compress(blue - green)]
    planes += [paper / 128 - 1, np.full_like(paper, 2 * contrast - 1)]
    enclosing = spread(np.maximum(enclosing_cells(cells), beyond[0]))
    page = np.full_like(paper, max(page_tone(cells), beyond[1]))
    return planes + [np.clip(2 * (tone - half) / (tone + BLACK), -2, 2)
                     for tone in (enclosing, page)]
