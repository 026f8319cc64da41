"""The failures that users are told about, in a line and without a traceback."""


class BeltcatError(Exception):
    """Bad input. The message names the file, the place and the cause."""


class CheckFailed(BeltcatError):
    """The input could be read, and did not pass: a strict build or the gate says no."""
