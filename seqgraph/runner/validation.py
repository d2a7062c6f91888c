"""Checking a YAML file against a schema, so that a mistake gets its line, its key and a remedy."""

import difflib
import itertools
import reprlib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Annotated, Any, TypeVar

import yaml
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)

from seqgraph.errors import ParameterError
from seqgraph.limits import MAX_NODES
from seqgraph.runtime.files import PathLike, open_input

Item = TypeVar("Item")

Name = Annotated[str, Field(min_length=1)]
Count = Annotated[int, Field(ge=1, le=MAX_NODES)]
Share = Annotated[float, Field(ge=0, le=1)]


class Mistake(ValueError):
    """A fault in a config; `place` leads from the section that found it to the key at fault."""

    def __init__(self, message: str, *place: str | int) -> None:
        super().__init__(message)
        self.place = place


class Section(BaseModel):
    """A mapping with fixed keys, whose values are never coerced: 8.5 and `true` are no integers."""

    model_config = ConfigDict(strict=True, frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            raise Mistake(f"expected keys and values, out of {', '.join(cls.model_fields)}")
        fields = {key: name for name in cls.model_fields for key in cls._spellings(name)}
        taken: dict[str, str] = {}
        for key in given:
            if key not in fields:
                raise Mistake(unknown("key", key, fields), str(key))
            if (other := taken.setdefault(fields[key], key)) != key:
                raise Mistake(f"{key} is another name for {other}; give one", key)
        return given

    @classmethod
    def _spellings(cls, name: str) -> list[str]:
        return getattr(cls.model_fields[name].validation_alias, "choices", [name])


def unknown(noun: str, given: object, known: Collection[str]) -> str:
    """Say that `given` is none of `known`, and which of them was probably meant.

    >>> unknown("key", "seed", ["seeds", "plots"])
    "unknown key 'seed'; did you mean 'seeds'?"
    """
    nearest = difflib.get_close_matches(str(given).lower(), known, n=1)
    hint = f"did you mean {nearest[0]!r}?" if nearest else f"choose from {', '.join(known)}"
    return f"unknown {noun} {given!r}; {hint}"


def one_of(noun: str, known: Collection[str]) -> AfterValidator:
    """A validator for a name out of `known`."""

    def check(given: str) -> str:
        if given not in known:
            raise Mistake(unknown(noun, given, known))
        return given

    return AfterValidator(check)


def combinations(grids: Mapping[str, list[Any]]) -> Iterator[dict[str, Any]]:
    """Every way to pick one value for each key.

    >>> list(combinations({"k": [4, 8], "runs": [1]}))
    [{'k': 4, 'runs': 1}, {'k': 8, 'runs': 1}]
    """
    return (dict(zip(grids, each, strict=True)) for each in itertools.product(*grids.values()))


def _distinct(values: list[Item]) -> list[Item]:
    if not values:
        raise Mistake("the list is empty; give at least one value")
    for index, value in enumerate(values):
        if value in values[:index]:
            raise Mistake("this entry is listed twice", index)
    return values


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


Several = Annotated[list[Item], BeforeValidator(_as_list), AfterValidator(_distinct)]
"""One value, or a list of distinct ones."""


class _Loader(yaml.SafeLoader):
    """Refuses a repeated key, of which PyYAML would silently keep the last."""

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        mapping = super().compose_mapping_node(anchor)
        lines: dict[str, int] = {}
        for key, _ in mapping.value:
            if str(key.value) in lines:
                problem = f"the key {key.value!r} was already set on line {lines[str(key.value)]}"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            lines[str(key.value)] = key.start_mark.line + 1
        return mapping


def read_yaml(path: PathLike, validate: Callable[[Any], Item]) -> Item:
    """What `validate` makes of a YAML file. A mistake is reported with its line and its key."""
    root, content = _parse(path)
    try:
        return validate(content)
    except (ValidationError, Mistake) as error:
        mistake = error if isinstance(error, Mistake) else _first_mistake(error)
        raise ParameterError(f"{path}, {_describe(root, mistake.place)}: {mistake}") from None


def _parse(path: PathLike) -> tuple[yaml.Node, Any]:
    with open_input(path) as stream:
        try:
            loader = _Loader(stream)
            root = loader.get_single_node()
            content = root and loader.construct_document(root)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            problem = ", ".join(filter(None, [error.context, error.problem]))
            raise ParameterError(f"{path}, line {line}: {problem}") from None
        except (yaml.YAMLError, ValueError, RecursionError) as error:
            reason = str(error).partition("\n")[0]
            raise ParameterError(f"{path} cannot be read as YAML: {reason}") from None
    if root is None:
        raise ParameterError(f"{path} is empty; a config needs datasets, methods and metrics")
    return root, content


def _first_mistake(error: ValidationError) -> Mistake:
    first = error.errors()[0]
    if cause := first.get("ctx", {}).get("error"):
        return Mistake(str(cause), *first["loc"], *getattr(cause, "place", ()))
    if first["type"] == "missing":
        return Mistake(f"the key {first['loc'][-1]!r} is missing", *first["loc"][:-1])
    expected = first["msg"].removeprefix("Input ")
    return Mistake(f"{expected}, not {reprlib.repr(first['input'])}", *first["loc"])


def _describe(node: yaml.Node, place: Sequence[str | int]) -> str:
    """Spell a place as ``line 7, methods[1].k``, skipping the index of a list of one value."""
    path, line = "", node.start_mark.line
    for step in place:
        if isinstance(node, yaml.SequenceNode) and isinstance(step, int):
            node = node.value[step]
            path, line = f"{path}[{step}]", node.start_mark.line
        elif isinstance(node, yaml.MappingNode):
            entries = {key.value: (key, value) for key, value in node.value}
            if step in entries:
                key, node = entries[step]
                path, line = f"{path}.{step}", key.start_mark.line
    return f"line {line + 1}, {path.lstrip('.')}".removesuffix(", ")
