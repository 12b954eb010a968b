"""PAdES signatures and their keys. No Django here, so that `metrology verify` needs no laboratory."""

import warnings

warnings.filterwarnings("ignore", "DSA is deprecated")  # pyHanko imports it; we never use it
