"""The largest deflection along members."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from optimise._arrays import Floats, Ints
from optimise.analysis._analysis import Analysis
from optimise.analysis._frame import apply
from optimise.analysis._response import Response
from optimise.analysis._situations import Situations
from optimise.analysis._statics import superpose

_POINTS = 17


class Deflections:
    """One entry for each deflection span of the ``limited`` members; ``lengths`` are the spans'.

    The shape is exact at equally spaced points, and a parabola finds the peak between them.
    """

    def __init__(self, analysis: Analysis, limited: Sequence[int], situations: Situations) -> None:
        mesh, loading, model = analysis.mesh, analysis.loading, analysis.model
        spans = [(m, span) for m in limited for span in model.members[m].deflection.spans or [None]]
        members: Ints = np.array([member for member, _ in spans])
        from_ground = np.array(
            [model.members[m].deflection.measured_from == "ground" for m in members]
        )
        own_chord = np.array([span is None for _, span in spans])
        start, end, self.lengths = np.array(
            [(s.start, s.end, s.length) if s else (0, 1, mesh.member_length[m]) for m, s in spans]
        ).T
        between = np.array(
            [[mesh.node_index[n] for n in s.between] if s else [0, 0] for _, s in spans]
        )
        self.members, self._situations = members, situations
        self._first_element = mesh.first_element[members]
        self._from_ground = from_ground
        self._upward = mesh.member_axes[members, :0:-1, 2].T
        member = np.tile(members, _POINTS)
        along = np.linspace(start, end, _POINTS).ravel()
        element, x = mesh.locate(member, along * mesh.member_length[member])
        length = mesh.length[element]
        xi, on_chord = x / length, np.tile(~from_ground & own_chord, _POINTS)
        nodes = np.tile(between.T, _POINTS)
        near, far = mesh.coordinates[nodes]
        point = (
            mesh.origin[member]
            + mesh.axes[element, 0] * (along * mesh.member_length[member])[:, None]
        )
        reach = ((point - near) * (far - near)).sum(axis=1)
        reach /= np.maximum(((far - near) ** 2).sum(axis=1), 1e-30)
        node_shares = np.stack([reach - 1, -reach]) * np.tile(~from_ground & ~own_chord, _POINTS)

        shares = (
            (element, 0, 1 - xi),
            (element, 1, xi),
            (mesh.first_element[member], 0, (along - 1) * on_chord),
            (mesh.last_element[member], 1, -along * on_chord),
        )
        rows = [
            sum(
                mesh.end_movement(where, end, mesh.axes[element, axis] * share[:, None])
                for where, end, share in shares
            )
            + sum(
                mesh.node_movement(node, mesh.axes[element, axis] * share[:, None])
                for node, share in zip(nodes, node_shares, strict=True)
            )
            for axis in (2, 1)
        ]
        self._from_nodes = sparse.csr_array(sparse.vstack(rows) @ analysis.frame.expand)
        # A sloping member also sinks by moving along its own axis.
        rise = mesh.axes[element, 0] * mesh.axes[element, 0, 2:]
        along_axis = sum(
            mesh.end_movement(where, end, rise * share[:, None]) for where, end, share in shares[:2]
        )
        sliding = sparse.csr_array(along_axis @ analysis.frame.expand)
        self._from_sliding = sliding[np.tile(from_ground, _POINTS)]

        count, points = len(mesh.length), np.arange(len(x))
        bow = -x * (length - x) / 6
        self._from_moments = sparse.csr_array(
            (
                np.tile(np.concatenate([bow * (2 - xi), bow * (1 + xi)]), 2),
                (
                    np.concatenate([points, points, points + len(x), points + len(x)]),
                    np.concatenate([kind * count + element for kind in (2, 3, 4, 5)]),
                ),
            ),
            shape=(2 * len(x), 6 * count),
        )

        def per_point(values: Floats) -> Floats:
            return values.reshape(2, _POINTS, len(members), 1, len(situations))

        factors = situations.case_factors
        gravity = loading.gravity[:2, element, None] * (loading.self_weight @ factors)
        sag = x * (length**3 - 2 * length * x**2 + x**3) / 24
        self._bent = per_point(superpose(loading.members.deflections(element, x), factors))
        self._bent_by_weight = per_point(gravity * sag[:, None])
        self._sheared: tuple[Floats, Floats] | None = None
        if mesh.shear_deformation[element].any():
            moment = superpose(loading.members.moment_derivatives(element, x)[0, :2], factors)
            on = mesh.shear_deformation[element, None]
            self._sheared = per_point(-moment * on), per_point(-3 * bow[:, None] * gravity * on)

    def __call__(self, response: Response) -> Floats:
        """The largest deflection in m, as (spans, designs, situations)."""
        return _peak(self._shapes(response)[1])

    def by_nodes(self, response: Response, span: Ints, situation: Ints) -> Floats:
        """(rows, unknowns): for one design, the share of a peak that each unit movement gives."""
        moved, size = self._shapes(response)
        point = size[:, span, 0, situation].argmax(axis=0)
        vector = moved[:, point, span, 0, situation]
        vector = vector / np.maximum(np.square(vector).sum(axis=0), 1e-30)
        row, per_plane = point * len(self.members) + span, _POINTS * len(self.members)
        planes = (self._from_nodes[row + plane * per_plane].toarray() for plane in (0, 1))
        return np.asarray(
            sum(share[:, None] * rows for share, rows in zip(vector, planes, strict=True))
        )

    def _shapes(self, response: Response) -> tuple[Floats, Floats]:
        """The movement (2 planes, points, spans, designs, situations), and its size."""
        rigidities, first = response.rigidities, self._first_element
        shape = (2, _POINTS, len(self.members), response.designs, len(self._situations))
        basic = response.forces(self._situations).basic
        weight = rigidities.weight[first, :, None]
        moved = apply(self._from_moments, basic.reshape(-1, *shape[3:])).reshape(shape)
        moved += self._bent
        moved += self._bent_by_weight * weight
        moved /= rigidities.bending[:, None, first, :, None]
        displacements = response.displacements(self._situations)
        moved += apply(self._from_nodes, displacements).reshape(shape)
        if self._sheared is not None:
            loaded, own = self._sheared
            moved += (loaded + own * weight) / rigidities.shear[:, None, first, :, None]
        size = np.sqrt(moved[0] ** 2 + moved[1] ** 2)
        ground = self._from_ground
        lift = np.einsum("pm,pkmds->kmds", self._upward[:, ground], moved[:, :, ground])
        size[:, ground] = np.abs(
            lift + apply(self._from_sliding, displacements).reshape(lift.shape)
        )
        return moved, size


def _peak(values: Floats) -> Floats:
    """The top of the parabola through the largest value along the first axis and its neighbours."""
    middle = np.clip(values.argmax(axis=0), 1, len(values) - 2)[None]
    before, at, after = (np.take_along_axis(values, middle + step, 0)[0] for step in (-1, 0, 1))
    slope, curvature = (after - before) / 2, 2 * at - before - after
    shift = np.clip(slope / np.maximum(curvature, 1e-30), -1.0, 1.0)
    top: Floats = np.maximum(at + shift * (slope - curvature * shift / 2), values.max(axis=0))
    return top
