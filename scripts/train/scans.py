"""Whole scans, with a partial truth worked out from the outlines of lines.

Inside an outline, what is nearly half as dark as the line's own writing is
ink. Far from all outlines lie show-through, edges and the surround. The rest
is left unknown.
"""

import json
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from arrays import Bytes, Floats, Mask, Random, as_truth, pick, ridges, square
from contests import Page, take_apart
from outlines import read_lines

LEAST_LINE = 12  # pixels of a line that the picture must hold
PART = 704  # pixels each way that are kept of a page of the collections
FAR = 0.02  # of the long side; outlines may miss a note that is nearer
NOTE = 0.05  # of the long side; a smaller dark mark may be an unmarked note


def darkness_of(image: Bytes) -> Floats:
    """Return how much of the paper's light each pixel lacks."""
    gray = cv2.GaussianBlur(
        cv2.cvtColor(image, cv2.COLOR_RGB2GRAY), (0, 0), 0.6)
    calm = cv2.medianBlur(gray, 5)
    paper = cv2.blur(
        cv2.morphologyEx(calm, cv2.MORPH_CLOSE, square(41)), (15, 15))
    return np.asarray(1 - (gray + np.float32(4)) / (paper + np.float32(4)))


def line_strength(darkness: Floats, outlines: list[list[int]]) -> Floats:
    """Return the darkness of each line's writing, and 0 outside the lines."""
    strength = np.zeros_like(darkness)
    limit = np.array(darkness.shape[::-1]) - 1
    for outline in outlines:
        points = np.array(outline).reshape(-1, 2).clip(0, limit)
        x, y, w, h = cv2.boundingRect(points.astype(np.int32))
        if min(w, h) < LEAST_LINE:
            continue
        inside = cv2.fillPoly(np.zeros((h, w), np.uint8),
                              [(points - (x, y)).astype(np.int32)], 1) > 0
        box = np.s_[y:y + h, x:x + w]
        strength[box][inside] = max(
            float(np.percentile(darkness[box][inside], 98)), 0.1)
    return strength


def with_seeds(candidates: Mask, seeds: Mask) -> Mask:
    """Return the components of candidates that hold a seed."""
    count, labels = cv2.connectedComponents(candidates.astype(np.uint8))
    seeded = np.zeros(count, np.bool_)
    seeded[labels[seeds & candidates]] = True
    return np.asarray(seeded[labels])


def grown(mask: Mask, side: int) -> Mask:
    """Return the mask, dilated."""
    return np.asarray(cv2.dilate(mask.astype(np.uint8), square(side)) > 0)


def possible_notes(darkness: Floats, image: Bytes) -> Mask:
    """Return the small dark or coloured marks that lie on light paper."""
    red, green, _ = cv2.split(image)
    tint = cv2.blur(red.astype(np.float32) - green, (3, 3))
    coloured = np.abs(tint - cv2.blur(tint, (61, 61))) > 14
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(
        ((darkness > 0.3) | coloured).astype(np.uint8))
    small = boxes[:, 2:4].max(axis=1) < NOTE * max(darkness.shape)
    lit = cv2.blur(green, (61, 61)) > 0.6 * np.percentile(green[::9, ::9], 80)
    return grown(small[labels] & lit, 13)


def label(image: Bytes, lines: list[list[int]], regions: list[list[int]],
          complete: bool, printed: bool) -> tuple[Bytes, Bytes]:
    """Return the truth, and where it is known.

    Type is even, so what is much paler between its lines is show-through.
    """
    darkness = darkness_of(image)
    strength = line_strength(darkness, lines)
    in_line = strength > 0
    # A hairline is measured against itself rather than against the stems.
    peak = np.clip(cv2.dilate(darkness, square(5)), 0.7 * strength, strength)
    ink = with_seeds(in_line & (darkness > 0.5 * peak),
                     darkness > 0.75 * strength)
    # The rim of a stroke is left to the pages that have a full truth.
    near = cv2.dilate(strength, square(41))
    least = np.where(grown(ink, 7), 0.2, 0.58 if printed else 0.35)
    known = ink | (darkness < least * near)
    # A pale line between two strokes may be a hairline, and a lighter one
    # inside a letter is its counter.
    known &= ink | ~(grown(ridges(darkness, 0.04 * near), 2) & grown(ink, 7))
    counters = ink & ridges(1 - darkness, 0.2 * near)
    ink, known = ink & ~counters, known & ~(grown(counters, 3) & ~counters & (
        darkness < 0.7 * strength))
    if complete:
        outlined = in_line.astype(np.uint8)
        for outline in regions:
            cv2.fillPoly(
                outlined, [np.array(outline, np.int32).reshape(-1, 2)], 1)
        far = ~grown(outlined > 0, 2 * int(FAR * max(darkness.shape)) + 1)
        known |= far & ~possible_notes(darkness, image)
    return as_truth(ink), as_truth(known)


def read_scans(corpus: Path) -> list[Page]:
    """Read the odd-numbered scans; the even ones are kept for measuring."""
    pages = []
    for path in sorted((corpus / "scans").glob("*/*[13579].json")):
        notes = json.loads(path.read_text())
        if notes["lines"]:
            image = np.array(
                Image.open(path.with_suffix(".jpg")).convert("RGB"))
            pages.append(take_apart(image, *label(
                image, [line["outline"] for line in notes["lines"]],
                notes["regions"], notes["complete"],
                path.parent.name == "print")))
    if not pages:
        raise SystemExit(f"{corpus} has no outlined pages in scans/")
    return pages


def read_part(random: Random, scan: Path) -> Page:
    """Read the part of a collection's scan that lies around one of its lines."""
    lines = read_lines(scan)
    image = np.array(Image.open(scan).convert("RGB"))
    middle = pick(random, list(pick(random, lines).points))
    left, top = corner = np.clip(
        middle - PART // 2, 0, np.maximum(np.array(image.shape[1::-1]) - PART, 0))
    image = image[top:top + PART, left:left + PART].copy()
    outlines = [(line.points - corner).ravel().tolist() for line in lines]
    return take_apart(image, *label(image, outlines, [], False, False))
