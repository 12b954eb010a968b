"""Impedance of a Peltier module under a liquid: Mendiola-Curto et al., Meas. Sci. Technol. 35 (2024) 045907."""
