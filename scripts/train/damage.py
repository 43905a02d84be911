"""What time, storage and cameras do to a page."""

import cv2
import numpy as np

from arrays import Bytes, Floats, Random, log_uniform, pick
from artwork import region
from canvas import BLACK, BLUE, CYAN, GREEN, LUMA, ORANGE, PINK, RUST, SEPIA
from canvas import SHAPE, SIDE, YELLOW, Canvas, across, blur, cloud, grain
from canvas import pick_colour, pick_hue, paper_under, ragged, upright


def fade(random: Random, canvas: Canvas) -> None:
    """Fade the writing in patches."""
    kept = np.clip(0.8 + 0.4 * cloud(random, log_uniform(random, 40, 300)),
                   random.uniform(0.2, 0.6), 1)
    for plane in canvas.light:
        small = cv2.resize(plane, (48, 48), interpolation=cv2.INTER_AREA)
        small = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((5, 5)))
        paper = cv2.resize(blur(small, 1), SHAPE)
        plane[:] = paper + (plane - paper) * kept


def wash_out(random: Random, canvas: Canvas, palest: float,
             softest: float) -> float:
    """Make all the writing pale and soft, or a part, as on a carbon copy.

    It keeps at least palest of its darkness, and softest is in stroke widths.
    Returns the blur, as a σ in pixels.
    """
    softness = max(min(random.uniform(0, softest) * canvas.width, 5), 0.3)
    kept = log_uniform(random, palest, 0.8) * np.clip(
        1 + random.uniform(0, 0.3) * cloud(random, 12 * canvas.width), 0.3, 1.5)
    canvas.faded[:] = (1 if random.random() < 0.5
                       else blur(region(random), random.uniform(1, 6)))
    noise = grain(random) * random.uniform(0.2, 1.2)
    for plane in canvas.light:
        paper = paper_under(plane, 7.2 * canvas.width)
        marks = blur(paper - plane, softness) * kept
        plane += canvas.faded * (paper - marks + noise - plane)
    return softness


def stain(random: Random, canvas: Canvas) -> None:
    """Add a water stain with its tide line."""
    field = ragged(random, log_uniform(random, 50, 300)) - random.uniform(0, 1)
    inside = np.clip(field * log_uniform(random, 1, 40), 0, 1)
    tide = random.uniform(0, 0.6) * np.clip(1 - 5 * field, 0, 1)
    canvas.dye(inside * (1 + tide) * random.uniform(0.1, 0.5),
               pick_hue(random, RUST, RUST, SEPIA, BLACK))


def fox(random: Random, canvas: Canvas) -> None:
    """Add the soft spots of foxing and mould."""
    field = ragged(random, log_uniform(random, 8, 45))
    spots = np.clip((field - random.uniform(1, 2.2)) * 1.5, 0, 1)
    canvas.dye(spots * (canvas.contrast * random.uniform(0.3, 0.9)),
               pick_hue(random, RUST, RUST, SEPIA, BLACK))


def roughen(random: Random, canvas: Canvas) -> None:
    """Add coarse grain, laid lines, or fibres as of papyrus and palm leaf."""
    size = log_uniform(random, 1.5, 6)
    choice = random.random()
    if choice < 0.4:
        texture = cloud(random, size) + 0.6 * cloud(random, 4 * size)
    elif choice < 0.6:
        wires = np.sin(across(random, upright(random)) / (0.4 + size))
        texture = (wires * (1.2 + 0.6 * cloud(random, 2 * size, 3))
                   + random.uniform(0.3, 1) * cloud(random, size))
    else:
        texture = (cloud(random, size, log_uniform(random, 6, 40))
                   + random.uniform(0, 0.8) * cloud(random, size, 15).T
                   + 0.6 * cloud(random, 4 * size, 4))
    canvas.dye(texture * (canvas.contrast * random.uniform(0.03, 0.15)),
               pick_hue(random, SEPIA, BLACK))


