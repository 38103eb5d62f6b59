"""Random streams that do not depend on cores, job order or executor."""

import hashlib

import numpy as np


def stream(seed: int, study: str, *indices: int) -> np.random.Generator:
    """The generator of one study, or of one numbered part of it (a block, a trial).

    Cases that are to share their scenes pass the same ``study``.
    """
    name = int.from_bytes(hashlib.sha256(study.encode()).digest()[:4], "big")
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(name, *indices)))
