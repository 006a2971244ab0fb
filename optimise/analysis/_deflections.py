"""The largest deflection along members."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from optimise._arrays import Floats, Ints
from optimise.analysis._analysis import Analysis
from optimise.analysis._frame import apply
from optimise.analysis._response import Response
from optimise.analysis._sagging import POINTS, ChordSag, peak, unit_shapes
from optimise.analysis._situations import Situations
from optimise.analysis._statics import superpose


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
        member = np.tile(members, POINTS)
        along = np.linspace(start, end, POINTS).ravel()
        element, x = mesh.locate(member, along * mesh.member_length[member])
        length = mesh.length[element]
        xi, on_chord = x / length, np.tile(~from_ground & own_chord, POINTS)
        nodes = np.tile(between.T, POINTS)
        near, far = mesh.coordinates[nodes]
        point = (
            mesh.origin[member]
            + mesh.axes[element, 0] * (along * mesh.member_length[member])[:, None]
        )
        reach = ((point - near) * (far - near)).sum(axis=1)
        reach /= np.maximum(((far - near) ** 2).sum(axis=1), 1e-30)
        node_shares = np.stack([reach - 1, -reach]) * np.tile(~from_ground & ~own_chord, POINTS)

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
        self._from_sliding = sliding[np.tile(from_ground, POINTS)]

        count, points = len(mesh.length), np.arange(len(x))
        shapes = unit_shapes(xi) * length**2
        self._from_moments = sparse.csr_array(
            (
                np.tile(shapes[:2].ravel(), 2),
                (
                    np.concatenate([points, points, points + len(x), points + len(x)]),
                    np.concatenate([kind * count + element for kind in (2, 3, 4, 5)]),
                ),
            ),
            shape=(2 * len(x), 6 * count),
        )

        def per_point(values: Floats) -> Floats:
            return values.reshape(2, POINTS, len(members), 1, len(situations))

        factors = situations.case_factors
        gravity = loading.gravity[:2, element, None] * (loading.self_weight @ factors)
        sag = shapes[2] * length**2
        self._bent = per_point(superpose(loading.members.deflections(element, x), factors))
        self._bent_by_weight = per_point(gravity * sag[:, None])
        self._sheared: tuple[Floats, Floats] | None = None
        if mesh.shear_deformation[element].any():
            moment = superpose(loading.members.moment_derivatives(element, x)[0, :2], factors)
            on = mesh.shear_deformation[element, None]
            own = (x * (length - x) / 2)[:, None] * gravity
            self._sheared = per_point(-moment * on), per_point(own * on)

        # Most spans are one element, measured from its own chord, and those have a quicker way.
        evenly = np.abs(xi - np.repeat(np.linspace(0.0, 1.0, POINTS), len(members))) < 1e-12
        unmoved = abs(self._from_nodes).sum(axis=1).reshape(2, -1).max(axis=0) < 1e-12
        whole = (mesh.element_counts[member] == 1) & ~mesh.shear_deformation[element]
        plain = (evenly & unmoved & whole).reshape(POINTS, -1).all(axis=0) & ~from_ground
        self._plain = plain = ~np.isin(members, members[~plain])
        alone = self._first_element[plain]
        self._sag = ChordSag(
            alone,
            mesh.length[alone],
            self._bent[:, :, :, 0][:, :, plain],
            per_point(gravity)[:, 0, :, 0][:, plain],
        )
        others = [int(m) for m in dict.fromkeys(members[~plain])]
        self._others = Deflections(analysis, others, situations) if others and alone.size else None

    def __call__(self, response: Response, peers: Ints | None = None) -> Floats:
        """The largest deflection in m, as (spans, designs, situations).

        Of the spans with one number in ``peers``, all but a design's largest may read 0.
        """
        if not self._plain.any():
            return peak(self._shapes(response)[1])
        rigidities, basic = response.rigidities, response.forces(self._situations).basic
        peers = None if peers is None else peers[self._plain]
        sags = self._sag(basic, rigidities.weight, rigidities.bending, peers)
        if self._others is None:
            return sags
        every = np.empty((len(self.members), *sags.shape[1:]))
        every[self._plain], every[~self._plain] = sags, self._others(response)
        return every

    def by_nodes(self, response: Response, span: Ints, situation: Ints) -> Floats:
        """(rows, unknowns): for one design, the share of a peak that each unit movement gives."""
        moved, size = self._shapes(response)
        point = size[:, span, 0, situation].argmax(axis=0)
        vector = moved[:, point, span, 0, situation]
        vector = vector / np.maximum(np.square(vector).sum(axis=0), 1e-30)
        row, per_plane = point * len(self.members) + span, POINTS * len(self.members)
        planes = (self._from_nodes[row + plane * per_plane].toarray() for plane in (0, 1))
        return np.asarray(
            sum(share[:, None] * rows for share, rows in zip(vector, planes, strict=True))
        )

    def _shapes(self, response: Response) -> tuple[Floats, Floats]:
        """The movement (2 planes, points, spans, designs, situations), and its squared size."""
        rigidities, first = response.rigidities, self._first_element
        shape = (2, POINTS, len(self.members), response.designs, len(self._situations))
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
        size = moved[0] ** 2 + moved[1] ** 2
        ground = self._from_ground
        lift = np.einsum("pm,pkmds->kmds", self._upward[:, ground], moved[:, :, ground])
        size[:, ground] = np.square(
            lift + apply(self._from_sliding, displacements).reshape(lift.shape)
        )
        return moved, size