def soil(random: Random, canvas: Canvas) -> None:
    """Add patches of grime, or of a photocopier's toner."""
    patches = np.clip(ragged(random, log_uniform(random, 60, 400)), 0, 1.5)
    size = log_uniform(random, 1.3, 4)
    speckle = cloud(random, size, random.uniform(1, 3)) + cloud(
        random, 3 * size) / 2
    grime = patches * np.clip(speckle + random.uniform(-0.8, 1), 0, 2)
    canvas.dye(
        blur(grime, 0.6) * (canvas.contrast * random.uniform(0.08, 0.3)),
        pick_hue(random, BLACK, SEPIA))


def rule(random: Random, canvas: Canvas) -> None:
    """Add a stationer's pale blue lines or grid, which are not ink."""
    pitch, width = log_uniform(random, 16, 110), log_uniform(random, 0.9, 2.2)
    angle = float(random.normal(0, 0.03))
    lines = np.zeros(SHAPE, np.float32)
    for turn in range(random.integers(1, 3)):
        phase = across(random, angle + turn * np.pi / 2, 0.5) / pitch
        distance = np.abs(phase - np.rint(phase)) * pitch
        lines = np.maximum(lines, np.clip(width - distance, 0, 1))
    canvas.dye(blur(lines, canvas.focus) * canvas.contrast * random.uniform(
        0.12, 0.5), pick_colour(random, CYAN, CYAN, CYAN, BLUE, GREEN))
    canvas.weight[(lines > 0.2) & ~canvas.truth] *= 2


def crease(random: Random, canvas: Canvas) -> None:
    """Add a fold: a dark line with a shadow on one side."""
    distance = across(random, upright(random)) + cloud(random, 20)
    line = np.clip(1 - np.abs(distance) / random.uniform(1.5, 7), 0, 1)
    line *= np.clip(0.7 + 0.3 * cloud(random, 30), 0, 1)
    shadow = (distance > 0) / (1 + np.abs(distance) / 15)
    canvas.dye(line * (canvas.contrast * random.uniform(0.2, 0.8))
               + shadow * random.uniform(0, 0.3), pick_hue(random, SEPIA))


def highlight(random: Random, canvas: Canvas) -> None:
    """Add a band of highlighter or yellowed tape."""
    distance = np.abs(across(random, float(random.normal(0, 0.05))))
    band = np.clip((random.uniform(12, 45) - distance) / 2, 0, 1)
    canvas.dye(band * random.uniform(0.2, 0.7),
               pick_colour(random, YELLOW, YELLOW, GREEN, RUST, PINK, ORANGE))


def replace(canvas: Canvas, cover: Floats, colour: Floats,
            tone: Floats) -> None:
    """Put something that is not the leaf where cover is 1."""
    canvas.paint(cover, colour, tone)
    canvas.cover(cover > 0.5)


def bind(random: Random, canvas: Canvas) -> None:
    """End the leaf at the edges of other leaves, a binding or a desk."""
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
    colour = canvas.paper * random.uniform(0.85, 1.15, 3).astype(np.float32)
    cover = np.clip(distance / log_uniform(random, 1, 12), 0, 1)
    replace(canvas, cover, colour, tone)
    canvas.enclosed, canvas.surrounded = False, True


def tear(random: Random, canvas: Canvas) -> None:
    """Darken the leaf and tear holes in it, through which a mount shows."""
    canvas.dye(np.full(SHAPE, random.uniform(0.05, 0.5), np.float32),
               pick_hue(random, RUST, SEPIA))
    field = ragged(random, log_uniform(random, 40, 250))
    cover = np.clip((field - random.uniform(0, 1.3)) * 30, 0, 1)
    shadow = np.roll(1 - blur(cover, 2), random.integers(-3, 4, 2), (0, 1))
    colour = random.uniform(190, 250) * random.uniform(0.96, 1.04, 3)
    replace(canvas, cover, colour.astype(np.float32),
            1 - random.uniform(0, 0.5) * shadow)


