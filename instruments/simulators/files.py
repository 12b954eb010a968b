def simulated_file(*lines: str) -> bytes:
    """The first line marks every result that rests on the file."""
    return "\n".join(["# Simulated readings", *lines, ""]).encode()
