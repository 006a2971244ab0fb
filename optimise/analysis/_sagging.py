"""The peak of a deflected shape, and the shapes of single elements off their own chords."""

import numpy as np

from optimise._arrays import Floats, Ints

POINTS = 17
# Shapes are formed for about so many rows at a time, which keeps them in the cache.
_ROWS = 1500
_COUNTDOWN = np.arange(POINTS, 0, -1, dtype=np.uint8)[:, None]


def unit_shapes(xi: Floats) -> Floats:
    """EI times the deflection of a unit span, under each end moment and under a uniform load."""
    bow = -xi * (1 - xi) / 6
    return np.stack([bow * (2 - xi), bow * (1 + xi), xi * (1 - 2 * xi**2 + xi**3) / 24])


def peak(squares: Floats) -> Floats:
    """From squared sizes (points, ...), the top of the parabola through the largest three."""
    flat = squares.reshape(POINTS, -1)
    largest, count = flat.max(axis=0), flat.shape[1]
    # The same as argmax, which is slow along a leading axis.
    first = POINTS - ((flat == largest) * _COUNTDOWN).max(axis=0).astype(int)
    middle = np.clip(first, 1, POINTS - 2) * count + np.arange(count)
    before, at, after = (np.sqrt(np.abs(flat.take(middle + step))) for step in (-count, 0, count))
    slope, curvature = (after - before) / 2, 2 * at - before - after
    shift = np.clip(slope / np.maximum(curvature, 1e-30), -1.0, 1.0)
    top: Floats = np.maximum(at + shift * (slope - curvature * shift / 2), np.sqrt(largest))
    return top.reshape(squares.shape[1:])


class ChordSag:
    """Elements that bend without shear. No nodal movement counts, and all share three shapes.

    ``bent`` (2 planes, points, elements, situations) is EI times the deflection under their loads,
    and ``gravity`` (2 planes, elements, situations) the uniform load from a unit weight.
    """

    def __init__(self, element: Ints, length: Floats, bent: Floats, gravity: Floats) -> None:
        self._element, self._square = element, length**2
        self._shapes = unit_shapes(np.linspace(0.0, 1.0, POINTS)).T
        self._gravity = np.ascontiguousarray(gravity.mT[:, None]) * self._square
        # The part of the loads that acts as a uniform one; often there is no other.
        uniform = self._shapes[:, 2]
        share = np.einsum("k,pkes->pes", uniform / (uniform @ uniform), bent)
        rest = bent - share[:, None] * uniform[:, None, None]
        self._uniform = np.ascontiguousarray(share.mT[:, None]) / self._square
        is_uniform = (np.abs(rest) <= 1e-13 * np.abs(share[:, None])).all()
        self._rest = None if is_uniform else np.ascontiguousarray(rest.mT[:, :, None])
        self._products = (self._shapes[:, :, None] * self._shapes[:, None]).reshape(POINTS, -1)

    def __call__(self, basic: Floats, weight: Floats, bending: Floats) -> Floats:
        """The largest deflections (elements, designs, situations), from the arrays of all."""
        element, (designs, situations) = self._element, basic.shape[2:]
        flexibility = np.ascontiguousarray(1 / bending[:, element].mT)[:, :, None]
        weight = np.ascontiguousarray(weight[element].T)[:, None]
        ends = basic[2:].take(element, axis=1).reshape(2, 2, -1, designs, situations)
        ends = ends.transpose(0, 1, 3, 4, 2)
        result = np.empty((designs, situations, len(element)))
        step = max(_ROWS // result[0].size, 1)
        for start in range(0, designs, step):
            some = slice(start, start + step)
            sizes = np.empty((2, 3, *result[some].shape))
            sizes[:, :2] = ends[:, :, some]
            sizes[:, 2] = self._gravity * weight[some] + self._uniform
            sizes *= (flexibility[:, some] * self._square)[:, None]
            if self._rest is None:
                # Both planes in one product, as the square of a sum.
                pairs = np.einsum("pi...,pj...->ij...", sizes, sizes).reshape(9, -1)
                squares = (self._products @ pairs).reshape(-1, *sizes.shape[2:])
            else:
                moved = (self._shapes @ sizes.reshape(2, 3, -1)).reshape(2, -1, *sizes.shape[2:])
                moved += self._rest * flexibility[:, None, some]
                squares = np.einsum("p...,p...->...", moved, moved)
            result[some] = peak(squares)
        return result.transpose(2, 0, 1)
