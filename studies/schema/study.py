"""The JSON Schema of each kind of case file."""

from importlib import import_module
from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from ...core.errors import RomashkaError, suggest
from ...inputs.case.document import CASE_FORMAT
from ...inputs.case.quantities import SAVED_DIGITS
from ...inputs.units import format_quantity

# The module and model of each kind.
KINDS = {
    "impeller": ("schema.impeller", "WholeImpellerCase"),
    "blocks": ("systems.case", "BlocksCase"),
    "tree": ("systems.case", "TreeCase"),
    "residual-life": ("residual_life.case", "ResidualLifeCase"),
    "overhaul": ("overhaul.case", "OverhaulCase"),
    "diagnose": ("diagnose.case", "DiagnoseCase"),
    "risk": ("risk.case", "RiskCase"),
    "invest": ("invest.case", "InvestCase"),
    "emissions": ("emissions.case", "EmissionsCase"),
    "upgrade": ("upgrade.case", "UpgradeCase"),
}


def schema(kind: str = "impeller") -> dict[str, Any]:
    """The JSON Schema of a kind of case file, with which an editor completes and checks it.

    Parameters
    ----------
    kind : str
        "impeller", or the name of a station command such as "blocks".

    Examples
    --------
    >>> import romashka
    >>> "duty" in romashka.schema("impeller")["properties"]
    True
    """
    if kind not in KINDS:
        raise RomashkaError(f"there is no kind of case file called '{kind}'. {suggest(kind, KINDS)}")
    module, name = KINDS[kind]
    model = getattr(import_module(f"..{module}", __package__), name)
    described = model.model_json_schema(schema_generator=_AsToml)
    described["properties"]["format"] = {"const": CASE_FORMAT, "description": "The file's format number."}
    if model.takes_variants:
        described["properties"]["variants"] = {
            "type": "object",
            "additionalProperties": {"type": "object"},
            "description": "Each [variants.NAME] overrides any keys; the base case always runs first.",
        }
    return {"$schema": _AsToml.schema_dialect, **described, "title": f"romashka {kind} case"}


class _AsToml(GenerateJsonSchema):
    """TOML has no null, and a default is shown as a case file would write it."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def tagged_union_schema(self, schema: core_schema.TaggedUnionSchema) -> JsonSchemaValue:
        # The models tell the choices apart by their keys, so an empty table fits several.
        return {"anyOf": [self.generate_inner(choice) for choice in schema["choices"].values()]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        described, default = self.generate_inner(schema["schema"]), schema.get("default")
        if default is None or default in ((), {}) or "$ref" in described:
            return described
        if "examples" in described and isinstance(default, int | float):
            unit = described["examples"][0].removeprefix("1 ")
            return described | {"default": format_quantity(default, unit, SAVED_DIGITS)}
        return described | {"default": TypeAdapter(Any).dump_python(default, mode="json")}
