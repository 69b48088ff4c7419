"""Unit constants. Multiply to enter the engine (`60 * m`), divide to leave it (`moment / kNm`)."""

__all__ = ["MN", "GPa", "MPa", "N", "cm", "kN", "kNm", "m", "mm"]

mm = 1.0
cm = 10.0
m = 1e3
N = 1.0
kN = 1e3
MN = 1e6
kNm = kN * m
MPa = 1.0
GPa = 1e3

SAME_POSITION = 1e-3 * mm
"""Positions this close to each other are the same."""
