"""Every method. A new one is added here and nowhere else."""

from methods.comparison.declaration import COMPARISON
from methods.formula.declaration import FORMULA
from methods.hot_ball.declaration import CONVECTION_ONSET, HOT_BALL
from methods.laser_flash.declaration import LASER_FLASH, LASER_FLASH_SOLID
from methods.thermistor.declaration import THERMISTOR
from methods.thermoelectric.declaration import THERMOELECTRIC

_LISTED = (
    HOT_BALL,
    CONVECTION_ONSET,
    THERMISTOR,
    LASER_FLASH,
    LASER_FLASH_SOLID,
    THERMOELECTRIC,
    COMPARISON,
    FORMULA,
)
METHODS = {method.name: method for method in _LISTED}
