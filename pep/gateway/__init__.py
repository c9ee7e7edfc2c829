"""The gateway: a PEP that gives a phone the reading itself, or a refusal. docs/gateway.md describes it."""
