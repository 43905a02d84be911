"""Quick checks: /usr/bin/python3 -m unittest, in this folder."""

import itertools
import unittest

import cv2
import numpy as np
import torch
from torch.nn import functional

import features
import train
from material import Ink, Page, stroke_width
from muon import orthogonalize
from network import Layer
from sheets import Workshop


def workshop() -> Workshop:
    """Return a workshop that needs neither the corpus nor fonts."""
    truth = np.zeros((300, 400), np.uint8)
    for y in range(40, 300, 50):
        cv2.putText(truth, "Quire of vellum", (5, y), 0, 1.5, 255, 4)
    paper = np.full((300, 400, 3), 220, np.uint8)
    ink = Ink(truth // 2, truth, stroke_width(truth))
    image = paper - truth[..., None] // 2
    return Workshop([Page(image, paper, ink, 0.58)], [ink])


class TrainingTest(unittest.TestCase):
    """What a long run relies on."""

    def test_a_resumed_run_gets_the_same_crops(self) -> None:
        whole = train.batches(workshop(), [1], 0)
        resumed = next(train.batches(workshop(), [1], 5))
        self.assertTrue(
            torch.equal(next(itertools.islice(whole, 5, None)), resumed))

    def test_the_truth_lies_on_the_ink(self) -> None:
        shop = workshop()
        for seed in range(20):
            sheet, _ = shop.real(np.random.default_rng(seed))
            dark, ink = sheet.light[1] < 157, sheet.truth > 0
            self.assertLess((dark != ink).sum(), 0.05 * ink.sum())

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

    def test_steps_are_nearly_orthogonal(self) -> None:
        torch.manual_seed(1)
        skewed = torch.randn(8, 40) * torch.logspace(0, 1.5, 8)[:, None]
        values = torch.linalg.svdvals(orthogonalize(skewed))
        self.assertLess(float((values - 1).abs().max()), 0.35)
