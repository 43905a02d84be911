"""A training sample in the making, and the noise and colours to paint it."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from arrays import Bytes, Floats, Mask, Random, pick, ridges, square

SIDE = 384
SHAPE = (SIDE, SIDE)
ROWS, COLUMNS = np.indices(SHAPE, dtype=np.float32)
GRAIN = np.random.default_rng(0).standard_normal((1024, 1024), np.float32)
LUMA = np.array([0.299, 0.587, 0.114], np.float32)

# The share of red, green and blue light that each colourant takes.
Hue = tuple[float, float, float]
BLACK = (1.0, 1.0, 1.0)
SEPIA = (0.85, 1.0, 1.1)
SLATE = (1.1, 1.0, 0.7)
RUST = (0.6, 1.0, 1.5)
RED = (0.25, 1.0, 1.0)
ORANGE = (0.04, 0.42, 1.0)
BLUE = (1.0, 0.85, 0.4)
CYAN = (1.0, 0.5, 0.1)
VIOLET = (0.75, 1.0, 0.45)
PINK = (0.05, 1.0, 0.5)
GREEN = (1.0, 0.5, 0.9)
YELLOW = (0.05, 0.15, 1.0)
COLOURS = (RED, RED, ORANGE, ORANGE, BLUE, BLUE, CYAN, VIOLET, VIOLET, PINK,
           GREEN, YELLOW)


@dataclass
class Canvas:
    """A square part of a page, with its truth."""

    light: Floats  # red, green and blue planes, from 0 to 255
    paper: Floats  # the colour of the page's paper
    contrast: float  # of the writing on the page that this is part of
    width: float  # of that writing's strokes, in pixels
    focus: float = 0.6  # the blur of marks on this side, as a σ in pixels
    enclosed: bool = False  # paper lies beyond every side
    surrounded: bool = False  # it may show what lies around the leaf
    truth: Mask = field(default_factory=lambda: np.zeros(SHAPE, np.bool_))
    # How much each pixel counts in the loss; 0 where the truth is unknown.
    weight: Floats = field(default_factory=lambda: np.ones(SHAPE, np.float32))
    # 1 where the writing has been made as pale and soft as show-through.
    faded: Floats = field(default_factory=lambda: np.zeros(SHAPE, np.float32))
    # The strokes of a layer of soft writing, which is ink only if it is this side's.
    layer: Mask = field(default_factory=lambda: np.zeros(SHAPE, np.bool_))

    def dye(self, amount: Floats, hue: Floats) -> None:
        """Take light away; an amount of 1 leaves none of the grey."""
        for plane, share in zip(self.light, hue):
            plane *= np.maximum(1 - amount * share, 0.03)

    def paint(self, cover: Floats, colour: Floats,
              tone: Floats | float = 1) -> None:
        """Lay an opaque colour, shaded by tone, where cover is 1."""
        for plane, level in zip(self.light, colour):
            plane += (level * tone - plane) * cover

    def cover(self, area: Mask) -> None:
        """Record that something which is no ink hides these pixels."""
        self.truth[area], self.layer[area], self.weight[area] = False, False, 1

    def mark(self, ink: Mask) -> None:
        """Record that these pixels are ink."""
        self.truth |= ink
        self.weight[ink] = 1


def ink_of(cover: Floats) -> Mask:
    """Return the pixels that are nearly half covered.

    Hairlines stay whole and counters open, even if thinner than a pixel.
    """
    covered = cover > np.maximum(0.44 * cv2.dilate(cover, square(3)), 0.14)
    return np.asarray((covered | ridges(cover, 0.08)) & ~gaps_of(cover))


def gaps_of(cover: Floats) -> Mask:
    """Return the middles of the narrow spaces between strokes."""
    bare = np.asarray(1 - np.minimum(cover, 1), np.float32)
    return ridges(bare, 0.3) & (cover > 0.05)


def pick_hue(random: Random, *hues: Hue) -> Floats:
    """Vary one of the hues, and scale it to take all of the grey."""
    hue = np.array(pick(random, hues)) * random.uniform(0.92, 1.08, 3)
    return np.asarray(hue / (hue @ LUMA), np.float32)


def pick_colour(random: Random, *hues: Hue) -> Floats:
    """Vary one of the hues, and scale it to take all of one channel."""
    hue = pick_hue(random, *hues)
    return np.asarray(hue / hue.max())


def grain(random: Random, rows: int = SIDE, columns: int = SIDE) -> Floats:
    """Return white noise."""
    y, x = random.integers(len(GRAIN) - SIDE, size=2)
    return GRAIN[y:y + rows, x:x + columns]


def cloud(random: Random, size: float, stretch: float = 1) -> Floats:
    """Return smooth noise whose patches are size pixels high."""
    coarse = grain(random, min(int(SIDE / size) + 2, SIDE),
                   min(int(SIDE / size / stretch) + 2, SIDE))
    return np.asarray(cv2.resize(coarse, SHAPE, interpolation=cv2.INTER_CUBIC))


def ragged(random: Random, size: float) -> Floats:
    """Return a cloud with rough outlines."""
    rough = cloud(random, size / 5) + 0.3 * cloud(random, size / 20)
    return cloud(random, size) + random.uniform(0.03, 0.3) * rough


def blur(plane: Floats, sigma: float) -> Floats:
    """Return the plane out of focus."""
    side = 2 * int(2.5 * sigma + 0.7) + 1
    return np.asarray(cv2.GaussianBlur(plane, (side, side), sigma))


def paper_under(plane: Floats, reach: float) -> Floats:
    """Return the plane without the marks that are narrower than reach."""
    side = max(int(reach), 5) | 1
    calm = blur(plane, 0.7)
    paper = cv2.blur(cv2.morphologyEx(calm, cv2.MORPH_CLOSE, square(side)),
                     (side, side))
    return np.asarray(paper - np.median((paper - calm)[::8, ::8]) / 2)


def across(random: Random, angle: float, waves: float = 2) -> Floats:
    """Return each pixel's distance from a line with waves up to that high."""
    y, x = random.uniform(0, SIDE, 2)
    distance = (ROWS - y) * np.cos(angle) + (COLUMNS - x) * np.sin(angle)
    return np.asarray(distance + random.uniform(0, waves) * cloud(random, 150))


