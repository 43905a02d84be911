"""Finds the pages of the collections, and reads the outlines of their lines."""

import json
from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
import numpy.typing as npt


@dataclass
class Line:
    """The outline of a written line."""

    points: npt.NDArray[np.int32]
    height: float  # in pixels, across the line
    level: bool  # it runs across the page, and so stands upright


def read_lines(scan: Path) -> list[Line]:
    """Read the lines of a scan from the JSON file beside it."""
    lines = []
    for line in json.loads(scan.with_suffix(".json").read_text())["lines"]:
        points = np.array(line["outline"], np.int32).reshape(-1, 2)
        _, _, w, h = cv2.boundingRect(points)
        if (height := cv2.contourArea(points) / max(w, h)) > 4:
            lines.append(Line(points, height, w > 1.5 * h))
    return lines


def usual_height(lines: list[Line]) -> float:
    """Return the median height of the lines."""
    return float(np.median([line.height for line in lines]))


def training_scans(collections: Path, most: int) -> list[list[Path]]:
    """Return at most that many scans of each collection, evenly spread.

    Those whose number ends in 5 are kept for choosing thresholds.
    """
    chosen = []
    for folder in sorted(collections.glob("*/")):
        scans = [scan for scan in sorted(folder.glob("*[!5].jpg"))
                 if len(read_lines(scan)) >= 3]
        count = min(most, len(scans))
        if count:
            chosen.append(
                [scans[i * len(scans) // count] for i in range(count)])
    if not chosen:
        raise SystemExit(f"{collections} holds no folders of outlined scans")
    return chosen
