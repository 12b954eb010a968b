"""What is done inside a laboratory, each in a process of its own."""

import json
import sys

from metrology import home
from metrology.commands.opening import open_database


def main(step: str, argument: str = "") -> None:
    if home.identity() is None:
        home.create(demo=False)
    open_database(migrate=step == "originals")
    from studies.scale.filling import multiplying, originals

    if step == "originals":
        originals.make(every_method=argument == "True")
    elif step == "multiply":
        multiplying.multiply(int(argument))
    else:
        from studies.scale import survey

        print(json.dumps(survey.survey()))


if __name__ == "__main__":
    main(*sys.argv[1:])
