"""The largest eigenvalues of a positive semidefinite operator, by block Lanczos."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import qr

from optimise._arrays import Floats

_FIRST_WIDTH = 8
_TOLERANCE = 1e-8  # a residual, over its eigenvalue
_SAME = 1e-6  # eigenvalues that differ by less than this share are one, repeated
_ROUND_OFF = 1e-14


class Lanczos:
    """``operator`` acts on (size, columns). Asking for more eigenvalues extends the basis in hand.

    A block finds as many copies of a repeated eigenvalue as it has columns. If it finds that many,
    there may be more, and only then does the work start again, with a wider block.
    """

    def __init__(self, operator: Callable[[Floats], Floats], size: int) -> None:
        self._operator, self._size = operator, size
        self._random = np.random.default_rng(0)
        self._start(_FIRST_WIDTH)

    def largest(self, count: int) -> tuple[Floats, Floats]:
        """``count`` values, descending, with any copies of the last; and vectors (size, values)."""
        count = min(count, self._size)
        length = max(self._length, 3 * count + 6 * self._width)
        while True:
            while self._length < min(length, self._size):
                self._step()
            values, mixes, residuals = self._ritz_pairs()
            noise = _ROUND_OFF * values[0]
            apart = (-np.diff(values) > _SAME * values[1:]) | (values[1:] <= noise)
            ends = np.append(np.flatnonzero(apart) + 1, len(values))
            ends = ends[: np.searchsorted(ends, count) + 1]
            found, is_whole = ends[-1], self._length == self._size
            if not is_whole and (residuals > _TOLERANCE * values + noise)[:found].any():
                length = self._length + max(self._length // 5, 2 * self._width)
            elif not is_whole and np.diff(ends, prepend=0).max() >= self._width:
                self._start(2 * self._width)
            else:
                return values[:found], self._basis[: self._length].T @ mixes[:, :found]

    def _start(self, width: int) -> None:
        self._width, self._length = width, 0
        self._basis = np.empty((0, self._size))
        self._diagonal: list[Floats] = []
        self._below: list[Floats] = []
        self._next = self._orthonormal(self._random.standard_normal((self._size, width)))

    def _step(self) -> None:
        block, start = self._next, self._length
        self._length += block.shape[1]
        if self._length > len(self._basis):
            self._basis = np.vstack([self._basis, np.empty((self._length, self._size))])
        self._basis[start : self._length] = block.T
        image = self._operator(block)
        recent = self._basis[max(start - self._width, 0) : self._length]
        overlap = recent @ image
        rest = image - recent.T @ overlap
        # Where the basis has exhausted a subspace, noise gives it new directions.
        noise = np.finfo(float).eps * np.abs(image).max()
        self._next = self._orthonormal(rest + noise * (self._random.random(rest.shape) - 0.5))
        self._diagonal.append(overlap[-block.shape[1] :])
        self._below.append(self._next.T @ rest)

    def _orthonormal(self, block: Floats) -> Floats:
        """Columns at right angles to the basis and to each other, as many as there is room for."""
        basis = self._basis[: self._length]
        block = block[:, : self._size - self._length]
        for _ in range(3 if block.size else 0):
            before = np.linalg.norm(block, axis=0)
            block, triangle = qr(block - basis.T @ (basis @ block), mode="economic")
            # Only cancellation spoils the right angles.
            if (np.abs(triangle.diagonal()) >= 0.01 * before).all():
                break
        return block

    def _ritz_pairs(self) -> tuple[Floats, Floats, Floats]:
        """Values, their vectors as mixes of the basis, and the norms of their residuals."""
        projected = np.zeros((self._length + self._next.shape[1], self._length))
        for number, blocks in enumerate(zip(self._diagonal, self._below, strict=True)):
            start, column = number * self._width, np.vstack(blocks)
            projected[start : start + len(column), start : start + self._width] = column
        values, mixes = np.linalg.eigh(projected[: self._length])
        values, mixes = values[::-1], mixes[:, ::-1].copy()
        return values, mixes, np.linalg.norm(projected[self._length :] @ mixes, axis=0)
