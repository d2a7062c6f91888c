"""Reading a config, with the line and the key of any mistake."""

import reprlib
from collections.abc import Sequence
from typing import Any

import yaml
from pydantic import ValidationError

from seqgraph.errors import ParameterError
from seqgraph.experiment.plan import check_plots
from seqgraph.experiment.schema import Config
from seqgraph.experiment.validation import Mistake
from seqgraph.runtime.files import PathLike, open_input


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


def load_config(path: PathLike) -> Config:
    """The validated config in the YAML file `path`."""
    root, content = _parse(path)
    try:
        config = Config.model_validate(content)
        check_plots(config)
    except (ValidationError, Mistake) as error:
        mistake = error if isinstance(error, Mistake) else _first_mistake(error)
        raise ParameterError(f"{path}, {_describe(root, mistake.place)}: {mistake}") from None
    return config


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
