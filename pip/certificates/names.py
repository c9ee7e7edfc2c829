"""The subject attributes that concern a certificate."""

from enum import StrEnum
from typing import Final

from ...language.identifiers import OURS

CERTIFICATE: Final = OURS + "subject:certificate"
CHALLENGE: Final = OURS + "subject:challenge"
PROOF: Final = OURS + "subject:proof"
HANDSHAKE: Final = OURS + "subject:handshake"

STATUS: Final = OURS + "subject:certificate-status"
DISTINGUISHED_NAME: Final = OURS + "subject:distinguished-name"
UNIT: Final = OURS + "subject:organizational-unit"
SERIAL_NUMBER: Final = OURS + "subject:serial-number"
EXPIRY: Final = OURS + "subject:certificate-expiry"


class Status(StrEnum):
    VALID = "valid"
    MISSING = "missing"
    UNTRUSTED = "untrusted"
    NOT_YET_VALID = "not yet valid"
    EXPIRED = "expired"
    CRL_OUT_OF_DATE = "CRL out of date"
    REVOKED = "revoked"
    NOT_PROVED = "not proved"
