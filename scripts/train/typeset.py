"""Invented pages of type, rules, music and drawings, as the ink's cover."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from arrays import Bytes, Random, log_uniform, pick

LEAF = 1536  # pixels each way
EM = 64  # the size of the type on a leaf, in pixels


def span(first: int, last: int) -> str:
    """Return the characters from first to last."""
    return "".join(map(chr, range(first, last + 1)))


@dataclass(frozen=True)
class Script:
    """The characters from which words are made up."""

    letters: str
    initials: str = ""
    marks: str = ""  # combining ones, such as vowel signs
    columns: bool = False  # it is also written downwards


LATIN = Script("eeeeettaaooiiinnsshrrdlcumwfgypbvkjxz", span(0x41, 0x5A))
ACCENTED = Script(LATIN.letters + "éèàüöäçñïê", LATIN.initials)
CYRILLIC = Script(span(0x430, 0x44F) + "ёй", span(0x410, 0x42F))
GREEK = Script(span(0x3B1, 0x3C9) + "άέήίόϊ", span(0x391, 0x3A1))
ARABIC = Script(span(0x627, 0x63A) + span(0x641, 0x64A) * 2,
                marks=span(0x64B, 0x652))
HEBREW = Script(span(0x5D0, 0x5EA), marks=span(0x5B0, 0x5B9) + "\u05bc")
DEVANAGARI = Script(span(0x915, 0x939), marks=span(0x93E, 0x942) + "\u0902")
HAN = ("的一是不了人我在有他中大来上国到子和地出道也年得就那要下以生会自去"
       "之家学可里后小心多天而能好都然日起成事只作当想看文手十用主行方又如前所"
       "本面公同三已老从山川月書時議織鷹無為")
CHINESE = Script(HAN, columns=True)
JAPANESE = Script(span(0x3042, 0x3093) + span(0x30A2, 0x30F3)[::3] + HAN[-40:],
                  columns=True)
KOREAN = Script("이다는의에을하가고지한로기서은를사도대리어자시들나수인그있정것"
                "해일아적국과으부전만보상라주제게성장면문동원했학", columns=True)
THAI = Script(span(0xE01, 0xE2E) + "าาเแไ", marks=span(0xE34, 0xE39) + "\u0e48")
FONTS = {
    **dict.fromkeys((
        "dkg.ttf", "dkgIt.ttf", "Breip.ttf", "Blankenburg_UNZ1A.ttf",
        "Gamaliel.ttf", "DancingScript-Regular.otf", "Joscelyn-Regular.otf",
        "Kristi.ttf", "KaushanScript-Regular.otf", "Ecolier-court.ttf",
        "Rufscript010.ttf", "SteveHand.ttf", "Delphine.ttf"), LATIN),
    **dict.fromkeys((
        "OldStandard-Regular.ttf", "OldStandard-Italic.ttf", "cmunrm.ttf",
        "cmunti.ttf", "cmunbx.ttf", "cmuntt.ttf", "cmunbtl.ttf",
        "EBGaramond12-Regular.otf", "EBGaramond12-Italic.otf", "Cardoi99.ttf",
        "GFSDidot.otf", "NotoSans-Regular.ttf", "NotoSans-Bold.ttf",
        "NotoSerif-Regular.ttf", "NotoSerifDisplay-Bold.ttf",
        "LiberationSerif-Regular.ttf", "LiberationMono-Regular.ttf",
        "LiberationSansNarrow-Bold.ttf", "DejaVuSans-ExtraLight.ttf"),
        ACCENTED),
    **dict.fromkeys((
        "OldStandard-Bold.ttf", "NotoSerif-Italic.ttf",
        "LiberationMono-Bold.ttf", "LiberationSans-Regular.ttf"), CYRILLIC),
    "GFSGazis.otf": GREEK,
    "GFSPolyglot.otf": GREEK,
    **dict.fromkeys((
        "Amiri-Regular.ttf", "Amiri-Bold.ttf", "Scheherazade-Regular.ttf",
        "NotoNaskhArabic-Regular.ttf", "NotoNastaliqUrdu-Regular.ttf",
        "NotoNastaliqUrdu-Bold.ttf"), ARABIC),
    **dict.fromkeys((
        "NotoSerifHebrew-Bold.ttf", "NotoSerifHebrew-Regular.ttf",
        "NotoSansHebrew-Regular.ttf", "NotoRashiHebrew-Regular.ttf"), HEBREW),
    "NotoSerifThai-Regular.ttf": THAI,
    "NotoLoopedThai-Regular.ttf": THAI,
    "NotoSerifArmenian-Regular.ttf": Script(span(0x561, 0x586)),
    "NotoSerifGeorgian-Regular.ttf": Script(span(0x10D0, 0x10F0)),
    "NotoSerifEthiopic-Regular.ttf": Script(span(0x1200, 0x1247)),
    "NotoSansSyriac-Regular.ttf": Script(span(0x712, 0x72C)),
    "NotoSerifBengali-Regular.ttf": Script(
        span(0x995, 0x9A8), marks=span(0x9BE, 0x9C2)),
    "NotoSerifTamil-Regular.ttf": Script(
        "கஙசஞடணதநபமயரலவழளறன", marks=span(0xBBE, 0xBC2)),
    "NotoSerifTibetan-Regular.ttf": Script(
        span(0xF49, 0xF68), marks="\u0f72\u0f74\u0f7a\u0f7c"),
    "NotoSerifMyanmar-Regular.ttf": Script(span(0x1000, 0x1021)),
    "Lohit-Devanagari.ttf": DEVANAGARI,
    "NotoSerifBalinese-Regular.ttf": Script(span(0x1B13, 0x1B33)),
    "NotoSerifKhmer-Regular.ttf": Script(span(0x1780, 0x17A2)),
    "kouzan-mouhitsu.ttf": JAPANESE,
    "ipam.ttf": JAPANESE,
    "ukai.ttc": CHINESE,
    "wqy-microhei.ttc": CHINESE,
    "UnBatang.ttf": KOREAN,
    "UnDotum.ttf": KOREAN,
}


class Leaf:
    """A page being set in one font."""

    def __init__(self, random: Random, font: Path) -> None:
        """Start with an empty page."""
        self.random, self.script = random, FONTS[font.name]
        self.font = ImageFont.truetype(str(font), EM)
        self.image = Image.new("L", (LEAF, LEAF))
        self.draw = ImageDraw.Draw(self.image)

    def word(self) -> str:
        """Make up a word or a number."""
        random, script = self.random, self.script
        word = ""
        for _ in range(random.integers(1, 9)):
            word += pick(random, script.letters)
            if script.marks and random.random() < 0.4:
                word += pick(random, script.marks)
        if not script.initials:
            return word
        if random.random() < 0.07:
            word = str(random.integers(3000))
        elif random.random() < 0.2:
            word = pick(random, script.initials) + word
        return word + pick(random, [""] * 30 + list(".,.,.,;:-'!)"))

    def write(self, x: float, y: float, words: int) -> float:
        """Set that many words, and return where they end."""
        text = " ".join(self.word() for _ in range(words))
        if self.random.random() < 0.1:
            text = text.upper()
        self.draw.text((x, y), text, fill=255, font=self.font)
        return x + float(self.font.getlength(text))

    def line(self, start: tuple[float, float], end: tuple[float, float],
             width: float) -> None:
        """Rule a line."""
        self.draw.line((*start, *end), fill=255, width=round(width))

    def dot(self, x: float, y: float, radius: float, wide: float = 1) -> None:
        """Print a dot."""
        self.draw.ellipse((x - wide * radius, y - radius,
                           x + wide * radius, y + radius), fill=255)


def prose(leaf: Leaf) -> None:
    """Fill the leaf with lines of words, a few of them underlined."""
    random = leaf.random
    for y in range(0, LEAF - EM, int(EM * random.uniform(0.95, 1.8))):
        end = leaf.write(0, y, 18 if random.random() < 0.85 else 3)
        if random.random() < 0.08:
            start, level = random.uniform(0, end / 2), y + 1.1 * EM
            leaf.line((start, level), (end, level), random.uniform(2, 5))


def capitals(leaf: Leaf) -> None:
    """Scatter headings and numbers, or set columns if the script has them."""
    random = leaf.random
    if leaf.script.columns:
        for x in range(0, LEAF - EM, int(EM * random.uniform(1.2, 1.9))):
            for y in range(0, LEAF - EM, EM + 2):
                leaf.draw.text((x, y), pick(random, leaf.script.letters),
                               fill=255, font=leaf.font)
        return
    for y in range(0, LEAF - EM, int(EM * random.uniform(1.3, 3))):
        words = [str(random.integers(3000))
                 if leaf.script.initials and random.random() < 0.3
                 else leaf.word().upper()
                 for _ in range(random.integers(1, 7))]
        leaf.draw.text((random.uniform(0, LEAF / 2), y), " ".join(words),
                       fill=255, font=leaf.font)


def table(leaf: Leaf) -> None:
    """Draw a table or a form, with some of its cells filled in."""
    random = leaf.random
    width, filled = log_uniform(random, 1.5, 7), random.uniform(0.3, 1)
    columns = np.cumsum(random.uniform(200, 650, 8)) - 200
    for y in range(0, LEAF, int(EM * random.uniform(1.5, 3.2))):
        leaf.line((0, y), (LEAF, y), width * pick(random, (1, 1, 1, 1, 2.5)))
        for x in columns[random.random(8) < filled]:
            leaf.write(x + 20, y + 8, 1)
    for x in columns[random.random(8) < 0.8]:
        for offset in pick(random, ((0,), (0,), (0, 12))):
            leaf.line((x + offset, 0), (x + offset, LEAF), width)


def leaders(leaf: Leaf) -> None:
    """Set entries that rows of dots or dashes follow."""
    random = leaf.random
    pitch, radius = log_uniform(random, 13, 70), random.uniform(2.2, 5)
    wide = pick(random, (1, 1, 1, pitch / radius / 3.5))
    for y in range(0, LEAF - EM, int(EM * random.uniform(1.1, 2.6))):
        start = leaf.write(0, y, int(random.integers(1, 4))) + 20
        for x in np.arange(start, LEAF - 260, pitch):
            leaf.dot(float(x), y + 0.85 * EM, radius, wide)
        leaf.write(LEAF - 240, y, 1)


def music(leaf: Leaf) -> None:
    """Draw staves with notes, beams, slurs and dots, and words below."""
    random = leaf.random
    space, width = random.uniform(16, 34), random.uniform(1.5, 4)
    for top in range(60, LEAF - 150, int(space * random.uniform(9, 13))):
        for rule in top + space * np.arange(5):
            leaf.line((0, rule), (LEAF, rule), width)
        previous = (0.0, 0.0)
        for x in np.cumsum(random.uniform(2, 5, 50) * space):
            y = top + space / 2 * random.integers(-1, 10)
            leaf.dot(x, y, space / 2, 1.35)
            tip = (x + 0.6 * space, y - 3.3 * space)
            leaf.line((tip[0], y), tip, width)
            if previous[0] and random.random() < 0.45:
                leaf.line(previous, tip, space / 2)
            if random.random() < 0.4:
                leaf.dot(x, top + 5.5 * space, space / 6)
            if random.random() < 0.1:
                leaf.draw.arc((x, y, x + 6 * space, y + 2 * space), 10, 170,
                              fill=255, width=3)
            previous = tip
        if random.random() < 0.4:
            leaf.write(0, top + 5.5 * space, 14)


def drawing(leaf: Leaf) -> None:
    """Draw a map or a sketch: curves, hatching, stipple, blots and names."""
    random = leaf.random
    for _ in range(random.integers(25, 70)):
        turns = np.cumsum(random.normal(0, log_uniform(random, 0.01, 0.4), 70))
        heading = random.uniform(0, 2 * np.pi) + turns
        path = random.uniform(0, LEAF, 2) + 9 * np.cumsum(
            np.column_stack([np.cos(heading), np.sin(heading)]), axis=0)
        kind, width = random.random(), round(log_uniform(random, 1.5, 9))
        if kind < 0.55:
            leaf.draw.line(path.ravel().tolist(), 255, width, "curve")
            if kind < 0.2:  # the two sides of a road or a pipe
                beside = path + random.normal(0, 4 * width, 2)
                leaf.draw.line(beside.ravel().tolist(), 255, width, "curve")
        elif kind < 0.75:
            stroke = random.normal(0, 60, 2)
            for x, y in path[:random.integers(15, 70):1 + width // 3]:
                leaf.line((x, y), (x + stroke[0], y + stroke[1]), width)
        elif kind < 0.85:
            for x, y in path[::3] + random.normal(0, width * 2, (24, 2)):
                leaf.dot(x, y, random.uniform(2.5, 5))
        elif kind < 0.9:
            leaf.draw.polygon(path[:30].ravel().tolist(), fill=255)
        x, y = random.uniform(0, LEAF, 2)
        leaf.write(x, y, 1)


def dot_matrix(leaf: Leaf) -> None:
    """Set prose as the pins of a printer would."""
    prose(leaf)
    pitch = int(pick(leaf.random, (6, 8)))
    pins = cv2.resize(np.array(leaf.image), None, fx=1 / pitch, fy=1 / pitch,
                      interpolation=cv2.INTER_AREA) > 70
    leaf.draw.rectangle((0, 0, LEAF, LEAF), fill=0)
    radius = pitch * leaf.random.uniform(0.3, 0.5)
    for y, x in zip(*np.nonzero(pins)):
        leaf.dot(x * pitch, y * pitch, radius)


def finish(leaf: Leaf) -> Bytes:
    """Return the cover, shaken so that no two letters have one outline."""
    random = leaf.random
    shake = log_uniform(random, 0.1, 2)
    rows, columns = (axis + cv2.resize(
        shake * random.standard_normal((64, 64), np.float32), (LEAF, LEAF),
        interpolation=cv2.INTER_CUBIC)
        for axis in np.indices((LEAF, LEAF), dtype=np.float32))
    return np.asarray(
        cv2.remap(np.array(leaf.image), columns, rows, cv2.INTER_LINEAR))


def set_leaves(random: Random) -> tuple[list[Bytes], list[Bytes]]:
    """Return leaves of prose in every font, and leaves of the other kinds."""
    found = {path.name: path for path in Path("/usr/share/fonts").rglob("*")}
    if missing := sorted(FONTS.keys() - found.keys()):
        raise SystemExit("Run scripts/need.sh train train-fonts; missing: "
                         + ", ".join(missing))

    def made(fill: Callable[[Leaf], None], font: str) -> Bytes:
        leaf = Leaf(random, found[font])
        fill(leaf)
        return finish(leaf)

    latin = [name for name, script in FONTS.items() if script is ACCENTED]
    kinds = (table, table, table, leaders, leaders, music, drawing, drawing)
    return ([made(fill, font) for font in FONTS
             for fill in (prose, prose, capitals)]
            + [made(dot_matrix, pick(random, latin)) for _ in range(7)],
            [made(kind, pick(random, list(FONTS)))
             for kind in kinds for _ in range(12)])
