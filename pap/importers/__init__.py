"""Turn the rules of other access-control models into XACML."""
