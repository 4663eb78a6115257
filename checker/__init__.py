"""A second checker for Siding's certificates. It follows docs/certificate-format.md and shares no code with `siding verify`.

To add a kind of node or item, write its rule in a module of its own and list it in kinds.py.
"""
