"""Makes the ink network's samples: real or composed, then damaged."""

from dataclasses import dataclass

import cv2
import numpy as np
import torch
from torch import Tensor

import artwork
import damage
import features
import writing
from arrays import Bytes, Floats, Mask, Random, log_uniform, pick, square
from canvas import RUST, SEPIA, Canvas, Cut, blur, cloud, grain, paper_under
from canvas import pick_hue
from contests import Page
from fitting import Sample
from scans import grown
from writing import Marks

SECOND_HANDS = (writing.in_pencil, writing.in_pale, writing.in_colour) * 2 + (
    writing.in_wet, writing.in_crayon)

# The weights of the second output far from writing, where it is not used, and
# of the first in faded writing, which only the page map can vouch for.
UNWRITTEN, UNVOUCHED = 0.015, 0.04


def planes(image: Bytes) -> Floats:
    """Return the channels of an image one after another."""
    return np.array(cv2.split(image), np.float32)


def blocks(plane: Floats) -> Tensor:
    """Return each 2x2 block of pixels as four channels."""
    return torch.from_numpy(
        cv2.merge([plane[y::2, x::2] for y in (0, 1) for x in (0, 1)]))


def paper_of(image: Bytes) -> Floats:
    """Return the colour of the paper."""
    pixels = image[::31, ::31].reshape(-1, 3)
    return np.asarray(np.percentile(pixels, 80, axis=0), np.float32)


def weigh(canvas: Canvas) -> Floats:
    """Return the weights, raised for dots, hairlines and narrow gaps."""
    ink = canvas.truth.astype(np.uint8)
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(ink)
    small = np.clip(np.sqrt(100 / np.maximum(boxes[:, 4], 1)), 1, 1.8)
    small[0] = 1
    thin = ink - cv2.morphologyEx(ink, cv2.MORPH_OPEN, square(3))
    gaps = cv2.morphologyEx(ink, cv2.MORPH_BLACKHAT, square(3))
    factor = np.maximum(small.astype(np.float32)[labels],
                        1 + thin / 2 + gaps * 0.8)
    return np.asarray(canvas.weight * factor, np.float32)


def targets(canvas: Canvas) -> tuple[Tensor, Tensor]:
    """Return the truth and the weights of the network's two outputs.

    Away from this side's writing, the second takes a soft layer for ink.
    """
    def around(mask: Mask, widths: float) -> Mask:
        return grown(mask, int(min(widths * canvas.width, 150)) | 1)

    weight, away = weigh(canvas), ~around(canvas.truth, 18)
    layer = canvas.layer & away
    counts = around(canvas.truth, 12) | (around(layer, 4) & away)
    soft = canvas.faded * (canvas.truth | around(canvas.layer, 1))
    truths = canvas.truth, canvas.truth | layer
    weights = (weight * (1 - (1 - UNVOUCHED) * soft),
               weight * (1 + canvas.faded * truths[1] / 2)
               * np.maximum(counts, UNWRITTEN))
    return (torch.cat([blocks(part.astype(np.float32)) for part in truths], -1),
            torch.cat([blocks(part.astype(np.float32)) for part in weights], -1))


def make_carbon(random: Random, canvas: Canvas) -> None:
    """Fade the writing, perhaps letter by letter, and widen its truth to match.

    A blurred stroke is ink near its middle: nothing is to be restored.
    """
    if random.random() < 0.4:
        struck = np.clip(0.8 + random.uniform(0.1, 0.3) * cloud(
            random, canvas.width * random.uniform(3, 9)), 0.35, 1)
        for plane in canvas.light:
            paper = paper_under(plane, 7 * canvas.width)
            plane[:] = paper + (plane - paper) * struck
    softness = damage.wash_out(random, canvas, 0.17, 0.9)
    soft = blur(canvas.truth.astype(np.float32), softness)
    peak = cv2.dilate(soft, square(int(3 * softness + canvas.width) | 1))
    canvas.truth |= (soft > np.maximum(0.65 * peak, 0.2)) & (canvas.faded > 0.5)
    canvas.layer &= canvas.faded < 0.1


