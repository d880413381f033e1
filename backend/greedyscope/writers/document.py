"""The network document as JSON that reads well and compares well: one node or line a row."""

import json

from greedyscope.network.document import Network


def write_json(network: Network) -> str:
    fields = (f'  "{key}": {_value(value)}' for key, value in network.to_document().items())
    return "{\n" + ",\n".join(fields) + "\n}\n"


def _value(value: object) -> str:
    if isinstance(value, list) and value:
        return "[\n" + ",\n".join(f"    {_value(row)}" for row in value) + "\n  ]"
    return json.dumps(value, ensure_ascii=False)
