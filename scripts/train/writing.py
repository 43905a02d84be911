"""Puts writing on a canvas: on this side of the leaf, and on the other."""

from dataclasses import dataclass

import cv2
import numpy as np

from arrays import Bytes, Floats, Mask, Random, log_uniform, square
from canvas import BLACK, BLUE, COLOURS, GREEN, RED, RUST, SEPIA, SLATE, VIOLET
from canvas import Canvas, Cut, blur, cloud, ink_of, pick_colour, pick_hue
from contests import Page
from typeset import EM

STROKES_AN_EM = 11  # in type of a regular weight


@dataclass
class Marks:
    """Writing without its paper."""

    density: Floats  # 1 is its usual darkness
    truth: Mask
    width: float  # of a stroke, in pixels
    sharp: bool  # no lens has blurred it yet

    def within(self, area: Floats) -> "Marks":
        """Return the part where area is 1."""
        return Marks(self.density * area, self.truth & (area > 0.5),
                     self.width, self.sharp)

    def seen(self, focus: float) -> Mask:
        """Return the truth as contests draw it, with most of a blurred rim."""
        if not self.sharp:
            return self.truth
        rim = blur(self.density, focus) > 0.35
        narrow = cv2.morphologyEx(
            self.truth.astype(np.uint8), cv2.MORPH_CLOSE, square(3)) > 0
        return np.asarray(self.truth | (rim & ~narrow))


def outline(cover: Bytes, scale: float) -> Floats:
    """Give an enlarged cover crisp edges again."""
    smooth = blur(cover.astype(np.float32), scale / 2)
    return np.asarray(np.clip(0.5 + (smooth - 115) * (scale / 200), 0, 1))


def from_page(random: Random, page: Page, width: float) -> Marks:
    """Lift real writing, scaled to strokes of about that width."""
    cut = Cut(random, page.truth, float(np.clip(width / page.width, 0.4, 8)))
    truth = cut(page.truth, cv2.BORDER_WRAP)
    if cut.scale > 2:  # redrawn, or every broad stroke would be a blurred one
        cover = outline(truth, cut.scale)
        return Marks(cover, cover > 0.44, width, True)
    density = cut(page.density, cv2.BORDER_WRAP).astype(np.float32) / 128
    return Marks(np.asarray(density), truth > 115, width, False)


def from_leaf(random: Random, leaf: Bytes, width: float) -> Marks:
    """Lift typeset marks, scaled to strokes of about that width."""
    cut = Cut(random, leaf, width * STROKES_AN_EM / EM)
    cover = cut(leaf, cv2.BORDER_WRAP)
    density = (outline(cover, cut.scale) if cut.scale > 1.5
               else np.asarray(cover.astype(np.float32) / 255))
    if width > 2.5 and random.random() < 0.3:  # squashed or starved type
        edge = blur(density, width / 6) + 0.06 * cloud(random, width / 2)
        density = np.clip(
            0.5 + (edge - random.uniform(0.25, 0.5)) * width / 2, 0, 1) * (
                cv2.dilate(density, None, iterations=2) > 0)
    return Marks(density, ink_of(density), width, True)


def small_print(random: Random, leaf: Bytes) -> Marks:
    """Lift type at 100 to 250 dpi, with pale hairlines or clogged counters."""
    width = log_uniform(random, 1.5, 3.4)
    cut = Cut(random, leaf, width * STROKES_AN_EM / EM)
    if random.random() < 0.5:  # struck through a ribbon, or over-inked
        spread = square(int(random.integers(2, 5)))
        leaf = np.asarray(cv2.dilate(leaf, spread), np.uint8)
    cover = cut(leaf, cv2.BORDER_WRAP).astype(np.float32) / 255
    truth = ink_of(cover)
    if random.random() < 0.6:
        # Level strokes are the thin ones in most scripts.
        stem = np.ones((int(2 * width) + 1, 1), np.uint8)
        stems = cv2.morphologyEx(cover, cv2.MORPH_OPEN, stem)
        cover = stems + (cover - stems) * random.uniform(0.3, 0.8)
    else:
        clogged = cv2.morphologyEx(cover, cv2.MORPH_CLOSE, square(3))
        cover += (clogged - cover) * random.uniform(0, 0.55)
    return Marks(cover, truth, width, False)


def flowing(random: Random, canvas: Canvas, marks: Marks) -> Floats:
    """Return the density as uneven ink and the lens leave it."""
    density = marks.density
    if random.random() < 0.7:
        flow = random.uniform(0, 0.22) * cloud(random, 5 * marks.width)
        flow += random.uniform(0, 0.16) * cloud(
            random, max(marks.width / 3, 1))
        density = density * np.clip(1 + flow, 0.35, 1.3)
    density = blur(density, canvas.focus * (1 if marks.sharp else 0.5))
    if random.random() < 0.15:  # damp has made it run, here and there
        run = blur(density, random.uniform(0.7, 1 + min(marks.width / 6, 2)))
        damp = np.clip(0.5 + cloud(random, log_uniform(random, 30, 200)), 0, 1)
        density += damp * (1.15 * run - density)
    return density


