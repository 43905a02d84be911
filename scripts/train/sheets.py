"""Makes training sheets: real or composed, then damaged."""

from dataclasses import dataclass

import cv2
import numpy as np

import damage
import features
from arrays import Bytes, Floats, Random, as_truth, log_uniform
from damage import BLACK, BLUE, GREEN, RED, RUST, SEPIA, SHAPE, SIDE, VIOLET
from damage import Sheet, blur, cloud, pick_hue
from material import Ink, Page


class Cut:
    """A random square of a source, scaled, turned and slanted."""

    def __init__(self, random: Random, source: Bytes, scale: float) -> None:
        """Choose where to cut."""
        self.scale = scale
        reach = int(1.2 * SIDE / scale)
        top, left = (
            int(np.clip(random.integers(-reach // 2, size - reach // 2),
                        0, max(size - reach, 0))) for size in source.shape[:2])
        self.window = np.s_[top:top + reach, left:left + reach]
        self.turn = np.eye(2)
        if random.random() < 0.6:
            angle = random.normal(0, 0.07) + (
                random.uniform(-1.6, 1.6) if random.random() < 0.1 else 0)
            cos, sin = np.cos(angle), np.sin(angle)
            self.turn = np.array(
                [[cos, random.normal(0, 0.12) - sin], [sin, cos]])
        self.nudge = random.uniform(-0.1, 0.1, 2) * SIDE

    def __call__(self, source: Bytes) -> Bytes:
        """Cut the square out of one of the source's layers."""
        part, scale = source[self.window], self.scale
        if scale < 0.7:
            part = cv2.resize(part, None, fx=scale, fy=scale,
                              interpolation=cv2.INTER_AREA)
            scale = 1
        turn = self.turn / scale
        centre = np.array(part.shape[1::-1]) // 2
        shift = np.rint(centre - turn @ (SIDE / 2 + self.nudge))
        return np.asarray(cv2.warpAffine(
            part, np.column_stack([turn, shift]), SHAPE,
            flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP,
            borderMode=cv2.BORDER_REFLECT))


def planes(image: Bytes) -> Floats:
    """Return the channels of an image one after another."""
    return np.array(cv2.split(image), np.float32)


def lift(random: Random, ink: Ink, width: float) -> tuple[Floats, Bytes]:
    """Cut out some writing with strokes that wide: its density and truth."""
    cut = Cut(random, ink.truth, float(np.clip(width / ink.width, 0.3, 8)))
    if cut.scale > 3:  # redrawn, or every broad stroke would be a blurred one
        solid = blur(cut(ink.truth).astype(np.float32), cut.scale / 2) - 115
        return (np.clip(0.4 + solid * (cut.scale / 300), 0, 1),
                as_truth(solid > 0))
    density = np.asarray(cut(ink.density).astype(np.float32) / 128, np.float32)
    return density, as_truth(cut(ink.truth) > 115)


@dataclass
class Workshop:
    """Holds the material, and makes sheets from it."""

    pages: list[Page]
    fonts: list[Ink]

    def page(self, random: Random) -> Page:
        """Pick a real page."""
        return self.pages[random.integers(len(self.pages))]

    def ink(self, random: Random) -> Ink:
        """Pick real or typeset writing."""
        if random.random() < 0.4:
            return self.page(random).ink
        return self.fonts[random.integers(len(self.fonts))]

    def real(self, random: Random) -> tuple[Sheet, float]:
        """Cut a sheet from a real page, and return its stroke width too."""
        page = self.page(random)
        choice = random.random()
        if choice < 0.3:
            scale = 1.0
        elif choice < 0.65:
            scale = log_uniform(random, 0.7, 1.4)
        else:
            width = log_uniform(random, 2, 15)
            scale = float(np.clip(width / page.ink.width, 0.35, 3))
        cut = Cut(random, page.image, scale)
        truth = as_truth(cut(page.ink.truth) > 125)
        sheet = Sheet(planes(cut(page.image)), truth, page.contrast)
        return sheet, page.ink.width * scale

    def composed(self, random: Random) -> tuple[Sheet, float]:
        """Write on real or plain paper, and return the stroke width too."""
        contrast = random.uniform(0.3, 0.95)
        if random.random() < 0.6:
            page = self.page(random)
            cut = Cut(random, page.paper, log_uniform(random, 0.7, 1.5))
            light = planes(cut(page.paper))
            contrast = min(max(contrast, page.contrast), 0.95)
        else:
            tint = 1 - random.uniform(0, 0.4) * pick_hue(random, RUST, SEPIA)
            light = (250 * tint).reshape(3, 1, 1) * (
                1 + 0.015 * cloud(random, 40) + 0.01 * cloud(random, 2))
        sheet = Sheet(light, np.zeros(SHAPE, np.uint8), contrast)
        broad = random.random() < 0.15  # headings, brushes and reed pens
        width = log_uniform(random, *((14, 42) if broad else (1.8, 14)))
        if random.random() < 0.92:
            hue = pick_hue(random, BLACK, BLACK, SEPIA, SEPIA, SEPIA, BLUE)
            self.write(random, sheet, width, hue)
        return sheet, width

    def write(self, random: Random, sheet: Sheet, width: float,
              hue: Floats) -> None:
        """Add writing in uneven ink, perhaps with a margin or a rubric."""
        density, truth = lift(random, self.ink(random), width)
        if random.random() < 0.3:
            margin = damage.across(random, damage.upright(random)) > 0
            density[margin], truth[margin] = 0, 0
        flow = (random.uniform(0, 0.25) * cloud(random, 5 * width)
                + random.uniform(0, 0.16) * cloud(random, max(width / 3, 1)))
        density *= np.clip(1 + flow, 0.35, 1.3) * sheet.contrast
        density = blur(density, random.uniform(0.3, 0.6 + min(width / 14, 1)))
        if random.random() < 0.2:  # acid ink browns the paper around it
            sheet.dye(blur(density, 1 + width / 2) * random.uniform(0.1, 0.5),
                      pick_hue(random, RUST, SEPIA))
        if random.random() < 0.25:
            other = pick_hue(random, RED, RED, RED, BLUE, VIOLET, GREEN, BLACK)
            rubric = density * (cloud(random, 100, 2) > 0.4)
            density -= rubric
            sheet.dye(rubric * random.uniform(0.6, 1), other / other.max())
        sheet.dye(density, hue)
        sheet.truth |= truth

    def bleed(self, random: Random, sheet: Sheet, width: float) -> None:
        """Let the mirrored writing of the other side come through."""
        ink = self.page(random).ink if random.random() < 0.4 else self.ink(
            random)
        density, _ = lift(random, ink, width * random.uniform(0.85, 1.4))
        softness = log_uniform(random, 0.7, 1.5 + width / 4)
        if random.random() < 0.35:  # soaked through in blots
            density *= np.clip(0.8 + 0.45 * cloud(random, 1.5 * width), 0, 1.5)
        density = blur(cv2.flip(density, 1), softness)
        soak = (random.uniform(0, 0.35) * cloud(random, 6 * width)
                + random.uniform(0, 0.2) * cloud(random, 3))
        strength = random.uniform(0.15, min(0.45 + 0.22 * softness, 1))
        density *= np.clip(1 + soak, 0, 1.25) * (sheet.contrast * strength)
        density[sheet.truth > 0] *= 0.5
        sheet.dye(density, pick_hue(random, BLACK, SEPIA, SEPIA, RUST))

    def stamp(self, random: Random, sheet: Sheet) -> None:
        """Add an owner's stamp, which counts as ink."""
        density, truth = lift(random, self.ink(random), random.uniform(2.5, 5))
        y, x = random.uniform(0, SIDE, 2)
        outside = (np.hypot(damage.ROWS - y, damage.COLUMNS - x)
                   - random.uniform(50, 120))
        ring = np.clip(random.uniform(2, 4) - np.abs(outside), 0, 1)
        density = np.maximum(density * (outside < -6), ring)
        density *= np.clip(0.8 + 0.12 * cloud(random, 4), 0.4, 1)
        hue = pick_hue(random, VIOLET, RED, BLUE)
        sheet.dye(blur(density, 0.6) * max(sheet.contrast, 0.6),
                  hue / hue.max())
        sheet.truth[(ring > 0.4) | (truth > 0) & (outside < -6)] = 255

    def picture(self, random: Random) -> tuple[Bytes, Sheet]:
        """Return a finished sheet and its scan."""
        real = random.random() < 0.62
        sheet, width = self.real(random) if real else self.composed(random)
        if real and random.random() < 0.25:
            return np.asarray(cv2.merge(list(sheet.light)), np.uint8), sheet
        if random.random() < (0.4 if real else 0.55):
            self.bleed(random, sheet, width)
        if random.random() < 0.03:
            self.stamp(random, sheet)
        for harm, share in damage.DAMAGE:
            if random.random() < share * (0.75 if real else 1.2):
                harm(random, sheet)
        return damage.photograph(random, sheet), sheet

    def example(self, random: Random) -> Floats:
        """Return a sheet's features, followed by four channels of truth."""
        image, sheet = self.picture(random)
        truth = sheet.truth
        if random.random() < 0.2:  # rarely, as slant betrays the other side
            image, truth = cv2.flip(image, 1), cv2.flip(truth, 1)
        gray = cv2.cvtColor(image, cv2.COLOR_RGB2GRAY)
        contrast = features.ink_contrast(gray)
        if truth.mean() < 4 and random.random() < 0.6:
            contrast = max(contrast, 0.9 * sheet.contrast)  # ink elsewhere
        contrast *= float(np.exp(random.normal(0, 0.15)))
        colour = np.array(cv2.split(image)) if random.random() < 0.75 else None
        inputs = features.describe(gray, colour, float(
            np.clip(contrast, features.LEAST_CONTRAST / 256, 0.95)))
        labels = cv2.merge(
            [truth[y::2, x::2] // 255 for y in (0, 1) for x in (0, 1)])
        return np.concatenate([inputs, labels], axis=2)
