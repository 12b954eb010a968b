"""Procedures on the simulators, through PyVISA, without a laboratory."""

from collections import defaultdict

import numpy as np

from instruments.procedures.acquiring import Acquiring
from instruments.procedures.catalogue import PROCEDURES
from instruments.simulators.bench.cell import Cell
from instruments.simulators.bench.laboratory import connection
from instruments.simulators.thermistor import ThermistorArray

KNOWN = {
    "heater_resistance": 100.0,
    "set_point": 20.0,
    "bridge_voltage": 12.0,
    "counts_per_volt": ThermistorArray.counts_per_volt(),
}


def prepared(bench, name, cell=None, instruments=None, **settings):
    procedure = PROCEDURES[name]
    keys = {slot.key: slot.key for slot in procedure.slots if slot.required}
    keys |= {"source": "supply"} if name == "thermistor-pulses" else {}
    connections = {slot: connection(bench[key]) for slot, key in (keys | (instruments or {})).items()}
    defaults = {field.key: field.default for field in procedure.settings}
    defaults |= {"rest": 50} if name == "hot-ball-cycles" else {}
    return Acquiring(procedure, connections, defaults | KNOWN | settings, cell or Cell())


def files_of(acquiring):
    """By name: the text, and whether it is whole."""
    texts, whole = defaultdict(str), set()
    for piece in acquiring.recording.pieces:
        texts[piece.file] += piece.text
        whole |= {piece.file} if piece.ends else set()
    return {name: (text, name in whole) for name, text in texts.items()}


def acquired(bench, name, *arguments, **settings):
    (acquiring := prepared(bench, name, *arguments, **settings)).run()
    return {name: text for name, (text, _) in files_of(acquiring).items()}


def numbers(text):
    return np.array([line.split(",") for line in text.splitlines() if line[0] in "-0123456789"], float)


def outputs_on(bench):
    return [key for key, server in bench.items() if getattr(server.device, "is_on", False)]
