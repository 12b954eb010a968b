"""Every method. A new one is added here and nowhere else."""

from methods.comparison.declaration import COMPARISON
from methods.formula.declaration import FORMULA
from methods.hot_ball.declaration import CONVECTION_ONSET, HOT_BALL

METHODS = {method.name: method for method in (HOT_BALL, CONVECTION_ONSET, COMPARISON, FORMULA)}
