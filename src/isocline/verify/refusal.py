"""The ways in which the checker says no. It says yes only by returning."""


class Refused(Exception):
    """The certificate does not prove its statement. That says nothing about the statement."""


class TooLarge(Refused):
    """Checking would pass a limit of size."""


class Malformed(Exception):
    """The text is no statement or certificate at all."""


def require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise Refused(otherwise)
