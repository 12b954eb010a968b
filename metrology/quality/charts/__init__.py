"""Intermediate checks against a control liquid, on charts whose limits are set beforehand."""
