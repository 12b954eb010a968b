from argparse import Namespace
from datetime import datetime
from pathlib import Path

from certificates.validation import gum, hot_ball, laser_flash, report, thermistor, thermoelectric
from certificates.validation.example import Trial
from methods.refusal import Refusal

EXAMPLES = [
    one for source in (gum, hot_ball, thermistor, laser_flash, thermoelectric) for one in source.EXAMPLES
]


def validate(arguments: Namespace) -> int:
    now, trials = datetime.now().astimezone(), []
    target = arguments.output or Path(f"validation-{now:%Y-%m-%d-%H%M%S}.pdf")
    if target.exists():
        raise Refusal(f"{target} exists, and a report is never overwritten. Name another file.")
    for example in EXAMPLES:
        trials.append(trial := Trial.of(example))
        print(f"{'agrees ' if trial.passed else 'DIFFERS'}  {example.source}: {example.title}")
    try:
        target.write_bytes(report.render(trials, now))
    except OSError as error:
        raise Refusal(f"{target} cannot be written ({error.strerror}).") from None
    print(f"{report.verdict(trials)} The report is {target}.")
    return 0 if all(trial.passed for trial in trials) else 1
