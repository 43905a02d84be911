"""Printed areas: solids with reversed text, tints, pictures and stamps."""

import cv2
import numpy as np

from arrays import Floats, Random, log_uniform, pick
from canvas import BLACK, BLUE, COLOURS, COLUMNS, GREEN, RED, ROWS, SEPIA
from canvas import SHAPE, SIDE, VIOLET, Canvas, across, blur, cloud, ink_of
from canvas import pick_colour, pick_hue, ragged, upright


def box(random: Random) -> Floats:
    """Return the cover of a box, a band or a disc, which may overflow."""
    angle = random.normal(0, 0.02)
    down, right = (np.abs(across(random, angle + turn, 0.3))
                   - log_uniform(random, 30, 600) for turn in (0, np.pi / 2))
    outside = np.maximum(down, right)
    if random.random() < 0.15:
        y, x = random.uniform(0, SIDE, 2)
        outside = np.hypot(ROWS - y, COLUMNS - x) - random.uniform(25, 200)
    elif random.random() < 0.1:
        outside = 30 * (random.uniform(-0.5, 1) - ragged(random, 200))
    return np.asarray(np.clip(0.5 - outside, 0, 1), np.float32)


def screen(random: Random, tone: Floats) -> Floats:
    """Return the dots with which a halftone screen prints the tones."""
    step = 2 * np.pi / log_uniform(random, 2.6, 8)
    angle = pick(random, (np.pi / 4, np.pi / 4, random.uniform(0, np.pi / 2)))
    cos, sin = step * np.cos(angle), step * np.sin(angle)
    spot = (np.cos(ROWS * cos + COLUMNS * sin)
            + np.cos(ROWS * sin - COLUMNS * cos)) / 4 + 0.5
    return np.asarray(np.clip(0.5 + 4 * (1.2 * tone - 0.1 - spot), 0, 1))


def clear(canvas: Canvas, area: Floats) -> None:
    """Put bare paper where area is 1."""
    canvas.paint(area, canvas.paper)
    canvas.cover(area > 0.5)


def print_dark(random: Random, canvas: Canvas, cover: Floats) -> float:
    """Print in black or a deep colour, and return how dark that is."""
    mottle = 1 + log_uniform(random, 0.002, 0.08) * (
        cloud(random, log_uniform(random, 1.5, 8)) + cloud(random, 80) / 2)
    strength = np.clip(canvas.contrast * random.uniform(0.9, 1.15), 0.66, 0.95)
    hue = pick_hue(random, BLACK, BLACK, SEPIA)
    if random.random() < 0.35:
        strength = random.uniform(0.56, 0.82)
        hue = pick_hue(random, BLUE, BLUE, RED, GREEN, VIOLET)
    canvas.dye(blur(cover, canvas.focus) * mottle * strength, hue)
    return float(strength)


def solid(random: Random, canvas: Canvas, text: Floats) -> None:
    """Print a solid area, most often with the text reversed out of it."""
    area, lettered = box(random), random.random() < 0.5
    clear(canvas, np.clip(blur(area, 3) * 9, 0, 1))
    cover = area * (1 - text) if lettered else area
    print_dark(random, canvas, cover)
    canvas.mark(cover > 0.5)
    canvas.enclosed = random.random() < (0.75 if lettered else 1)


def picture(random: Random, canvas: Canvas) -> None:
    """Print a photograph, whose dark parts are ink."""
    tone = random.uniform(0.55, 1) + random.uniform(0.02, 0.2) * ragged(
        random, log_uniform(random, 60, 400))
    for _ in range(random.integers(0, 14)):
        corners = (random.uniform(0, SIDE, 2) + random.normal(0, log_uniform(
            random, 6, 150), (random.integers(3, 6), 2))).astype(np.int32)
        if random.random() < 0.35:
            cv2.polylines(tone, [corners], False, random.random(),
                          int(random.integers(2, 9)))
        else:
            cv2.fillPoly(tone, [corners], random.random() ** 0.7)
    tone = np.clip(blur(tone, log_uniform(random, 0.4, 2.5)), 0, 1)
    area = np.maximum(box(random), box(random))
    clear(canvas, area)
    tone *= print_dark(random, canvas, area * (
        screen(random, tone) if random.random() < 0.4 else tone))
    inside = area > 0.5
    canvas.mark(inside & (tone > 0.45))
    canvas.weight[inside & (tone > 0.2) & (tone < 0.52)] = 0.1
    canvas.enclosed = random.random() < 0.85


def rules(random: Random, canvas: Canvas) -> None:
    """Rule the thin lines of a table or a form, which scan as grey."""
    angle = random.normal(0, 0.015) * random.integers(2)
    width = log_uniform(random, 0.8, 2.6)
    cover = np.zeros(SHAPE, np.float32)
    for turn in (0, np.pi / 2)[:random.integers(1, 3)]:
        pitch = log_uniform(random, 40, 400)
        phase = across(random, angle + turn, 0.2) / pitch
        distance = np.abs(phase - np.rint(phase)) * pitch
        cover = np.maximum(cover, np.clip(0.5 + width / 2 - distance, 0, 1))
    pressure = np.clip(1 + random.uniform(0, 0.3) * cloud(random, 60), 0.4, 1.1)
    canvas.dye(blur(cover, canvas.focus + random.uniform(0, 0.8) ** 2)
               * pressure * random.uniform(0.28, 0.9),
               pick_hue(random, BLACK, BLACK, BLACK, SEPIA))
    canvas.mark(ink_of(cover))


