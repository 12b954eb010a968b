"""Impedance of a Peltier module under a liquid, after Mendiola-Curto et al. (2024)."""
