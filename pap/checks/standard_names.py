"""The categories and attributes that the standard and its profiles define (10.2.6, appendix B)."""

from typing import Final

from ...language import identifiers
from ...language.datatypes import ANY_URI, DATE, DATE_TIME, DNS_NAME, IP_ADDRESS, TIME
from ...language.identifiers import ACTION, ENVIRONMENT, RESOURCE, SUBJECT, XACML_1, XACML_2, XACML_3
from ...language.shorthand import PROFILE_CATEGORIES

CATEGORIES: Final = {
    uri: uri if uri in (RESOURCE, ACTION, ENVIRONMENT) else SUBJECT for uri in PROFILE_CATEGORIES.values()
}
"""Each with the category whose attributes it takes: all five kinds of subject take the same."""

DATA_TYPES: Final = {
    identifiers.CURRENT_TIME: TIME,
    identifiers.CURRENT_DATE: DATE,
    identifiers.CURRENT_DATE_TIME: DATE_TIME,
    XACML_3 + "subject:authn-locality:ip-address": IP_ADDRESS,
    XACML_3 + "subject:authn-locality:dns-name": DNS_NAME,
    XACML_2 + "resource:target-namespace": ANY_URI,
}
"""The attributes whose data type is fixed."""

_OF_SUBJECTS = (
    *("subject-id-qualifier", "key-info", "name-format", "authentication-time", "authentication-method"),
    *("request-time", "session-start-time", "authn-locality:ip-address", "authn-locality:dns-name"),
)
_OF_HIERARCHIES = ("resource-parent", "resource-ancestor", "resource-ancestor-or-self", "document-id")
_IDS = (
    *DATA_TYPES,
    *(identifiers.SUBJECT_ID, identifiers.ROLE, identifiers.RESOURCE_ID, identifiers.ACTION_ID, *identifiers.SCOPES),
    *(f"{XACML_1}subject:{name}" for name in _OF_SUBJECTS),
    *(f"{XACML_1}resource:{name}" for name in ("resource-location", "simple-file-name", "xpath")),
    *(f"{XACML_2}resource:{name}" for name in _OF_HIERARCHIES),
    *(f"{XACML_1}action:{name}" for name in ("action-namespace", "implied-action")),
)
_HOMES = {"subject": SUBJECT, "resource": RESOURCE, "action": ACTION, "environment": ENVIRONMENT}

ATTRIBUTES: Final = {uri: _HOMES[uri[len(XACML_1) :].partition(":")[0]] for uri in _IDS}
"""Each with the category that it belongs in."""

ROLE_ACTIONS: Final = (XACML_2 + "actions:enableRole", XACML_2 + "actions:hasPrivilegesOfRole")
"""The RBAC profile's actions, for which a role is the resource."""
