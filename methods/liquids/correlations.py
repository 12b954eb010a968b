"""The conductivity of ethanol in water: equations 5 to 12 and Tables 2 and 3 of Brionizio et al. 2017.

Temperatures are in °C here and in kelvin in the equations. Compositions are in % water by mass.
"""

from functools import partial

from methods.liquids import coolprop
from methods.liquids.source import Source, tabulated
from methods.units import KELVIN

COMPOSITIONS = (0, 25, 50, 75, 100)

# Table 2, in W/(m K) and W/(m K²): the table's heading leaves out φ2's second kelvin.
ASSAEL = {
    0: (0.1864, -84e-6),
    25: (0.1987, 95e-6),
    50: (0.1785, 443e-6),
    75: (0.0758, 1190e-6),
    100: (0.2092, 1342e-6),
}
FANG = {0: 0.164, 25: 0.229, 50: 0.315, 75: 0.445, 100: 0.598}
# Table 3's last two rows: the mean at 20 °C, and the standard deviation of that mean.
PUBLISHED = {
    0: (0.1666, 0.0013),
    25: (0.2300, 0.0015),
    50: (0.3169, 0.0025),
    75: (0.4384, 0.0037),
    100: (0.6006, 0.0019),
}


def assael(water: int, t: float) -> float:
    """Eq 5."""
    constant, slope = ASSAEL[water]
    return constant + slope * (t + KELVIN)


def filippov(water: int, t: float) -> float:
    """Eq 6, with Khan's λ and the pure liquids from KDB and IAPWS."""
    w1, k1, w2, k2 = 1 - water / 100, kdb_ethanol(t), water / 100, iapws(t)
    return k1 * w1 + k2 * w2 - 0.571066 * w1 * w2 * abs(k2 - k1)


def reid(water: float, t: float) -> float:
    """Eq 7, which prints the exponent on the mass fractions instead of the conductivities."""
    w1, k1, w2, k2, power = 1 - water / 100, kdb_ethanol(t), water / 100, iapws(t), 0.051892
    return (w1 * k1**power + w2 * k2**power) ** (1 / power)


def ramires(t: float) -> float:
    """Eq 8."""
    reduced = (t + KELVIN) / 298.15
    return 0.6065 * (-1.48445 + 4.12292 * reduced - 1.63866 * reduced**2)


def miller_yaws(t: float) -> float:
    """Eq 9."""
    return 0.26293 - 3.8468e-4 * (t + KELVIN) + 2.2106e-7 * (t + KELVIN) ** 2


def touloukian(t: float) -> float:
    """Eq 10."""
    return (609.512 - 0.70924 * (t + KELVIN)) * 0.0004187


def kdb_water(t: float) -> float:
    """Eq 11."""
    return -0.3838 + 0.005254 * (t + KELVIN) - 6.369e-6 * (t + KELVIN) ** 2


def kdb_ethanol(t: float) -> float:
    """Eq 12, which prints its constant with the wrong sign."""
    return 0.2629 - 0.0003847 * (t + KELVIN) + 2.211e-7 * (t + KELVIN) ** 2


def iapws(t: float) -> float:
    return coolprop.value("Water", "conductivity", t)


def melinder(water: int, t: float) -> float:
    return coolprop.value(f"INCOMP::MEA[{1 - water / 100}]", "conductivity", t)


def at_20(citation: str, water: int, value: float) -> Source:
    """A value printed for 20 °C alone. Assael's slope carries the temperature's uncertainty."""
    return tabulated(citation, value, 20.0, ASSAEL[water][1])


def sources(water: int) -> list[Source]:
    """Each range ends where the source does, or where the liquid freezes or boils."""
    found = [
        Source("Assael et al. (eq 5)", partial(assael, water), 26.85, 71.85),
        at_20("Fang et al. (Table 3)", water, FANG[water]),
    ]
    if water == 0:
        found += [
            Source("Miller and Yaws (eq 9)", miller_yaws, -114.0, 78.0),
            Source("KDB (eq 12)", kdb_ethanol, -113.15, 78.0, repeats="the same equation as Miller and Yaws"),
            Source("Touloukian et al. (eq 10)", touloukian, -114.0, 78.0),
            at_20("Vargaftik (Table 3)", 0, 0.168),
        ]
    elif water == 100:
        found += [
            Source("Ramires et al. (eq 8)", ramires, 0.85, 96.85),
            Source("KDB (eq 11)", kdb_water, 0.01, 99.9),
            Source("IAPWS 2011, through CoolProp", iapws, 0.01, 99.9),
        ]
    else:
        computed = "computed from KDB and IAPWS"
        found += [
            Source("Filippov (eq 6)", partial(filippov, water), 0.01, 60.0, repeats=computed),
            Source("Reid et al. (eq 7)", partial(reid, water), 0.01, 60.0, repeats=computed),
        ]
    if water >= 50:
        found.append(Source("Melinder, through CoolProp", partial(melinder, water), 0.01, 40.0))
    return found
