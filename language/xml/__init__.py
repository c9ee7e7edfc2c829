"""XACML documents in XML."""