def border(random: Random, canvas: Canvas) -> None:
    """Print the heavy or double rule around a register, on bare paper."""
    angle = upright(random)
    distance = across(random, angle, 0.5)
    width = log_uniform(random, 3, 36)
    if random.random() < 0.7:
        clear(canvas, (distance > -random.uniform(0, 60)).astype(np.float32))
    cover = np.clip(0.5 + width / 2 - np.abs(distance), 0, 1)
    if random.random() < 0.5:
        gap, thin = random.uniform(3, 14), random.uniform(1, 3)
        cover += np.clip(0.5 + thin - np.abs(
            distance + width / 2 + gap + thin), 0, 1)
    print_dark(random, canvas, blur(cover, random.uniform(0.3, 1.8)))
    canvas.mark(cover > 0.5)
    canvas.faded *= 1 - cover.clip(0, 1)
    canvas.enclosed = True


def redact(random: Random, canvas: Canvas) -> None:
    """Strike writing out with felt pen, ink or tape, which it shows through."""
    angle = random.normal(0, 0.02) + (random.random() < 0.1) * np.pi / 2
    height = np.clip(canvas.width * random.uniform(6, 30), 12, 150)
    outside = np.full(SHAPE, SIDE, np.float32)
    for _ in range(random.integers(1, 5)):
        down = np.abs(across(random, angle, 2)) - height / 2
        right = np.abs(across(random, angle + np.pi / 2, 3)) - log_uniform(
            random, 1.2 * height, 700)
        outside = np.minimum(outside, np.maximum(down, right))
    cover = np.clip(0.5 - outside, 0, 1)
    passed = random.uniform(0.05, 0.34) * np.clip(
        1 + random.uniform(0, 0.15) * cloud(random, 4, 20), 0.6, 1.25)
    canvas.dye(blur(cover, canvas.focus + random.uniform(0, 1)) * (1 - passed),
               pick_hue(random, BLACK, BLACK, BLACK, BLACK, SEPIA, BLUE))
    canvas.mark(cover > 0.5)
    canvas.weight[cover > 0.5] = 1.5
    canvas.faded *= 1 - cover
    canvas.enclosed = True


def tint(random: Random, canvas: Canvas) -> None:
    """Shade a panel or the rows of a table, under the writing."""
    area = box(random)
    if random.random() < 0.4:
        rows = across(random, random.normal(0, 0.02), 0.3)
        area = np.clip(0.5 + 15 * np.sin(rows / random.uniform(8, 40)), 0, 1)
    tone = area * random.uniform(0.2, 0.62)
    if random.random() < 0.5:
        tone = screen(random, np.minimum(tone, 0.42)) * area
    hue = (pick_hue(random, BLACK) if random.random() < 0.6
           else pick_colour(random, *COLOURS))
    canvas.dye(blur(tone, canvas.focus + 0.2) * canvas.contrast, hue)
    canvas.enclosed = random.random() < 0.8


def stamp(random: Random, canvas: Canvas, text: Floats) -> None:
    """Press an owner's stamp, round or square and unevenly inked."""
    y, x = random.uniform(0, SIDE, 2)
    outside = np.hypot(ROWS - y, (COLUMNS - x) * random.uniform(0.6, 1))
    if random.random() < 0.5:
        angle = upright(random) + random.normal(0, 0.2)
        outside = np.maximum(np.abs(across(random, angle, 0.3)), 0.6 * np.abs(
            across(random, angle + np.pi / 2, 0.3)))
    outside = outside - random.uniform(50, 140)
    frame = np.clip(random.uniform(1.3, 4) - np.abs(outside), 0, 1)
    cover = np.maximum(text * (outside < -8), frame).astype(np.float32)
    pressure = np.clip(
        0.8 + random.uniform(0, 0.25) * cloud(random, random.uniform(1, 4))
        + random.uniform(0, 0.2) * cloud(random, 90), 0.25, 1)
    canvas.dye(
        blur(cover * pressure, canvas.focus) * random.uniform(0.3, 0.9),
        pick_colour(random, VIOLET, VIOLET, RED, BLUE, GREEN, BLACK))
    canvas.mark(ink_of(cover))


def region(random: Random) -> Floats:
    """Return 1 on one side of a line, in a box, or in patches."""
    choice = random.random()
    if choice < 0.45:
        inside = across(random, upright(random)) > 0
    elif choice < 0.7:
        inside = box(random) > 0.5
    else:
        inside = cloud(random, random.uniform(40, 130), 3) > random.random()
    return np.asarray(inside.reshape(SHAPE), np.float32)
