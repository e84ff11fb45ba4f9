# Generated from src/toolkit/ by `npm run generate:python`. Do not edit.
"""Time stepping of nonlinear waves, to a tolerance."""

from __future__ import annotations

__all__ = []
