"""Sensor layouts and the triangles between neighbours (section 3.4.2)."""

import numpy as np
from scipy.spatial import Delaunay, QhullError, Voronoi

from wusn_core.arrays import ArrayLike, Floats, Ints, floats
from wusn_core.errors import InputError


def lattice_edge_m(density_per_m2: ArrayLike, *, as_printed: bool = False) -> Floats:
    """Distance between neighbours of a six-neighbour lattice; Eq 106 is √2 too long (E3.9)."""
    return (2 if as_printed else np.sqrt(2)) * 3**-0.25 / np.sqrt(floats(density_per_m2))


def lattice_patch(rows: int, columns: int, edge_m: float) -> tuple[Floats, Ints, Ints]:
    """Sensors of a lattice in staggered rows, its upward triangles and its downward ones."""
    row, column = np.divmod(np.arange(rows * columns), columns)
    sensors = edge_m * np.column_stack([column + row % 2 / 2, row * np.sqrt(3) / 2])
    left = np.flatnonzero(column < columns - 1)
    below, above = left[row[left] < rows - 1], left[row[left] > 0]
    upward = np.column_stack([below, below + 1, below + columns + row[below] % 2])
    downward = np.column_stack([above, above + 1, above - columns + row[above] % 2])
    return sensors, upward, downward


def triangulate(sensors_m: ArrayLike) -> Ints:
    """Triangles of sensors whose Voronoi cells touch; none if the sensors lie on a line."""
    sensors = floats(sensors_m)
    if len(sensors) < 2 or len(np.unique(sensors, axis=0)) < len(sensors):
        raise InputError("A network needs at least two sensors, and no two in one place.")
    try:
        mesh = Delaunay(sensors - sensors.mean(axis=0))
    except QhullError:
        return np.empty((0, 3), dtype=int)
    if len(mesh.coplanar):
        x, y = sensors[mesh.coplanar[0, 0]]
        raise InputError(f"The sensor at ({x:g}, {y:g}) is too close to another to be told apart.")
    return mesh.simplices


def edges_of(triangles: Ints) -> Ints:
    """The distinct sides of some triangles, as sorted pairs."""
    return np.unique(np.sort(triangles[:, [0, 1, 1, 2, 0, 2]].reshape(-1, 2)), axis=0)


def voronoi_walls_m(sensors_m: ArrayLike) -> Floats:
    """The walls between Voronoi cells as (wall, end, xy); open ones end far outside the field."""
    sensors = floats(sensors_m)
    centre, size = sensors.mean(axis=0), np.ptp(sensors, axis=0).max()
    far = 100 * size * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    diagram = Voronoi(np.vstack([sensors - centre, far]))
    inner = (diagram.ridge_points < len(sensors)).all(axis=1)
    return centre + diagram.vertices[np.array(diagram.ridge_vertices)[inner]]
