"""Every driver, under the key that the register stores. A new one is added here and nowhere else."""

from instruments.drivers.driver import Driver
from instruments.drivers.fluke_1502a import Fluke1502A
from instruments.drivers.infiniivision import InfiniiVision
from instruments.drivers.julabo import Julabo
from instruments.drivers.keithley_2400 import Keithley2400
from instruments.drivers.keysight_multimeter import KeysightMultimeter
from instruments.drivers.keysight_scanner import KeysightScanner
from instruments.drivers.solartron_1260 import Solartron1260

DRIVERS: dict[str, type[Driver]] = {
    "fluke-1502a": Fluke1502A,
    "julabo": Julabo,
    "keithley-2400": Keithley2400,
    "keysight-multimeter": KeysightMultimeter,
    "keysight-scanner": KeysightScanner,
    "infiniivision": InfiniiVision,
    "solartron-1260": Solartron1260,
}
