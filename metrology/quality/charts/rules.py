"""Shewhart's rules for a chart of single values."""

from collections.abc import Sequence
from itertools import pairwise

VERDICTS = PASSED, WARNING, FAILED = "passed", "warning", "failed"
_SLACK = 1e-9  # a value on a limit is inside it


def judge(scores: Sequence[float]) -> tuple[str, str]:
    """The verdict on the last point, and its cause. A score is the distance from the centre, over s."""
    last = scores[-1]
    outward = [score if last >= 0 else -score for score in scores]
    beyond_two = [score > 2 + _SLACK for score in outward[-3:]]
    steps = [b - a for a, b in pairwise(scores[-6:])]
    if abs(last) > 3 + _SLACK:
        return FAILED, "It is beyond the action limit."
    if beyond_two[-1] and sum(beyond_two) >= 2:
        return FAILED, "Two of the last three are beyond the same warning limit."
    if beyond_two[-1]:
        return WARNING, "It is beyond the warning limit."
    if len(scores) >= 9 and min(outward[-9:]) > 0:
        return WARNING, "Nine in a row are on one side of the centre."
    if len(steps) == 5 and (min(steps) > 0 or max(steps) < 0):
        return WARNING, f"Six in a row {'rise' if steps[0] > 0 else 'fall'}."
    return PASSED, ""
