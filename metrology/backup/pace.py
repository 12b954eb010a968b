from metrology.terminal import show_progress


class Pace:
    """Progress on a terminal: a line for each step, and for each twentieth of the work."""

    def __init__(self) -> None:
        self.shown = (-1, "")

    def __call__(self, done: float, step: str) -> None:
        if (now := (int(20 * done), step)) != self.shown:
            self.shown = now
            show_progress(done, step)
