"""Makes the page map's samples: lines of any size, faded and damaged."""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
import torch

import artwork
import damage
from arrays import Bytes, Floats, Random, log_uniform, pick, square
from canvas import SHAPE, Canvas, Cut, blur, cloud, grain, paper_under
from contests import Page
from fitting import Sample
from map_task import CELL, LINE
from outlines import read_lines, usual_height
from typeset import EM

STORED_LINE = 30  # pixels; pages with higher lines are kept shrunk
LEVELS_AN_OCTAVE = 12
UNKNOWN_WAY = 128  # added to the label of a line that may not stand upright
HARMS = ((damage.roughen, 0.22), (damage.soil, 0.06), (damage.rule, 0.08),
         (damage.stain, 0.12), (damage.fox, 0.1), (damage.crease, 0.06),
         (damage.shade, 0.12), (damage.bind, 0.05), (damage.tear, 0.03))


@dataclass
class LinedPage:
    """A grey page, and the height of the line that each pixel lies in."""

    gray: Bytes
    labels: Bytes  # see label_of; 0 outside the lines
    height: float  # of its usual line, in pixels
    complete: bool = False  # all its writing is labelled
    measured: bool = True  # the heights are more than a guess


def label_of(height: float, upright: bool = True) -> int:
    """Return the label of a line of that height."""
    level = np.clip(round(LEVELS_AN_OCTAVE * np.log2(height)), 1, 127)
    return int(level) + (0 if upright else UNKNOWN_WAY)


def shrunk(gray: Bytes, height: float) -> tuple[Bytes, float]:
    """Return a page as it is kept, and its scale."""
    scale = min(1.0, STORED_LINE / height)
    return cv2.resize(gray, None, fx=scale, fy=scale,
                      interpolation=cv2.INTER_AREA), scale


def from_outlines(scan: Path) -> LinedPage:
    """Read a scan of the collections."""
    lines = read_lines(scan)
    height = usual_height(lines)
    gray, scale = shrunk(cv2.imread(str(scan), cv2.IMREAD_GRAYSCALE), height)
    labels = np.zeros_like(gray)
    for line in lines:
        cv2.fillPoly(labels, [np.rint(line.points * scale).astype(np.int32)],
                     label_of(line.height * scale, line.level))
    return LinedPage(gray, labels, height * scale)


def from_ink(gray: Bytes, ink: Bytes, height: float,
             upright: bool) -> LinedPage:
    """Take the lines to lie around a page's ink."""
    gray, scale = shrunk(gray, height)
    height *= scale
    ink = cv2.resize(ink, gray.shape[::-1], interpolation=cv2.INTER_AREA)
    lines = cv2.morphologyEx(
        (ink > 60).astype(np.uint8), cv2.MORPH_CLOSE,
        np.ones((int(height / 3) | 1, int(height) | 1), np.uint8))
    lines = cv2.dilate(lines, square(int(height / 4) | 1))
    return LinedPage(gray, lines * np.uint8(label_of(height, upright)), height,
                     complete=True)


def from_leaf(leaf: Bytes) -> LinedPage:
    """Print a typeset leaf in black on white."""
    return from_ink(np.invert(leaf), leaf, 1.15 * EM, True)


def from_truth(page: Page, upright: bool) -> LinedPage:
    """Take a page with a full truth, guessing its lines from its letters."""
    boxes = cv2.connectedComponentsWithStats(page.truth)[2][1:]
    letters = boxes[boxes[:, 4] >= np.median(boxes[:, 4]), 3]
    lined = from_ink(cv2.cvtColor(page.image, cv2.COLOR_RGB2GRAY), page.truth,
                     max(1.7 * float(np.median(letters)), 12), upright)
    lined.measured = False
    return lined


def cut(random: Random, page: LinedPage,
        height: float) -> tuple[Floats, Bytes, float]:
    """Return a part with lines of that height, its labels, and its scale."""
    scale = height / page.height
    part = Cut(random, page.gray, scale)
    angle = (random.normal(0, 0.04) if random.random() < 0.9
             else random.uniform(-0.7, 0.7))
    cos, sin = np.cos(angle), np.sin(angle)
    part.turn = np.array([[cos, -sin], [sin, cos]]) @ np.array(
        [[log_uniform(random, 0.85, 1.2), random.normal(0, 0.06)], [0, 1]])
    gray = part(page.gray, cv2.BORDER_WRAP).astype(np.float32)
    labels = part(page.labels, cv2.BORDER_WRAP, cv2.INTER_NEAREST)
    return gray, labels, scale


