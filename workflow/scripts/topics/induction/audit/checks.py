"""Chapter 3's datasets against second methods."""

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform
from scipy.special import ndtr

from workflow.scripts.audit.definitions import Check, Evidence
from workflow.scripts.topics.induction.datasets.reach import designs_by_reading
from workflow.scripts.topics.induction.models import coils_by_reading, stated_coil
from workflow.scripts.topics.soil.models import soil_of
from wusn_core.constants import DB_PER_NEPER, SPEED_OF_LIGHT
from wusn_core.induction.layout import lattice_edge_m, lattice_patch
from wusn_core.induction.mesh import mesh_loss_db
from wusn_core.induction.waveguide import displaced_gaps_m, waveguide_loss_db
from wusn_core.soil.permittivity import permittivity
from wusn_core.streams import stream

ROUNDING_DB = 1e-3  # the mesh subtracts two reactances that are up to 10⁹ times the resistance
MESH_HOPS = 12  # enough to test the chain, too few for its current to underflow


@Check(
    "K3.1",
    ("fig24", "fig25", "fig26"),
    "The link's equivalent circuit against a mesh solve, over distance and frequency (dB)",
    ROUNDING_DB,
)
def link(run: Evidence) -> float:
    coil, carrier = stated_coil(run.config), run.config.mi.frequency_hz
    curves = [
        run["mi_link"].loss[::46].expand_dims(offset=[0.0]),
        run["mi_link_response"].loss[:, ::100],
    ]
    return max(
        abs(loss - mesh_loss_db(coil, carrier, [distance], offset, tuned_transmitter=False))
        for curve in curves
        for (distance, offset), loss in curve.transpose("distance", "offset").to_series().items()
    )


@Check(
    "K3.2",
    ("fig24", "fig25", "fig28", "fig29"),
    "Eq 95 against the Friis formula with a complex wavenumber (share of the loss beyond the 0.38 "
    "dB by which its 6.4 exceeds 20 lg 2)",
    1e-3,
)
def radio(run: Evidence) -> float:
    data, frequency = run["mi_link_radio"], run.config.mi.em_frequency_hz
    soils = permittivity(soil_of(run.config), data.water, frequency)[:, None]
    phase = 2 * np.pi * frequency / SPEED_OF_LIGHT * np.sqrt(soils) * data.distance.values
    friis = 20 * np.log10(2 * phase.real) + DB_PER_NEPER * (1j * phase).real
    excess = data.loss.values - friis - (6.4 - 20 * np.log10(2))
    return float(np.max(np.abs(excess) / np.maximum(np.abs(friis), 100)))


@Check(
    "K3.3",
    ("fig25", "fig29"),
    "Bit error rates against the normal distribution's tail (absolute)",
    1e-9,
)
def error_rates(run: Evidence) -> float:
    pairs = (
        ("mi_link_errors", "mi_link", "loss"),
        ("mi_waveguide_errors", "mi_waveguide", "ordinary_loss"),
    )
    gaps = []
    for rates, losses, name in pairs:
        snr = 10 ** ((run.config.mi.tx_power_dbm - run[rates].noise_power - run[losses][name]) / 10)
        gaps.append(float(abs(run[rates].ber.isel(link=0) - ndtr(-np.sqrt(2 * snr))).max()))
    return max(gaps)


@Check(
    "K3.4",
    ("fig28", "fig29", "fig30"),
    "The waveguide's closed form against a mesh solve, over length and frequency (dB)",
    ROUNDING_DB,
)
def waveguide(run: Evidence) -> float:
    mi, gaps = run.config.mi, []
    for reading, coil in coils_by_reading(run.config).items():
        along = (
            run["mi_waveguide"]
            .loss.sel(reading=reading, guide="default")[:MESH_HOPS]
            .dropna("hops")
        )
        gaps += [
            loss - mesh_loss_db(coil, mi.frequency_hz, [mi.spacing_m] * n)
            for n, loss in along.to_series().items()
        ]
        across = run["mi_waveguide_response"].loss.sel(reading=reading, guide="close")[::100]
        chain = [mi.close_spacing_m] * (mi.response_coils - 1)
        gaps += [
            loss - mesh_loss_db(coil, mi.frequency_hz, chain, f)
            for f, loss in across.to_series().items()
            if loss < 2000
        ]
    return float(np.max(np.abs(gaps)))


@Check(
    "K3.5",
    ("fig31", "fig32"),
    "The recursion against a mesh solve, on misplaced relays off the carrier (dB)",
    ROUNDING_DB,
)
def misplaced(run: Evidence) -> float:
    mi, rng = run.config.mi, stream(run.config.seed, "mi check")
    shifts = rng.normal(0, max(mi.deviation_fractions) * mi.spacing_m, (10, MESH_HOPS - 1))
    offsets = rng.choice(run["mi_deviation_response"].offset.values, len(shifts))
    return max(
        abs(
            float(waveguide_loss_db(coil, mi.frequency_hz, gaps, f))
            - mesh_loss_db(coil, mi.frequency_hz, gaps, f)
        )
        for coil in coils_by_reading(run.config).values()
        for gaps, f in zip(displaced_gaps_m(mi.spacing_m, shifts), offsets, strict=True)
    )


@Check(
    "K3.6",
    ("fig33", "table1", "fig36", "fig37"),
    "The budget against the loss of a mesh solve at each tabulated reach (dB)",
    ROUNDING_DB,
)
def reach(run: Evidence) -> float:
    gaps = [0.0]
    for reading, design in designs_by_reading(run.config).items():
        for relays, length in (
            run["deployment_reach"].reach.sel(reading=reading)[:21].to_series().items()
        ):
            chain = [length / (relays + 1)] * (relays + 1 + design.extra_hops)
            if length > 0:
                loss = mesh_loss_db(design.coil, design.carrier_hz, chain, design.bandwidth_hz / 2)
                gaps.append(loss - design.budget_db)
    return float(np.max(np.abs(gaps)))


@Check(
    "K3.7",
    ("fig36", "fig37"),
    "The tree on Delaunay edges against the tree on all pairs of sensors (relative length)",
    1e-9,
)
def tree(run: Evidence) -> float:
    field = run["deployment_map"]
    everything = minimum_spanning_tree(squareform(pdist(field.sensors.values))).sum()
    return abs(float(field.length.sel(strategy="MST")) / everything - 1)


@Check(
    "K3.8",
    ("fig36",),
    "The lattice edge against the sensors counted in a square of 100 edges, whose border allows 2 "
    "% (relative density)",
    0.02,
)
def lattice_density(run: Evidence) -> float:
    density = float(run["deployment_lattice"].density[0])
    edge = float(lattice_edge_m(density))
    sensors, side = lattice_patch(130, 130, edge)[0], 100.25 * edge
    return abs((sensors < side).all(axis=1).sum() / side**2 / density - 1)
