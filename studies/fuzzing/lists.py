"""Lists to import into the register."""

from dataclasses import asdict
from random import Random

from instruments.readers.records import plain_name, read_records
from studies.fuzzing import damage, workbooks
from studies.fuzzing.specimen import Specimen

LISTS = (
    "Name,Kind,Serial number,Calibration interval (months)\nPt100 A,Thermometer,00123,12\nBath,Bath,,",
    "Lot code,Liquid,Water content (%),Opened\nEW-25,Ethanol in water,25,2026-03-02\nW,Water,,2026-03-03",
    "Lot,U (%),k,Titration 1 (%),Titration 2 (%)\nEW-25,0.06,2,,\nEW-50,,,50.11,50.16",
)


def records(random: Random) -> Specimen:
    sound, legacy = random.choice(LISTS), random.choice((None, "cp1252", "cp1250"))
    headings = sound.partition("\n")[0].replace(" 1", " #").replace(" 2", " #").split(",")
    names = {plain_name(heading): heading for heading in headings}
    if random.random() < 0.4:
        name, data = "list.xlsx", workbooks.damaged(random, sound)
    else:
        name, data = "list.csv", damage.encoded(random, damage.text(random, sound))
    about = f"the headings {headings}, and the code page {legacy}"
    return Specimen(about, {name: data}, lambda: asdict(read_records(data, names, legacy)))
