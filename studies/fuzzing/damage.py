"""Damage to text and to bytes, whatever they mean."""

import re
from collections.abc import Sequence
from random import Random

NUMBERS = (
    *("0", "-0", "-1", "1e-320", "1e-200", "1e30", "8e37", "-8e37", "9.9E+37", "1e200", "1e308", "1e9999"),
    *("9" * 59, "9" * 5000, "nan", "inf", "-inf", "", ".", "1.2.3", "1,234", "1 234,5", "1_0", "0x1F"),
    *("1e308", "-1e308", "1e9999", "-1e9999") * 2,
    *("٣", "²", "−1", "'5", "1e", "4294967296", "1048577"),
)
WORDS = (
    *("", " ", '"', '""', "'", "#", "#N/A", "#DIV/0!", "(", ")", "[]", "()", "\\", "%", "{}", "\t", ";", ","),
    *("|", "\n", "\r", "\x00", "\x0b", "\x1c", "\x85", "\xa0", "\u2028", "\u202e", "\ufeff", "İ", "ß", "😀"),
    *("°C", "(K)", "(h)", "(mV)", "u(", "Mean", "OVLD", "Time", "Probe 0", "Probe 9999", "Channels"),
    *("12:00:00", "9999:59:59 PM", "0000-00-00 00:00:00", "9999-12-31T23:59:59+99:99", "2/30/26 1:00:00"),
)
ENCODINGS = ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp1250", "shift_jis")
_NUMBER = re.compile(r"[+-]?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?")
_PIECE = re.compile(r"\w+|[^\w]")
LONGEST = 300_000


def times(random: Random) -> range:
    """Mostly once, since the first fault hides those behind it."""
    return range(random.choice((1, 1, 1, 2, 2, 3, 6)))


def text(random: Random, sound: str, words: Sequence[str] = WORDS) -> str:
    for _ in times(random):
        if random.random() < 0.3:
            sound = _lines(random, sound)
            continue
        is_number = random.random() < 0.45
        found = list((_NUMBER if is_number else _PIECE).finditer(sound))
        if not found:
            continue
        # Half of the damage goes near the top, where headers and settings stand.
        one = random.choice(found[: random.choice((40, len(found)))])
        new = random.choice(
            NUMBERS if is_number else (*words, *(own[0] for own in random.choices(found, k=20)))
        )
        match random.randrange(12):
            case 0:
                sound = sound.replace(one[0], new[:100])
            case 1:
                sound = sound[: one.start()]
            case 2:
                run = (one[0] + new) * random.choice((3, 300, 20_000))
                sound = sound[: one.start()] + run[:LONGEST] + sound[one.end() :]
            case 3 | 4:
                sound = sound[: one.start()] + new + sound[one.start() :]
            case _:
                sound = sound[: one.start()] + new + sound[one.end() :]
        sound = sound[:LONGEST]
    return sound


def encoded(random: Random, content: str) -> bytes:
    encoding = random.choice(ENCODINGS) if random.random() < 0.15 else "utf-8"
    data = content.encode(encoding, errors="replace")
    return raw(random, data) if random.random() < 0.1 else data


def raw(random: Random, data: bytes) -> bytes:
    changed = bytearray(data)
    for _ in times(random):
        start = random.randrange(len(changed) + 1)
        length = random.choice((1, 1, 2, 4))
        new = random.choice((random.randbytes(length), b"\xff" * length, bytes(length)))
        changed[start : start + random.choice((length, length, length, 0, 100))] = new
    return bytes(changed)


def _lines(random: Random, content: str) -> str:
    lines = content.split("\n")
    a, b = sorted(random.randrange(len(lines)) for _ in range(2))
    match random.randrange(6):
        case 0:
            del lines[a]
        case 1:
            del lines[a:b]
        case 2:
            lines[a], lines[b] = lines[b], lines[a]
        case 3:
            lines[b:b] = lines[a : b + 1]
        case 4:
            lines[a:a] = [lines[a][:200]] * random.choice((1, 600))
        case _:
            del lines[a + 1 :]
    return "\n".join(lines)
