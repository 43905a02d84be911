"""The raw material of training sheets: real pages, and ink set from fonts."""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from arrays import Bytes, Random, as_truth, log_uniform


def span(first: int, last: int) -> str:
    """Return the characters from first to last."""
    return "".join(map(chr, range(first, last + 1)))


LATIN = "eeeettaaooiinnsshrdlcumwfgypbvk" * 3 + "ABCDEGHMPRSTW0123456789.,.,;-"
GREEK = span(0x3B1, 0x3C9) + span(0x391, 0x3A1)
ARABIC = span(0x627, 0x63A) + span(0x641, 0x64A) * 2
FONTS = {
    "dkg.ttf": LATIN,
    "Breip.ttf": LATIN,
    "Blankenburg_UNZ1A.ttf": LATIN,
    "Gamaliel.ttf": LATIN,
    "DancingScript-Regular.otf": LATIN,
    "Joscelyn-Regular.otf": LATIN,
    "Kristi.ttf": LATIN,
    "KaushanScript-Regular.otf": LATIN,
    "Ecolier-court.ttf": LATIN,
    "OldStandard-Regular.ttf": LATIN,
    "OldStandard-Italic.ttf": LATIN,
    "OldStandard-Bold.ttf": LATIN.upper() + span(0x430, 0x44F),
    "NotoSans-Regular.ttf": LATIN,
    "NotoSans-Bold.ttf": LATIN,
    "NotoSerif-Regular.ttf": LATIN,
    "GFSGazis.otf": GREEK,
    "GFSPolyglot.otf": GREEK,
    "Amiri-Regular.ttf": ARABIC,
    "Amiri-Bold.ttf": ARABIC,
    "NotoNastaliqUrdu-Regular.ttf": ARABIC,
    "NotoNastaliqUrdu-Bold.ttf": ARABIC,
    "NotoSerifHebrew-Bold.ttf": span(0x5D0, 0x5EA),
    "Lohit-Devanagari.ttf": span(0x915, 0x939),
    "NotoSerifBalinese-Regular.ttf": span(0x1B13, 0x1B33),
    "NotoSerifKhmer-Regular.ttf": span(0x1780, 0x17A2),
    "kouzan-mouhitsu.ttf": span(0x3042, 0x3093) + "山川日月書道国年時事",
    "NotoMusic-Regular.ttf": span(0x1D15D, 0x1D163) + "\U0001D11E♭♯",
}
LEAVES_A_FONT = 3
LEAF = 1024


@dataclass
class Ink:
    """Writing lifted off its paper."""

    density: Bytes  # 128 is this writing's usual darkness
    truth: Bytes  # 255 is ink
    width: float  # of a stroke, in pixels


@dataclass
class Page:
    """A real page, whole and taken apart."""

    image: Bytes  # red, green and blue, with channels last
    paper: Bytes  # the same with the writing painted out
    ink: Ink
    contrast: float


def stroke_width(truth: Bytes) -> float:
    """Return twice the ink's area over the length of its outline."""
    steps = (np.count_nonzero(truth[1:] != truth[:-1])
             + np.count_nonzero(truth[:, 1:] != truth[:, :-1]))
    return 8 / np.pi * np.count_nonzero(truth) / max(steps, 1)


def paint_out(image: Bytes, covered: Bytes) -> Bytes:
    """Fill the covered pixels from the paper around them."""
    def coarse(picture: Bytes) -> Bytes:
        small = cv2.resize(
            picture, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)
        return np.asarray(small)

    known = (coarse(covered) == 0).astype(np.float32)[..., None]
    small = coarse(image) * known
    total, weight = np.zeros_like(small), np.full_like(known, 1e-12)
    for sigma, trust in ((1, 1.0), (3, 1e-2), (12, 1e-4)):
        total += trust * cv2.GaussianBlur(small, (0, 0), sigma)
        weight += trust * cv2.GaussianBlur(known, (0, 0), sigma)[..., None]
    fill = cv2.resize((total / weight).astype(np.uint8), covered.shape[::-1])
    return np.asarray(cv2.copyTo(fill, covered, image.copy()))


def read_page(path: Path) -> Page:
    """Read SET/pages/NAME.png with its SET/truth/NAME.png."""
    image = np.array(Image.open(path).convert("RGB"))
    drawn = Image.open(path.parent.parent / "truth" / path.name).convert("L")
    truth = as_truth(np.array(drawn) < 128)
    covered = cv2.dilate(truth, np.ones((7, 7), np.uint8))
    paper = paint_out(image, covered)
    gray, tone = (cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY).astype(np.float32)
                  for picture in (image, paper))
    darkness = 1 - (gray + 1) / (tone + 1)
    contrast = float(np.percentile(darkness[truth > 0], 75))
    density = np.clip(darkness * (128 / contrast), 0, 255).astype(np.uint8)
    return Page(
        image, paper, Ink(density, truth, stroke_width(truth)), contrast)


def read_set(corpus: Path, name: str) -> list[Page]:
    """Read the pages of one collection."""
    paths = sorted((corpus / "dibco" / name / "pages").glob("*.png"))
    if not paths:
        raise SystemExit(f"{corpus} has no pages in dibco/{name}/pages")
    return [read_page(path) for path in paths]


def set_leaf(random: Random, path: Path, letters: str) -> Ink:
    """Fill a leaf with random words, and the odd heading and ruled line."""
    leaf = Image.new("L", (LEAF, LEAF))
    draw = ImageDraw.Draw(leaf)
    leading = random.uniform(0.95, 1.7)
    y = 0
    while y < LEAF:
        size = int(random.uniform(90, 220)) if random.random() < 0.06 else 64
        words = ("".join(random.choice(list(letters), random.integers(1, 9)))
                 for _ in range(14))
        draw.text((0, y), " ".join(words), fill=255,
                  font=ImageFont.truetype(str(path), size))
        rules = 5 if "Music" in path.name else int(random.random() < 0.12)
        for rule in range(rules):
            level = y + size * (1.3 - rule / 4)
            draw.line((random.integers(LEAF // 2), level, LEAF, level),
                      fill=255, width=int(random.integers(2, 5)))
        y += int(size * (leading + 0.15 * rules))
    # A shaky hand, so that no two letters have the same outline.
    grid = np.indices((LEAF, LEAF), dtype=np.float32)
    shake = log_uniform(random, 0.3, 2.5)
    rows, columns = (axis + cv2.resize(
        shake * random.standard_normal((48, 48), np.float32), (LEAF, LEAF),
        interpolation=cv2.INTER_CUBIC) for axis in grid)
    cover = cv2.remap(np.array(leaf), columns, rows, cv2.INTER_LINEAR)
    truth = as_truth(cv2.GaussianBlur(cover, (0, 0), 0.8) > 100)
    return Ink(cover // 2, truth, stroke_width(truth))


def set_fonts(random: Random) -> list[Ink]:
    """Set a few leaves in every font."""
    found = {path.name: path for path in Path("/usr/share/fonts").rglob("*")}
    if missing := sorted(FONTS.keys() - found.keys()):
        raise SystemExit(f"Install the fonts that docs/model-card.md lists; "
                         f"missing: {', '.join(missing)}")
    return [set_leaf(random, found[name], letters)
            for name, letters in FONTS.items() for _ in range(LEAVES_A_FONT)]