def upright(random: Random) -> float:
    """Return an angle close to one of the canvas's sides."""
    return float(random.integers(4) * np.pi / 2 + random.normal(0, 0.04))


class Cut:
    """A random square of a source, scaled, turned and slanted."""

    def __init__(self, random: Random, source: Bytes, scale: float) -> None:
        """Choose where to cut."""
        self.scale = scale
        reach = int(1.2 * SIDE / scale) + 4
        top, left = (
            int(np.clip(random.integers(-reach // 2, size - reach // 2),
                        0, max(size - reach, 0))) for size in source.shape[:2])
        self.window = np.s_[top:top + reach, left:left + reach]
        self.turn = np.eye(2)
        if random.random() < 0.6:
            angle = random.normal(0, 0.05)
            if random.random() < 0.12:  # notes and tables run any way
                angle += pick(random, (-np.pi / 2, np.pi / 2, np.pi,
                                       random.uniform(-1, 1)))
            cos, sin = np.cos(angle), np.sin(angle)
            self.turn = np.array(
                [[cos, random.normal(0, 0.08) - sin], [sin, cos]])
        self.nudge = random.uniform(-0.1, 0.1, 2) * SIDE

    def __call__(self, source: Bytes, border: int = cv2.BORDER_REFLECT,
                 blend: int = cv2.INTER_LINEAR) -> Bytes:
        """Cut the square out of one of the source's layers."""
        part, scale = source[self.window], self.scale
        if scale < 0.8 and blend != cv2.INTER_NEAREST:
            part = cv2.resize(part, None, fx=scale, fy=scale,
                              interpolation=cv2.INTER_AREA)
            scale = 1
        turn = self.turn / scale
        centre = np.array(part.shape[1::-1]) // 2
        shift = np.rint(centre - turn @ (SIDE / 2 + self.nudge))
        return np.asarray(cv2.warpAffine(
            part, np.column_stack([turn, shift]), SHAPE,
            flags=blend | cv2.WARP_INVERSE_MAP, borderMode=border))
