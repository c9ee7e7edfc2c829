"""What the XML and JSON response readers share."""

from .datatypes import DataType, opaque
from .errors import quoted
from .expressions import Value
from .limits import RESPONSE_BYTES
from .response import Decision


def check_size(data: bytes | str) -> None:
    if len(data) > RESPONSE_BYTES:
        raise ValueError(f"the response is larger than {RESPONSE_BYTES} bytes; ask for fewer decisions or attributes")


def decision_named(text: str) -> Decision:
    """Raises ValueError."""
    try:
        return Decision(text.strip())
    except ValueError:
        raise ValueError(f"{quoted(text)} is not a decision; write one of {', '.join(Decision)}") from None


def value_or_text(datatype: DataType, text: str) -> Value:
    """A value of the type or, since other engines return what they were sent unchecked, else its opaque text."""
    try:
        return Value(datatype, datatype.parse(text), text)
    except ValueError:
        return Value(opaque(datatype.id), text, text)