@dataclass
class Sources:
    """Holds the material, and makes samples from it."""

    pages: list[Page]  # with a full truth
    supports: list[Page]  # the same, on papyrus, on leather or very dim
    scans: list[Page]  # with a partial truth, and their surround
    parts: list[Page]  # with a partial truth, around some lines
    prose: list[Bytes]
    figures: list[Bytes]  # tables, leaders, music and drawings

    def marks(self, random: Random, width: float) -> Marks:
        """Pick real or typeset marks."""
        choice = random.random()
        if choice < 0.35:
            return writing.from_page(random, pick(random, self.pages), width)
        leaves = self.prose if choice < 0.78 else self.figures
        return writing.from_leaf(random, pick(random, leaves), width)

    def other_side(self, random: Random, width: float) -> Marks:
        """Pick what is written on the back of the leaf."""
        if random.random() < 0.7:
            page = pick(random, pick(
                random, (self.pages, self.parts, self.parts)))
            return writing.from_page(random, page, width)
        leaves = self.prose if random.random() < 0.85 else self.figures
        return writing.from_leaf(random, pick(random, leaves), width)

    def lettering(self, random: Random, low: float, high: float) -> Floats:
        """Return the cover of prose with strokes between those widths."""
        return writing.from_leaf(random, pick(random, self.prose),
                                 log_uniform(random, low, high)).density

    def real(self, random: Random, page: Page) -> Canvas:
        """Cut a part of a real page."""
        choice = random.random()
        if choice < 0.35:
            scale = 1.0
        elif choice < 0.7:
            scale = log_uniform(random, 0.7, 1.4)
        else:
            width = log_uniform(random, 2, 15)
            scale = float(np.clip(width / page.width, 0.4, 2.5))
        cut = Cut(random, page.image, scale)
        # Beyond the page lies its mirror image, which must not count as ink.
        known = cut(page.known, cv2.BORDER_CONSTANT) > 200
        return Canvas(
            planes(cut(page.image)), paper_of(page.image), page.contrast,
            page.width * scale, random.uniform(0.6, 1) * max(scale, 0.8),
            surrounded=True, truth=cut(page.truth) > 125,
            weight=known.astype(np.float32))

    def blank(self, random: Random) -> Canvas:
        """Return real or plain paper."""
        contrast = random.uniform(0.35, 0.95)
        if random.random() < 0.5:
            page = pick(random, self.pages)
            cut = Cut(random, page.paper, log_uniform(random, 0.7, 1.5))
            light, paper = planes(cut(page.paper)), paper_of(page.paper)
            contrast = min(max(contrast, page.contrast), 0.95)
        else:
            paper = 250 * (
                1 - random.uniform(0, 0.3) * pick_hue(random, RUST, SEPIA))
            light = paper.reshape(3, 1, 1) * (
                1 + random.uniform(0, 0.02) * cloud(random, 40)
                + random.uniform(0, 0.015) * cloud(random, 2))
        broad = random.random() < 0.13  # headings, brushes and reed pens
        width = log_uniform(random, *((12, 80) if broad else (1.4, 12)))
        focus = random.uniform(0.35, 0.85 + min(width / 12, 0.9))
        return Canvas(light, paper, contrast, width, focus, enclosed=broad)

    def composed(self, random: Random) -> Canvas:
        """Write all over some paper, on a part of it, or nowhere."""
        canvas, choice = self.blank(random), random.random()
        marks = self.marks(random, canvas.width)
        area = np.ones_like(canvas.weight)
        if choice < 0.07:
            if random.random() < 0.5:  # an empty frame of film
                canvas.light += grain(random) * random.uniform(5, 25)
            return canvas
        if choice < 0.6:
            area = artwork.region(random)
        writing.in_ink(random, canvas, marks.within(area))
        if choice < 0.33:  # a second hand beside the first
            if random.random() < 0.6:
                marks = self.marks(
                    random, max(canvas.width * log_uniform(random, 0.5, 2), 2))
            pick(random, SECOND_HANDS)(random, canvas, marks.within(1 - area))
        return canvas

    def printed(self, random: Random) -> Canvas:
        """Fill some paper with small print."""
        canvas = self.blank(random)
        marks = writing.small_print(random, pick(random, self.prose))
        canvas.width, canvas.enclosed = marks.width, False
        canvas.focus = random.uniform(0.3, 0.4 + marks.width / 8)
        marks.density = blur(marks.density, canvas.focus)
        pick(random, (writing.in_ink,) * 4 + (writing.in_colour,))(
            random, canvas, marks)
        return canvas

    def form(self, random: Random) -> Canvas:
        """Put pale entries among black print and rules."""
        canvas = self.blank(random)
        canvas.width, canvas.enclosed = log_uniform(random, 1.6, 6), False
        canvas.contrast = random.uniform(0.6, 0.95)
        canvas.focus = random.uniform(0.4, 1.1)
        area = artwork.region(random) * artwork.region(random)
        labels = writing.from_leaf(random, pick(random, self.prose),
                                   canvas.width * random.uniform(1, 2))
        writing.in_ink(random, canvas, labels.within(area))
        if random.random() < 0.6:
            artwork.rules(random, canvas)
        entries = (
            writing.from_leaf(random, pick(random, self.prose), canvas.width)
            if random.random() < 0.7 else self.marks(random, canvas.width))
        room = 1 - area
        if random.random() < 0.5:
            room *= 1 - artwork.region(random)
        pick(random, (writing.in_pale, writing.in_pencil))(
            random, canvas, entries.within(room))
        canvas.light += blur(grain(random), 0.6) * random.uniform(0, 12)
        return canvas

    def sketch(self, random: Random) -> Canvas:
        """Draw thin lines, hatching or a table, in any medium."""
        canvas = self.blank(random)
        canvas.width, canvas.enclosed = log_uniform(random, 1.3, 5), False
        canvas.focus = random.uniform(0.4, 1.2)
        marks = writing.from_leaf(
            random, pick(random, self.figures), canvas.width)
        pick(random, (writing.in_ink, writing.in_pale, writing.in_pencil))(
            random, canvas, marks)
        return canvas

    def soft(self, random: Random) -> Canvas:
        """Fill paper with writing that is just like show-through, either way round.

        Nothing but the page map tells which it is.
        """
        canvas = self.blank(random)
        canvas.width, canvas.enclosed = log_uniform(random, 2, 9), False
        canvas.focus = random.uniform(0.35, 0.9)
        if random.random() < 0.4:
            writing.in_ink(random, canvas, self.marks(random, canvas.width).within(
                artwork.region(random) * artwork.region(random)))
        marks = self.other_side(random, canvas.width)
        marks.density = blur(marks.density, random.uniform(0.3, canvas.width / 2))
        if random.random() < 0.6:  # mirrored twice
            marks.density, canvas.faded[:] = cv2.flip(marks.density, 1), 1
        writing.show_through(random, canvas, marks)
        return canvas

    def embellish(self, random: Random, canvas: Canvas) -> None:
        """Perhaps add a note, a stamp or a printed area."""
        choice = random.random()
        if choice < 0.08:
            note = self.marks(random, log_uniform(random, 2, 7))
            room = blur(canvas.truth.astype(np.float32), 4) < 0.03
            area = artwork.region(random) * (room | (random.random() < 0.25))
            pick(random, SECOND_HANDS)(random, canvas, note.within(area))
        elif choice < 0.105:
            artwork.stamp(random, canvas, self.lettering(random, 2, 6))
        elif choice < 0.19:
            artwork.tint(random, canvas)
        elif choice < 0.245:
            artwork.solid(random, canvas, self.lettering(random, 2.5, 18))
        elif choice < 0.275:
            artwork.picture(random, canvas)
        elif choice < 0.325:
            artwork.rules(random, canvas)
        elif choice < 0.4:
            artwork.redact(random, canvas)
        elif choice < 0.425:
            artwork.border(random, canvas)

    def picture(self, random: Random) -> tuple[Bytes, int, Canvas]:
        """Return a scan, the grey of its paper, and its truth."""
        if random.random() < 0.1:
            canvas = self.soft(random)
            return *damage.photograph(random, canvas), canvas
        choice = random.random()
        if real := choice < 0.6:
            canvas = self.real(random, pick(
                random, self.pages if choice < 0.33
                else self.supports if choice < 0.39
                else self.scans if choice < 0.5 else self.parts))
        else:
            canvas = (self.composed if choice < 0.81
                      else self.printed if choice < 0.88
                      else self.form if choice < 0.97 else self.sketch)(random)
        if real and random.random() < 0.3:
            image = np.asarray(cv2.merge(list(canvas.light)), np.uint8)
            return image, int(canvas.paper[1]), canvas
        if random.random() < 0.62:
            back = self.other_side(
                random, canvas.width * random.uniform(0.8, 1.25))
            writing.show_through(random, canvas, back)
        washed = random.random() < 0.25 and canvas.width < 12 and (
            canvas.contrast > 0.25)
        if washed:
            make_carbon(random, canvas)
        self.embellish(random, canvas)
        for harm, share in damage.DAMAGE:
            if random.random() < share * (
                    0.4 if washed else 0.75 if real else 1.1):
                harm(random, canvas)
        return *damage.photograph(random, canvas), canvas

    def sample(self, random: Random) -> Sample:
        """Return a new sample."""
        image, paper, canvas = self.picture(random)
        gray = cv2.cvtColor(image, cv2.COLOR_RGB2GRAY)
        contrast = features.ink_contrast(gray)
        if random.random() < 0.5:  # the page has more writing elsewhere
            contrast = max(contrast, 0.9 * canvas.contrast)
        contrast = float(np.clip(contrast * np.exp(random.normal(0, 0.15)),
                                 features.LEAST_CONTRAST / 256, 0.95))
        beyond = (paper * canvas.enclosed, paper)
        if random.random() < 0.1 and not canvas.enclosed:  # on a white mount
            mount = min(int(paper * random.uniform(1, 1.9)), 255)
            beyond = (mount * (random.random() < 0.6), mount)
        colour = np.array(cv2.split(image)) if random.random() < 0.8 else None
        inputs = cv2.merge(features.describe(gray, colour, contrast, beyond))
        truth, weights = targets(canvas)
        if canvas.surrounded and not canvas.enclosed:
            # Between two light things, a piece of surround is like a solid.
            like_solid = (inputs[..., features.ENCLOSED] > 1.2) & (
                inputs[..., 0] < 1) & ~canvas.truth[::2, ::2]
            weights[torch.from_numpy(like_solid)] = 0
        return Sample(torch.from_numpy(inputs).bfloat16(), truth, weights)
