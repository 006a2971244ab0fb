"""The peak of a deflected shape, and the shapes of single elements off their own chords."""

import numpy as np

from optimise._arrays import Floats, Ints

POINTS = 17
# Shapes are formed for about so many rows at a time, which keeps them in the cache.
_ROWS = 1500
_COUNTDOWN = np.arange(POINTS, 0, -1, dtype=np.uint8)[:, None]
# From the sizes of the unit shapes to m, e and c / sqrt(2) of ``ChordSag._contenders``.
_M_E_C = np.array([[-24, -24, 5], [-24, -24, 4], [32**0.5, -(32**0.5), 0]]) / 384
# The curvature of such a shape keeps the parabola of ``peak`` within this factor of its ceiling.
_OVERSHOOT = 1.05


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
        self._uneven = (np.abs(rest) > 1e-13 * np.abs(share[:, None])).any(axis=(0, 1)).T
        self._rest = rest.mT.reshape(2, POINTS, -1) if self._uneven.any() else None

    def __call__(
        self, basic: Floats, weight: Floats, bending: Floats, peers: Ints | None = None
    ) -> Floats:
        """The largest deflections (elements, designs, situations), from the arrays of all.

        Of the elements with one number in ``peers``, all but a design's largest may read 0.
        """
        element, (designs, situations) = self._element, basic.shape[2:]
        shape = (designs, situations, len(element))
        flexibility = np.ascontiguousarray(1 / bending[:, element].mT)[:, :, None]
        ends = basic[2:].take(element, axis=1).reshape(2, 2, -1, designs, situations)
        sizes: Floats = np.empty((2, 3, *shape))
        sizes[:, :2] = ends.transpose(0, 1, 3, 4, 2)
        sizes[:, 2] = self._gravity * np.ascontiguousarray(weight[element].T)[:, None]
        sizes[:, 2] += self._uniform
        sizes *= (flexibility * self._square)[:, None]
        sizes, result = sizes.reshape(2, 3, -1), np.zeros(shape)
        wanted = np.arange(result.size) if peers is None else self._contenders(sizes, peers)
        for start in range(0, len(wanted), _ROWS):
            rows = wanted[start : start + _ROWS]
            moved = self._shapes @ sizes.take(rows, axis=2)
            if self._rest is not None:
                design, loading = np.divmod(rows, self._uneven.size)
                own = flexibility[:, design, 0, loading % len(element)]
                moved += self._rest.take(loading, axis=2) * own[:, None]
            result.put(rows, peak(np.einsum("p...,p...->...", moved, moved)))
        return result.transpose(2, 0, 1)

    def _contenders(self, sizes: Floats, peers: Ints) -> Ints:
        """The rows whose peak might exceed every deflection at midspan among their peers.

        From t = -1 to 1 the shape is (1 - t^2) (m (1 - t^2) + e t^2 + c t). By Cauchy and Schwarz
        its square stays below max(m^2, e^2) + c^2 / 2.
        """
        squares = np.square(_M_E_C @ sizes).reshape(2, 3, -1, *self._uneven.shape)
        middle, outer, skew = squares.swapaxes(0, 1)
        ceiling = (np.maximum(middle, outer) + skew).sum(axis=0) * _OVERSHOOT**2
        least = (middle.sum(axis=0) * ~self._uneven).max(axis=1)
        slot = np.arange(len(least))[:, None] * (peers.max() + 1) + peers
        mark = np.zeros(slot.max() + 1)
        np.fmax.at(mark, slot.ravel(), least.ravel())
        return np.flatnonzero(~(ceiling <= mark[slot][:, None]) | self._uneven)
