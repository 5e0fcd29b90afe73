"""The three ways a request can fail. None of them is ever an empty answer."""


class OresmithError(Exception):
    """The base of every error that oresmith raises on purpose."""


class InputError(OresmithError, ValueError):
    """The problem or the request is malformed. The command exits with 2."""


class DoesNotExistError(OresmithError):
    """What was asked for provably does not exist. The command exits with 3."""


class InconsistentError(DoesNotExistError):
    """The equations contradict each other."""


class UnableError(OresmithError):
    """An answer may exist, but this code cannot find it. The command exits with 4."""


class DeclinedError(UnableError):
    """One algorithm does not take this problem; `auto` goes on to the next."""


class LimitError(UnableError):
    """A size limit or the timeout was reached."""


class OresmithWarning(UserWarning):
    """Something the user should know, which does not stop the work."""
