"""What time, storage and cameras do to a sheet."""

from dataclasses import dataclass

import cv2
import numpy as np

from arrays import Bytes, Floats, Random, log_uniform

SIDE = 384
SHAPE = (SIDE, SIDE)
ROWS, COLUMNS = np.indices(SHAPE, dtype=np.float32)
GRAIN = np.random.default_rng(0).standard_normal((1024, 1024), np.float32)
LUMA = np.array([0.299, 0.587, 0.114], np.float32)

# The share of red, green and blue light that each colourant takes.
BLACK = (1.0, 1.0, 1.0)
SEPIA = (0.85, 1.0, 1.1)
RUST = (0.6, 1.0, 1.5)
RED = (0.25, 1.0, 1.0)
BLUE = (1.0, 0.85, 0.4)
VIOLET = (0.75, 1.0, 0.45)
GREEN = (1.0, 0.6, 0.9)
YELLOW = (0.05, 0.15, 1.0)
Hue = tuple[float, float, float]


@dataclass
class Sheet:
    """A small page in the making."""

    light: Floats  # red, green and blue planes, from 0 to 255
    truth: Bytes  # 255 is ink
    contrast: float  # of the writing on the page that the sheet is part of

    def dye(self, amount: Floats, hue: Floats) -> None:
        """Take light away; an amount of 1 leaves none of the grey."""
        for plane, share in zip(self.light, hue):
            plane *= np.maximum(1 - amount * share, 0.03)


def pick_hue(random: Random, *hues: Hue) -> Floats:
    """Vary one of the hues, and scale it to take all of the grey."""
    hue = np.array(hues[random.integers(len(hues))])
    hue *= random.uniform(0.92, 1.08, 3)
    return np.asarray(hue / (hue @ LUMA), np.float32)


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


def across(random: Random, angle: float) -> Floats:
    """Return each pixel's distance from a slightly wavy line."""
    y, x = random.uniform(0, SIDE, 2)
    distance = (ROWS - y) * np.cos(angle) + (COLUMNS - x) * np.sin(angle)
    return np.asarray(distance + random.uniform(0, 2) * cloud(random, 150))


def upright(random: Random) -> float:
    """Return an angle close to one of the sheet's sides."""
    return float(random.integers(4) * np.pi / 2 + random.normal(0, 0.04))


def fade(random: Random, sheet: Sheet) -> None:
    """Fade the writing in patches."""
    kept = np.clip(0.8 + 0.4 * cloud(random, log_uniform(random, 40, 300)),
                   random.uniform(0.25, 0.6), 1)
    for plane in sheet.light:
        small = cv2.resize(plane, (48, 48), interpolation=cv2.INTER_AREA)
        small = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((5, 5)))
        paper = cv2.resize(blur(small, 1), SHAPE)
        plane[:] = paper + (plane - paper) * kept


def stain(random: Random, sheet: Sheet) -> None:
    """Add a water stain with its tide line."""
    field = ragged(random, log_uniform(random, 50, 300)) - random.uniform(0, 1)
    inside = np.clip(field * log_uniform(random, 1, 40), 0, 1)
    tide = random.uniform(0, 0.6) * np.clip(1 - 5 * field, 0, 1)
    sheet.dye(inside * (1 + tide) * random.uniform(0.1, 0.5),
              pick_hue(random, RUST, RUST, SEPIA, BLACK))


def fox(random: Random, sheet: Sheet) -> None:
    """Add the soft spots of foxing and mould."""
    field = ragged(random, log_uniform(random, 8, 45))
    spots = np.clip((field - random.uniform(1, 2.2)) * 1.5, 0, 1)
    sheet.dye(spots * (sheet.contrast * random.uniform(0.3, 0.9)),
              pick_hue(random, RUST, RUST, SEPIA, BLACK))


def roughen(random: Random, sheet: Sheet) -> None:
    """Add the grain of coarse paper or the fibres of papyrus and palm leaf."""
    size = log_uniform(random, 1.5, 6)
    if random.random() < 0.5:
        texture = cloud(random, size) + 0.6 * cloud(random, 4 * size)
    else:
        texture = (cloud(random, size, log_uniform(random, 6, 40))
                   + random.uniform(0, 0.8) * cloud(random, size, 15).T
                   + 0.6 * cloud(random, 4 * size, 4))
    sheet.dye(texture * (sheet.contrast * random.uniform(0.03, 0.15)),
              pick_hue(random, SEPIA, BLACK))


def rule(random: Random, sheet: Sheet) -> None:
    """Add the pale lines of ruled or squared paper."""
    pitch, width = log_uniform(random, 16, 90), log_uniform(random, 0.9, 2.6)
    angle = float(random.normal(0, 0.04))
    lines = np.zeros(SHAPE, np.float32)
    for turn in range(random.integers(1, 3)):
        phase = across(random, angle + turn * np.pi / 2) / pitch
        distance = np.abs(phase - np.rint(phase)) * pitch
        lines = np.maximum(lines, np.clip(width - distance, 0, 1))
    hue = pick_hue(random, BLUE, BLUE, BLACK, RED, GREEN, VIOLET)
    sheet.dye(lines * (sheet.contrast * random.uniform(0.12, 0.55)), hue)


def crease(random: Random, sheet: Sheet) -> None:
    """Add a fold: a dark line with a shadow on one side."""
    distance = across(random, upright(random)) + cloud(random, 20)
    line = np.clip(1 - np.abs(distance) / random.uniform(1.5, 7), 0, 1)
    line *= np.clip(0.7 + 0.3 * cloud(random, 30), 0, 1)
    shadow = (distance > 0) / (1 + np.abs(distance) / 15)
    sheet.dye(line * (sheet.contrast * random.uniform(0.2, 0.8))
              + shadow * random.uniform(0, 0.3), pick_hue(random, SEPIA))


