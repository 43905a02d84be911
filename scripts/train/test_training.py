"""Quick checks: /usr/bin/python3 -m unittest, in this folder."""

import itertools
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import cv2
import numpy as np
import torch
from torch.nn import functional

import artwork
import features
import ink_task
import map_samples
import map_task
import scans
import symmetry
import train
import writing
from contests import take_apart
from fitting import Stage, Task, run
from ink_samples import Sources
from muon import orthogonalize
from network import Layer, export, load


def lines_of_text() -> np.ndarray:
    """Return a cover that needs neither the corpus nor fonts."""
    cover = np.zeros((500, 600), np.uint8)
    for y in range(40, 500, 50):
        cv2.putText(cover, "Quire of vellum, ruled", (5, y), 0, 1.5, 255, 4)
    return cover


def sources() -> Sources:
    """Return one page and one leaf of that cover."""
    truth = lines_of_text()
    image = np.full((*truth.shape, 3), 220, np.uint8) - truth[..., None] // 2
    page = take_apart(image, truth, np.full_like(truth, 255))
    return Sources([page], [page], [page], [page], [truth], [truth])


class TrainingTest(unittest.TestCase):
    """What a long run relies on."""

    @mock.patch("fitting.POOL", 12)
    def test_a_resumed_run_gets_the_same_crops(self) -> None:
        lined = [map_samples.from_leaf(lines_of_text())]
        pages = map_samples.Sources([lined], lined, list(lined))
        for task in (Task(sources().sample, ink_task.crops, ink_task.loss, 1),
                     Task(pages.sample, map_task.crops, map_task.loss, 2)):
            sixth = next(itertools.islice(task.batches([1], 0), 5, None))
            for part, again in zip(sixth, next(task.batches([1], 5))):
                self.assertTrue(torch.equal(part, again))

    @mock.patch("fitting.POOL", 4)
    def test_the_map_stays_symmetric_as_it_learns(self) -> None:
        lined = [map_samples.from_leaf(lines_of_text())]
        pages = map_samples.Sources([lined], lined, list(lined))
        network = map_task.new_network()
        with tempfile.TemporaryDirectory() as folder:
            run(Stage("map", 3, 1, settling=1), network,
                Task(pages.sample, map_task.crops, map_task.loss, 1),
                Path(folder), 1)

        def read(gray: torch.Tensor) -> torch.Tensor:
            return network(map_task.describe(gray).permute(2, 0, 1)[None])[0]

        gray = torch.from_numpy(lines_of_text()[:64, :96].copy())
        upright = read(gray)
        self.assertGreater(float((upright[1] - upright[5]).abs().max()), 0.1)
        for way in symmetry.WAYS:
            turned = read(symmetry.moved(gray, way))
            self.assertTrue(torch.allclose(
                turned[[map_task.WRITING, 1 + way, map_task.HEIGHT]],
                symmetry.moved(upright[[0, 1, 9]], way), atol=0.01))

    def test_a_redaction_is_dark_and_all_ink(self) -> None:
        made = sources()
        for seed in range(10):
            random = np.random.default_rng(seed)
            canvas = made.blank(random)
            before = canvas.light[1].copy()
            artwork.redact(random, canvas)
            passed = canvas.light[1] / before
            self.assertLess(np.median(passed[canvas.truth]), 0.55)
            self.assertGreater(np.median(passed[~canvas.truth]), 0.95)

    def test_the_truth_lies_on_the_ink(self) -> None:
        made = sources()
        for seed in range(20):
            canvas = made.real(np.random.default_rng(seed), made.pages[0])
            wrong = (canvas.light[1] < 157) != canvas.truth
            self.assertLess(wrong.sum(), 0.05 * canvas.truth.sum())

    def test_show_through_darkens_the_paper_and_is_not_ink(self) -> None:
        made = sources()
        for seed in range(10):
            random = np.random.default_rng(seed)
            canvas = made.blank(random)
            before = canvas.light.mean()
            writing.show_through(random, canvas, made.other_side(random, 5))
            self.assertLess(canvas.light.mean(), before)
            self.assertFalse(canvas.truth.any())

    def test_a_scan_is_labelled_only_where_its_outlines_tell(self) -> None:
        cover = lines_of_text()
        cover[100:] = 0
        cover[300:310, 300:310] = 255  # a note that no outline holds
        image = np.full((*cover.shape, 3), 220, np.uint8)
        image -= cover[..., None] // 2
        truth, known = scans.label(
            image, [[0, 0, 599, 0, 599, 99, 0, 99]], [], True, True)
        self.assertTrue(truth[:100][cover[:100] > 0].all())
        self.assertFalse(truth[100:].any() or known[305, 305])
        self.assertTrue(known[400:].all())

    def test_enclosing_paper_bridges_a_solid_but_not_a_surround(self) -> None:
        cells = np.full((20, 20), 200, np.uint8)
        cells[:, :3] = cells[5:15, 8:] = 30
        bridged = features.enclosing_cells(cells)
        self.assertEqual((bridged[10, 1], bridged[10, 19]), (30, 200))

    def test_contrast_ignores_a_margin_and_a_blot(self) -> None:
        page = np.full((800, 800), 240, np.uint8)
        for y in range(0, 400, 16):
            page[y:y + 4] = 176
        page[600:620, 600:620] = 0
        self.assertEqual(features.ink_contrast(page), 0.25)

    def test_folding_keeps_a_layers_output(self) -> None:
        torch.manual_seed(1)
        layer, values = Layer(4, 6, 3), 3 + 5 * torch.randn(2, 4, 9, 9)
        layer(values)  # moves the running mean and variance
        layer.eval()
        folded = functional.conv2d(values, *layer.folded(), padding=1).relu()
        self.assertTrue(torch.allclose(layer(values), folded, atol=1e-4))

    def test_loading_undoes_an_export(self) -> None:
        train.start(1)
        first, second = ink_task.new_network(), ink_task.new_network()
        values = torch.randn(4, features.CHANNELS, 64, 64)
        for _ in range(20):
            first(values)  # moves the running means and variances
        with tempfile.TemporaryDirectory() as folder:
            export(first, Path(folder) / "weights.bin")
            load(second, Path(folder) / "weights.bin", values)
        first.eval()
        self.assertLess(float((first(values) - second(values)).abs().max()),
                        0.05 * float(first(values).std()))

    def test_steps_are_nearly_orthogonal(self) -> None:
        torch.manual_seed(1)
        skewed = torch.randn(8, 40) * torch.logspace(0, 1.5, 8)[:, None]
        values = torch.linalg.svdvals(orthogonalize(skewed))
        self.assertLess(float((values - 1).abs().max()), 0.35)
