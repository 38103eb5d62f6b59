"""The loops on which robots cover the field (section 2.4.1.5). The thesis only bounds them."""

import numpy as np

from wusn_core.arrays import Floats


def subregions_m(side_m: float, count: int) -> Floats:
    """Rectangles of equal area in round(√count) rows, as (cell, lower or upper corner, xy)."""
    cells, done = [], 0
    for row in np.array_split(np.arange(count), round(count**0.5)):
        walls = np.linspace(0, side_m, row.size + 1)
        bottom, top = side_m * done / count, side_m * (done + row.size) / count
        cells += [[(walls[i], bottom), (walls[i + 1], top)] for i in range(row.size)]
        done += row.size
    return np.array(cells)


def route_length_m(knots_m: Floats) -> float:
    """The length of a route through some points, (knot, xy)."""
    return float(np.linalg.norm(np.diff(knots_m, axis=0), axis=1).sum())


def covering_loop_m(cell_m: Floats, reach_m: float) -> Floats:
    """The shortest of a few closed serpentines that pass within reach of a whole rectangle."""
    size, loops = cell_m[1] - cell_m[0], []
    for order in ([0, 1], [1, 0]):
        width, height = size[order]
        fewest = int(np.ceil(width / (2 * reach_m)))
        loops += [_serpentine(width, height, n, reach_m)[:, order] for n in (fewest, fewest + 1)]
    return cell_m[0] + loops[int(np.argmin([round(route_length_m(loop), 6) for loop in loops]))]


def _serpentine(width: float, height: float, lanes: int, reach: float) -> Floats:
    """Each lane stops where the corners of its strip come within reach."""
    spacing = width / lanes
    inset = min(height / 2, np.sqrt(max(reach**2 - spacing**2 / 4, 0)))
    x = np.repeat((np.arange(lanes) + 0.5) * spacing, 2)
    y = np.resize([inset, height - inset, height - inset, inset], 2 * lanes)
    return np.column_stack([np.append(x, x[0]), np.append(y, y[0])])
