"""The JSON Schema of a rulebook's events."""

from typing import Any

from ....rules import AnyRulebook, EventValidator


def schema(rulebook: AnyRulebook) -> dict[str, Any]:
    """Draft 2020-12. `$defs` has one self-contained schema for each type, under its name."""
    types: dict[str, Any] = {}
    for name, model in sorted(EventValidator(rulebook).types.items()):
        shape = model.model_json_schema()
        items = shape.pop("$defs", {})
        shape["title"] = name
        shape["properties"]["type"] = {"type": "string", "const": name}
        for field in shape["properties"].values():
            field.pop("title", None)
            for option in field.get("anyOf", [field]):
                if "$ref" in option.get("items", ()):
                    option["items"] = items[option["items"]["$ref"].rpartition("/")[2]]
        types[name] = shape
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"An event of the {rulebook.name} rulebook",
        "oneOf": [{"$ref": f"#/$defs/{name}"} for name in types],
        "$defs": types,
    }