def in_ink(random: Random, canvas: Canvas, marks: Marks) -> None:
    """Write in the page's own ink."""
    density = flowing(random, canvas, marks) * canvas.contrast
    if random.random() < 0.2:  # acid ink browns the paper around it
        halo = blur(density, min(1 + marks.width / 2, 8))
        canvas.dye(halo * random.uniform(0.1, 0.5),
                   pick_hue(random, RUST, SEPIA))
    canvas.dye(density, pick_hue(
        random, BLACK, BLACK, BLACK, SEPIA, SEPIA, SEPIA, BLUE))
    canvas.mark(marks.seen(canvas.focus))


def in_colour(random: Random, canvas: Canvas, marks: Marks) -> None:
    """Write in a coloured ink, which may be pale in grey."""
    canvas.dye(flowing(random, canvas, marks) * random.uniform(0.4, 0.95),
               pick_colour(random, *COLOURS))
    canvas.mark(marks.seen(canvas.focus))


def in_pale(random: Random, canvas: Canvas, marks: Marks) -> None:
    """Write in faded ink or with a worn ribbon."""
    strength = max(canvas.contrast * random.uniform(0.15, 0.6), 0.12)
    canvas.dye(flowing(random, canvas, marks) * strength,
               pick_hue(random, BLACK, BLACK, SEPIA, RUST, BLUE, VIOLET))
    canvas.mark(marks.seen(canvas.focus))


def in_wet(random: Random, canvas: Canvas, marks: Marks) -> None:
    """Write in ink that has run, and is as soft as show-through."""
    run = random.uniform(1, 1.2 + min(marks.width / 5, 1.3))
    strength = canvas.contrast * random.uniform(0.4, 0.9)
    canvas.dye(blur(marks.density, run) * strength,
               pick_hue(random, BLACK, SEPIA, SEPIA, BLUE))
    canvas.mark(marks.seen(canvas.focus))


def in_pencil(random: Random, canvas: Canvas, marks: Marks) -> None:
    """Write in graphite, which lies grey on the paper's grain."""
    tooth = 1 + random.uniform(0, 0.3) * cloud(random, random.uniform(1, 2))
    cover = np.clip(flowing(random, canvas, marks) * tooth, 0, 1.3)
    darkness = log_uniform(random, 0.13, 0.5)
    opacity = random.uniform(darkness + 0.1, 0.75)
    grey = canvas.paper[1] * (1 - darkness / opacity)
    canvas.paint(cover * opacity, np.asarray(
        grey * random.uniform(0.97, 1.04, 3), np.float32))
    canvas.mark(marks.seen(canvas.focus))


def in_crayon(random: Random, canvas: Canvas, marks: Marks) -> None:
    """Write in coloured pencil, which catches only the paper's tooth."""
    tooth = np.clip(1 + random.uniform(0.15, 0.5) * cloud(
        random, random.uniform(1, 3)), 0.1, 1.4)
    canvas.dye(
        flowing(random, canvas, marks) * tooth * random.uniform(0.25, 0.7),
        pick_colour(random, RED, RED, BLUE, BLUE, GREEN, VIOLET))
    canvas.mark(marks.seen(canvas.focus))


def show_through(random: Random, canvas: Canvas, marks: Marks) -> None:
    """Let writing on the other side show, mirrored and more blurred.

    Soaked through, it is blotchy and browner, and can be as dark as the
    writing. Seen through the paper, it takes on the paper's grain.
    """
    density = cv2.flip(marks.density, 1)
    if random.random() < 0.1:  # the back of a letter is often written across
        density = np.ascontiguousarray(marks.density.T)
    width = min(marks.width, 16)
    soaked = random.random() < 0.35
    softness = log_uniform(random, 0.5, 1.3 + width / 5)
    even = blur(density, float(np.hypot(softness, canvas.focus)))
    if soaked or random.random() < 0.4:
        density *= np.clip(random.uniform(0.7, 0.95) + random.uniform(
            0.1, 0.5) * cloud(random, width * random.uniform(0.6, 3)), 0, 1.4)
    density = blur(density, float(np.hypot(softness, canvas.focus)))
    fibres = blur(cloud(random, random.uniform(1.2, 4)), canvas.focus)
    density *= np.clip(1 + random.uniform(0, 0.3) * cloud(random, 10 * width)
                       + random.uniform(0, 0.67) ** 2 * fibres, 0, 1.5)
    if soaked:
        strength = random.uniform(0.3, min(0.55 + 0.25 * softness, 1.05))
        hue = pick_hue(random, SEPIA, SEPIA, RUST, RUST, BLACK)
    else:
        strength = random.uniform(0.12, min(0.48 + 0.2 * softness, 0.8))
        hue = pick_hue(random, BLACK, BLACK, BLACK, SEPIA, SEPIA, RUST, SLATE)
    peak = cv2.dilate(even, square(int(width + 3 * softness) | 1))
    least = max(0.25, 0.04 / (canvas.contrast * strength)) * min(
        float(np.percentile(peak[::8, ::8], 85)) + 0.2, 1)
    canvas.layer = (even > np.maximum(0.58 * peak, least)) & (
        blur(density, 1.5) > 0.3 * even)
    density *= canvas.contrast * strength
    density[canvas.truth] *= 0.5
    canvas.dye(density, hue)