@dataclass
class Sources:
    """Holds the pages, and makes samples from them."""

    collections: list[list[LinedPage]]
    truthed: list[LinedPage]
    typeset: list[LinedPage]

    def part(self, random: Random,
             height: float) -> tuple[Floats, Bytes, float, LinedPage]:
        """Cut a part of any page, and return it with that page."""
        choice = random.random()
        pages = (pick(random, self.collections) if choice < 0.7
                 else self.truthed if choice < 0.79 else self.typeset)
        page = pick(random, pages)
        gray, labels, scale = cut(random, page, height)
        if pages is self.typeset:
            cover = blur(np.asarray(1 - gray / 255), random.uniform(0.3, 0.8))
            cover = np.clip(cover * random.uniform(1, 2), 0, 1)
            cover *= np.clip(
                1 + random.uniform(0, 0.25) * cloud(random, 3), 0.3, 1.1)
            gray = random.uniform(150, 250) * (
                1 - cover * random.uniform(0.4, 0.9))
        return gray, labels, scale, page

    def show_through(self, random: Random, gray: Floats,
                     height: float) -> Bytes:
        """Add mirrored writing, and return where that is legible."""
        back, labels, _, _ = self.part(random, height)
        marks = np.maximum(1 - back / (paper_under(back, 0.6 * height) + 1), 0)
        softness = random.uniform(0.01, 0.11)
        marks = blur(cv2.flip(marks, 1), max(softness * height, 0.3))
        front = 1 - gray / (paper_under(gray, 0.6 * height) + 1)
        contrast = max(float(np.percentile(front[::3, ::3], 98)), 0.15)
        depth = log_uniform(random, 0.15, 0.7) * contrast
        marks *= depth / max(float(np.percentile(marks[::3, ::3], 98)), 0.1)
        gray *= 1 - np.minimum(marks, 0.9) * np.clip(
            1 + random.uniform(0, 0.4) * cloud(random, height / 2), 0, 1.4)
        return np.asarray(cv2.flip(labels, 1) * (depth > 0.05 + softness / 2))

    def sample(self, random: Random) -> Sample:
        """Return grey levels with the truth of their cells: see map_task."""
        height = log_uniform(random, *pick(
            random, ((16, 33),) * 10 + ((5, 16), (5, 16), (33, 70))))
        gray, labels, scale, page = self.part(random, height)
        thin = random.random() < 0.45  # the other side shows
        if random.random() < (0.65 if thin else 0.25):  # short lines, lone words
            blank = artwork.region(random)
            gray += blur(blank, 1) * (paper_under(gray, 0.6 * height) - gray)
            labels[blank > 0] = 0
        behind = np.zeros(SHAPE, np.uint8)
        if thin:
            behind = self.show_through(random, gray, height)
        canvas = Canvas(gray[None], np.full(1, 200, np.float32),
                        log_uniform(random, 0.15, 0.7), height / 12,
                        truth=(labels > 0) | (behind > 0))
        if random.random() < (0.35 if thin else 0.6):
            damage.wash_out(random, canvas, 0.15, 0.85)
            behind[canvas.faded > 0.1] = 0
        for harm, share in HARMS:
            if random.random() < share:
                harm(random, canvas)
        labels, behind = labels * canvas.truth, behind * canvas.truth
        if random.random() < 0.08:
            artwork.rules(random, canvas)
        return Sample(torch.from_numpy(photograph(random, canvas.light[0])),
                      *truth_of(labels, behind, scale, page))


def photograph(random: Random, gray: Floats) -> Bytes:
    """Return the picture with any exposure, or as a negative."""
    gray = gray * random.triangular(0.4, 1, 1.25)
    gray += grain(random) * log_uniform(random, 0.2, 2.5)
    if random.random() < 0.06:
        gray = 255 - gray
    return np.asarray(np.clip(gray, 0, 255), np.uint8)


def truth_of(front: Bytes, behind: Bytes, scale: float,
             page: LinedPage) -> tuple[torch.Tensor, torch.Tensor]:
    """Return each cell's writing, orientation and height, and their weights."""
    front, behind = (labels[CELL // 2::CELL, CELL // 2::CELL]
                     for labels in (front, behind))
    written = front > 0
    beside = (cv2.dilate(front, square(3)) > 0) & ~written
    mirrored = (behind > 0) & ~written & ~beside
    octaves = front % UNKNOWN_WAY / LEVELS_AN_OCTAVE + np.log2(scale / LINE)
    legible = np.clip(page.height * scale / 5 - 1.6, 0.05, 1)
    truth = written | mirrored, 4 * mirrored, octaves
    # Outlines leave out headings and notes, and their edges are arbitrary.
    bare = np.where(beside, 0.15, 1 if page.complete else 0.7)
    weight = (np.where(written, 1, np.where(mirrored, 0.3, bare)),
              legible * ((written & (front < UNKNOWN_WAY))
                         + 1.2 * (mirrored & (behind < UNKNOWN_WAY))),
              written * page.measured)
    return (torch.from_numpy(np.dstack(truth).astype(np.float32)),
            torch.from_numpy(np.dstack(weight).astype(np.float32)))
