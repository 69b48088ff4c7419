"""Many cubics at once, each on 0 <= u <= 1 by its four Bernstein control values along the first axis.

A cubic lies between its least and greatest control value, which rules out most pieces at a glance.
"""

import numpy as np

from spanbook.arrays import Floats

_HALVINGS = 14


def blossom(a: Floats, b: Floats, c: Floats) -> Floats:
    """Weights of the control values in the polar form; with three equal arguments, in the cubic's value."""
    p, q, r = 1 - a, 1 - b, 1 - c
    return np.array(
        [p * q * r, a * q * r + p * b * r + p * q * c, a * b * r + a * q * c + p * b * c, a * b * c]
    )


def value_at(control: Floats, u: Floats) -> Floats:
    v = 1 - u
    value: Floats = (control[0] * v + 3 * control[1] * u) * v * v + (
        3 * control[2] * v + control[3] * u
    ) * u * u
    return value


def restriction(start: Floats, end: Floats) -> Floats:
    """(4, 4, ...): the control values of the part from `start` to `end`, from those of the whole."""
    return np.array(
        [
            blossom(start, start, start),
            blossom(start, start, end),
            blossom(start, end, end),
            blossom(end, end, end),
        ]
    )


def turning_points(control: Floats) -> Floats:
    """(2, ...), in rising order. A turning point that is missing or outside is put at an end."""
    d0, d1, d2 = np.diff(control, axis=0)
    a, half_b = d0 - 2 * d1 + d2, d1 - d0
    discriminant = half_b * half_b - a * d0
    q = -(half_b + np.copysign(np.sqrt(np.abs(discriminant)), half_b))
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        roots = np.where(discriminant > 0, [q / a, d0 / q], 0.0)
    return np.sort(np.nan_to_num(roots).clip(0.0, 1.0), axis=0)


def cuts_at_zeros(control: Floats) -> Floats:
    """(5, ...): rising positions from 0 to 1 between which each cubic keeps its sign."""
    zeros, ones = np.zeros((1, *control.shape[1:])), np.ones((1, *control.shape[1:]))
    edges = np.concatenate([zeros, turning_points(control), ones])
    low, high = edges[:-1], edges[1:]
    starts_positive = value_at(control, low) > 0
    crosses = starts_positive != (value_at(control, high) > 0)
    cubics = np.broadcast_to(control[:, None], (4, *low.shape))[:, crosses]
    start, width, positive = low[crosses], (high - low)[crosses], starts_positive[crosses]
    for _ in range(_HALVINGS):
        width = width / 2
        start = start + width * ((value_at(cubics, start + width) > 0) == positive)
    cuts = low.copy()
    # The secant squares the error that is left, and an area errs by the square of that again.
    before, after = value_at(cubics, np.array([start, start + width]))
    share = np.divide(before, before - after, out=np.zeros(len(start)), where=before != after)
    cuts[crosses] = start + width * share.clip(0.0, 1.0)
    return np.concatenate([zeros, cuts, ones])
