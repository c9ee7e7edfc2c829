"""The URIs that the standard fixes and that more than one module needs."""

from typing import Final

XACML_1: Final = "urn:oasis:names:tc:xacml:1.0:"
XACML_2: Final = "urn:oasis:names:tc:xacml:2.0:"
XACML_3: Final = "urn:oasis:names:tc:xacml:3.0:"
XSD: Final = "http://www.w3.org/2001/XMLSchema#"
OURS: Final = "urn:xacml-ucon:"

NAMESPACE: Final = XACML_3 + "core:schema:wd-17"
UCON_NAMESPACE: Final = OURS + "1.0"

SUBJECT: Final = XACML_1 + "subject-category:access-subject"
RESOURCE: Final = XACML_3 + "attribute-category:resource"
ACTION: Final = XACML_3 + "attribute-category:action"
ENVIRONMENT: Final = XACML_3 + "attribute-category:environment"

SUBJECT_ID: Final = XACML_1 + "subject:subject-id"
ROLE: Final = XACML_2 + "subject:role"
LOCATION: Final = OURS + "subject:location"
RESOURCE_ID: Final = XACML_1 + "resource:resource-id"
ACTION_ID: Final = XACML_1 + "action:action-id"
CURRENT_TIME: Final = XACML_1 + "environment:current-time"
CURRENT_DATE: Final = XACML_1 + "environment:current-date"
CURRENT_DATE_TIME: Final = XACML_1 + "environment:current-dateTime"

OK: Final = XACML_1 + "status:ok"
MISSING_ATTRIBUTE: Final = XACML_1 + "status:missing-attribute"
SYNTAX_ERROR: Final = XACML_1 + "status:syntax-error"
PROCESSING_ERROR: Final = XACML_1 + "status:processing-error"

XPATH_1: Final = "http://www.w3.org/TR/1999/REC-xpath-19991116"
XPATH_2: Final = "http://www.w3.org/TR/2007/REC-xpath20-20070123"

# The Multiple Decision profile. Each pair is the current identifier, then the one from before it.
SCOPES: Final = (XACML_2 + "resource:scope", XACML_1 + "resource:scope")
MULTIPLE_SELECTORS: Final = (XACML_3 + "profile:multiple:content-selector", XACML_3 + "multiple:content-selector")
CONTENT_SELECTOR: Final = XACML_3 + "content-selector"

# The resource attribute through which a source lists a node's children.
RESOURCE_CHILD: Final = OURS + "resource:child"

# Paths in XACML 1.x and 2.0 start at the whole request and not at one category's Content. This category is that root.
REQUEST_CONTEXT: Final = OURS + "category:request-context"


def short(uri: str) -> str:
    """The last word of an identifier, which is how people and messages name it."""
    return uri.replace("#", ":").rpartition(":")[2] or uri
