"""What Brionizio et al. 2017 print. Rows are by nominal water content: 0, 25, 50, 75 and 100 %."""

from collections.abc import Iterable
from typing import Any

WATER = (0, 25, 50, 75, 100)
CONDUCTIVITY = (0.1666, 0.2300, 0.3169, 0.4384, 0.6006)  # Table 3
U_CONDUCTIVITY = (0.0013, 0.0015, 0.0025, 0.0037, 0.0019)
RATIO = {  # Table 4
    "01": (5.598e-3, 6.433e-3, 7.556e-3, 8.859e-3, 9.680e-3),
    "02": (5.715e-3, 6.692e-3, 7.704e-3, 8.754e-3, 10.102e-3),
}
XI = {"01": (29.8, 35.8, 41.9, 49.5, 62.0), "02": (29.2, 34.4, 41.1, 50.1, 59.4)}
# Eq 19, 20 and 21, the constant first. Eq 20 prints Q/ΔT with the wrong sign.
CURVE = {"01": (1.324e-2, -7.873e-4, 2.341e-5, -1.877e-7), "02": (-8.403e-3, 8.441e-4, -1.561e-5, 1.118e-7)}
WATER_CURVE = (-97.5994, 757.1352, -1144.9714, 719.6059)
# Table 6: k and the water content. Three cycles of each of the mixtures 5, 25, 50 and 75 %.
TABLE_6 = {
    "01": (
        *((0.186, 8.2), (0.186, 8.3), (0.185, 7.8), (0.230, 24.6), (0.231, 24.9), (0.230, 24.6)),
        *((0.318, 50.5), (0.317, 50.2), (0.317, 50.2), (0.441, 75.3), (0.437, 74.7), (0.437, 74.6)),
    ),
    "02": (
        *((0.174, 3.2), (0.176, 3.9), (0.175, 3.9), (0.225, 23.1), (0.230, 24.9), (0.232, 25.6)),
        *((0.314, 49.5), (0.319, 50.7), (0.321, 51.2), (0.434, 74.2), (0.440, 75.1), (0.439, 75.0)),
    ),
}
# Table 7: u(s), c·u(f), c·u(Q/ΔT), u and U.
TABLE_7 = {
    "01": (
        (0.0013, 0.0007, 0.0032, 0.0035, 0.007),
        (0.0015, 0.0006, 0.0053, 0.0056, 0.011),
        (0.0025, 0.0007, 0.0074, 0.0079, 0.016),
        (0.0037, 0.0009, 0.0087, 0.0095, 0.019),
        (0.0019, 0.0011, 0.0138, 0.0139, 0.028),
    ),
    "02": (
        (0.0013, 0.0014, 0.0047, 0.0050, 0.010),
        (0.0015, 0.0019, 0.0055, 0.0060, 0.012),
        (0.0025, 0.0025, 0.0088, 0.0095, 0.019),
        (0.0037, 0.0030, 0.0132, 0.0140, 0.028),
        (0.0019, 0.0029, 0.0178, 0.0181, 0.036),
    ),
}
# Table 8, for the four mixtures: c·u(k), u and U. Each row also has u(r) = 0.029 and u(f) = 0.390.
TABLE_8 = {
    "01": ((1.583, 1.63, 3.3), (1.891, 1.93, 3.9), (1.980, 2.02, 4.1), (1.586, 1.63, 3.3)),
    "02": ((2.324, 2.36, 4.8), (2.029, 2.07, 4.2), (2.315, 2.35, 4.7), (2.493, 2.52, 5.1)),
}
# Table 9, for the four mixtures: the Karl Fischer value and its U; U of the result, and each cycle's |En|.
KARL_FISCHER = ((5.368, 0.001), (25.5270, 0.2143), (50.3596, 0.2862), (75.1930, 0.1509))
TABLE_9 = {
    "01": ((3.3, 0.8, 0.9, 0.7), (3.9, 0.2, 0.2, 0.2), (4.0, 0.0, 0.0, 0.0), (3.3, 0.0, 0.1, 0.2)),
    "02": ((4.7, 0.5, 0.3, 0.3), (4.1, 0.6, 0.2, 0.0), (4.7, 0.2, 0.1, 0.2), (5.0, 0.2, 0.0, 0.0)),
}


def case(sensor: str, samples: Iterable[Any] = (), u_ratio: float = 7e-5, **options: Any) -> dict[str, Any]:
    references = [
        {
            "name": f"{water} %",
            "water_content": water,
            "conductivity": {"value": k, "u": u},
            "ratio": {"value": ratio, "u": u_ratio},
        }
        for water, k, u, ratio in zip(WATER, CONDUCTIVITY, U_CONDUCTIVITY, RATIO[sensor], strict=True)
    ]
    return {"method": "hot-ball", "options": options, "references": references, "samples": list(samples)}