def highlight(random: Random, sheet: Sheet) -> None:
    """Add a band of highlighter or yellowed tape."""
    distance = np.abs(across(random, float(random.normal(0, 0.05))))
    band = np.clip((random.uniform(10, 45) - distance) / 2, 0, 1)
    hue = pick_hue(random, RED, YELLOW, GREEN, RUST, (0.05, 1.0, 0.5))
    sheet.dye(band * random.uniform(0.2, 0.6), hue / hue.max())


def replace(sheet: Sheet, cover: Floats, colour: Floats, tone: Floats) -> None:
    """Put something that is not the sheet where cover is 1."""
    for plane, level in zip(sheet.light, colour):
        plane += (level * tone - plane) * cover
    sheet.truth[cover > 0.5] = 0


def bind(random: Random, sheet: Sheet) -> None:
    """End the sheet at the edges of other leaves, a binding or a desk."""
    angle = upright(random)
    distance = across(random, angle)
    distance += random.uniform(60, 250) - distance.max()
    distance += log_uniform(random, 0.2, 6) * ragged(random, 40)
    # Bands run along the edge: the leaves' edges first, the surround last.
    profile = np.full(1024, log_uniform(random, 0.03, 0.5), np.float32)
    if random.random() < 0.2:
        profile[:] = random.uniform(0.8, 1.2)
    start = 0
    for _ in range(random.integers(0, 9)):
        width = int(log_uniform(random, 2, 40))
        profile[start:start + width] = random.uniform(0.1, 1)
        start += width
    profile = blur(profile, random.uniform(0.6, 2.5)).ravel()
    tone = profile[np.clip(distance, 0, 1023).astype(np.intp)]
    tone *= 1 + log_uniform(random, 0.02, 0.2) * cloud(
        random, log_uniform(random, 2, 20))
    colour = sheet.light[:, ::8, ::8].mean(axis=(1, 2))
    colour *= random.uniform(0.85, 1.15, 3)
    cover = np.clip(distance / log_uniform(random, 1, 12), 0, 1)
    replace(sheet, cover, colour, tone)


def tear(random: Random, sheet: Sheet) -> None:
    """Darken the sheet and tear holes in it, through which a mount shows."""
    sheet.light *= random.uniform(0.5, 0.95)
    field = ragged(random, log_uniform(random, 40, 250))
    cover = np.clip((field - random.uniform(0, 1.3)) * 30, 0, 1)
    shadow = np.roll(1 - blur(cover, 2), random.integers(-3, 4, 2), (0, 1))
    colour = random.uniform(190, 250) * random.uniform(0.96, 1.04, 3)
    replace(sheet, cover, colour.astype(np.float32),
            1 - random.uniform(0, 0.5) * shadow)


def shade(random: Random, sheet: Sheet) -> None:
    """Add a camera's uneven light, or the shadow of a hand or a gutter."""
    distance = across(random, random.uniform(0, 2 * np.pi))
    distance /= log_uniform(random, 5, 200)
    if random.random() < 0.3:
        shadow = 1 / (1 + np.abs(distance))
    else:
        shadow = 0.5 + 0.5 * distance / (1 + np.abs(distance))
    sheet.light *= 1 - random.uniform(0.2, 0.8) * shadow


def photograph(random: Random, sheet: Sheet) -> Bytes:
    """Return the sheet as a camera and its file keep it, channels last."""
    light = sheet.light
    if random.random() < 0.25:  # washed out by flare or a poor copy
        kept = log_uniform(random, 0.2, 0.9)
        light = light * kept + (1 - kept) * random.uniform(130, 240)
        sheet.contrast *= kept
    gain = random.uniform(0.65, 1.12) * random.uniform(0.94, 1.06, 3)
    if random.random() < 0.25:  # yellowed paper or a warm lamp
        gain *= 1 - random.uniform(0, 0.7) * np.array([0, 0.25, 1])
    picture = cv2.merge([plane * g for plane, g in zip(light, gain)])
    focus = random.random()
    if focus < 0.2:
        picture = blur(picture, random.uniform(0.5, 1.3))
    elif focus < 0.3:
        picture += random.uniform(0.3, 1.2) * (picture - blur(picture, 1.2))
    if random.random() < 0.5:
        noise = grain(random) * (sheet.contrast * log_uniform(random, 2, 20))
        picture += cv2.merge([noise] * 3)
    image = np.clip(picture, 0, 255, out=picture).astype(np.uint8)
    curve = 255 * np.linspace(0, 1, 256) ** log_uniform(random, 0.75, 1.35)
    image = cv2.LUT(image, np.rint(curve).astype(np.uint8))
    if random.random() < 0.3:
        quality = [cv2.IMWRITE_JPEG_QUALITY, int(random.integers(25, 90))]
        packed = cv2.imencode(".jpg", image[..., ::-1], quality)[1]
        image = cv2.cvtColor(
            cv2.imdecode(packed, cv2.IMREAD_COLOR), cv2.COLOR_BGR2RGB)
    return np.asarray(image)


# Each kind of damage, in order, with the share of sheets that it strikes.
DAMAGE = (
    (fade, 0.2), (roughen, 0.22), (rule, 0.13), (stain, 0.22), (fox, 0.15),
    (crease, 0.08), (highlight, 0.04), (tear, 0.07), (bind, 0.14),
    (shade, 0.18),
)
