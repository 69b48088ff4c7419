"""Section and earth pressure of Anhell's bridges."""

from dataclasses import replace

import numpy as np
import pytest

from spanbook.integral.model import TeeBeam
from spanbook_addin.validation.integral import STUDY, geometry


def test_the_girder_section_and_the_active_pressure():
    tee = TeeBeam(geometry(18), 10_800)
    assert (tee.b_eff, tee.A, tee.z_c, tee.inertia) == pytest.approx(
        (3900, 1.726e6, 301, 0.1385e12), rel=2e-3
    )
    # With δ = β = 20°, Coulomb's solution is Rankine's.
    cos, root = np.cos(np.radians(20)), np.sqrt(np.cos(np.radians(20)) ** 2 - 0.75)
    assert replace(STUDY, delta=np.radians(20), beta=np.radians(20)).K_ah == pytest.approx(
        cos**2 * (cos - root) / (cos + root)
    )
