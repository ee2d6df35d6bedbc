"""The package's exceptions."""


class Error(Exception):
    """The base of covroute's exceptions. On its own, it stands for an internal error."""


class InputError(Error, ValueError):
    """An argument or a file cannot be used."""


class InfeasibleError(Error):
    """No routing exists, because a group's terminals are disconnected."""


class LimitError(Error):
    """A limit on size or time was reached before there was a result."""