def shade(random: Random, canvas: Canvas) -> None:
    """Add a camera's uneven light, or the shadow of a hand or a gutter."""
    distance = across(random, random.uniform(0, 2 * np.pi))
    distance /= log_uniform(random, 5, 200)
    if random.random() < 0.3:
        shadow = 1 / (1 + np.abs(distance))
        canvas.enclosed |= random.random() < 0.5
    else:
        shadow = 0.5 + 0.5 * distance / (1 + np.abs(distance))
    canvas.light *= 1 - random.uniform(0.2, 0.85) * shadow


def exposure(random: Random, canvas: Canvas) -> Floats:
    """Return the light with channels last, and the paper's as a last row."""
    light = np.concatenate([canvas.light, np.broadcast_to(
        canvas.paper.reshape(3, 1, 1), (3, 8, SIDE))], axis=1)
    if random.random() < 0.15:  # washed out by flare or a poor copy
        kept = log_uniform(random, 0.35, 0.9)
        light = light * kept + (1 - kept) * random.uniform(130, 240)
        canvas.contrast *= kept
    gain = random.triangular(0.55, 1.05, 1.2) * random.uniform(0.96, 1.04, 3)
    if random.random() < 0.25:  # yellowed paper or a warm lamp
        gain *= 1 - random.uniform(0, 0.8) * np.array([0, 0.28, 1])
    picture = cv2.merge([plane * g for plane, g in zip(light, gain)])
    if random.random() < 0.08:  # underexposed, with the ink crushed to black
        picture -= random.uniform(0.1, 0.4) * float(picture[-1].mean())
    elif random.random() < 0.08:  # overexposed, with the paper burnt out
        lift = 255 * random.uniform(0.9, 1.15) - float(picture[-1].mean())
        picture += np.float32(lift * random.uniform(0.7, 1))
    if random.random() < 0.2:  # as a telephone's camera saturates colours
        gray = cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY)[..., None]
        picture += random.uniform(0.2, 0.8) * (picture - gray)
    return np.asarray(picture)


def photograph(random: Random, canvas: Canvas) -> tuple[Bytes, int]:
    """Return the scan with channels last, and the grey of its paper."""
    picture, focus = exposure(random, canvas), random.random()
    if focus < 0.25:
        picture = blur(picture, random.uniform(0.5, 0.8 + canvas.width / 8))
    if 0.2 < focus < 0.4:
        picture += random.uniform(0.3, 1.2) * (picture - blur(picture, 1.2))
    if random.random() < 0.5:
        most = pick(random, (12, 12, 12, 30))
        noise = grain(random) * canvas.contrast * log_uniform(random, 1, most)
        picture[:SIDE] += cv2.merge([noise] * 3)
    image = np.clip(picture, 0, 255, out=picture).astype(np.uint8)
    curve = 255 * np.linspace(0, 1, 256) ** log_uniform(random, 0.8, 1.35)
    image = cv2.LUT(image, np.rint(curve).astype(np.uint8))
    image, paper = image[:SIDE], int(image[-1, 0] @ LUMA)
    if random.random() < 0.45:
        quality = [cv2.IMWRITE_JPEG_QUALITY, int(random.integers(35, 93))]
        packed = cv2.imencode(".jpg", image[..., ::-1], quality)[1]
        image = cv2.cvtColor(
            cv2.imdecode(packed, cv2.IMREAD_COLOR), cv2.COLOR_BGR2RGB)
    return np.asarray(image), paper


# Each kind of damage, in order, with the share of samples that it strikes.
DAMAGE = (
    (fade, 0.22), (roughen, 0.24), (soil, 0.06), (rule, 0.16), (stain, 0.18),
    (fox, 0.12), (crease, 0.11), (highlight, 0.03), (tear, 0.05),
    (bind, 0.11), (shade, 0.16),
)
