"""Certificates and domains. docs/certificates.md describes them."""
