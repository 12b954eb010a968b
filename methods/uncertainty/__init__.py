"""Propagation of uncertainty by JCGM 100 and 101, in which every input has an identity."""
