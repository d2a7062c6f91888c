"""The project's numba decorators: lazy, cached, and free of the GIL.

Kernels check no bounds, so their callers validate first. Each argument keeps one dtype and layout,
because any other would compile the kernel again.
"""

import hashlib
import re
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core import cgutils, event, types
from numba.extending import intrinsic

from seqgraph.runtime.notices import notice

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(r"^from (seqgraph[\w.]*) import (\([^)]*|.*)", re.MULTILINE)

_njit: Any = partial(numba.njit, nogil=True, error_model="numpy", no_cfunc_wrapper=True)

instruction: Callable[..., Callable[..., Any]] = intrinsic
"""Code that numba generates in place. Callers leave out the first argument, the typing context."""


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the result on disk where that is possible."""
    try:
        compiled = _njit(function, cache=True)
        # Numba notices an edit to a kernel's own file only, not to a callee's. It drops an index
        # of another numba version unread, so the imported source is made part of that version.
        compiled._cache._cache_file._version += f"+{_source_digest(function.__module__)}"
    except (AttributeError, RuntimeError):  # no such cache, or no folder that may be written to
        compiled = _njit(function)
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call, and that allocates nothing.

    Without reference counting, passing a structure of many arrays costs no atomic operations, and
    without a Python entry point the function compiles in about half the time.
    """
    compiled = _njit(function, _nrt=False, no_cpython_wrapper=True)
    # Under NUMBA_DISABLE_JIT the function stays as it is, and has no such method.
    if resolve := getattr(compiled, "get_call_template", None):
        compiled.get_call_template = lambda args, kws: resolve(tuple(map(_widened, args)), kws)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """A helper for the innermost loops, where passing its arrays would cost as much as its work."""
    compiled: Any = helper(function)
    getattr(compiled, "targetoptions", {})["forceinline"] = True
    return compiled


def _widened(argument: types.Type) -> types.Type:
    """One type for all signed integers: numba would compile a helper for each literal and width."""
    plain = types.unliteral(argument)
    return types.int64 if plain in types.signed_domain else plain


@cache
def _source_digest(module: str) -> str:
    """A hash of `module` and of all the package's modules that it imports, directly or not."""
    modules = [module]
    for each in modules:
        modules += [name for name in _imports_of(each) if name not in modules]
    return hashlib.sha256("".join(map(_source_of, modules)).encode()).hexdigest()


@cache
def _imports_of(module: str) -> list[str]:
    """A name that is imported from a package may be a module too."""
    found = _IMPORT.findall(_source_of(module))
    return [each for home, names in found for each in (home, *_within(home, names))]


def _within(package: str, names: str) -> list[str]:
    folder = _ROOT.joinpath(*package.split("."))
    return [f"{package}.{name}" for name in re.findall(r"\w+", names)] if folder.is_dir() else []


@cache
def _source_of(module: str) -> str:
    stem = _ROOT.joinpath(*module.split("."))
    path = stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")
    return path.read_text("utf-8") if path.is_file() else ""


@cache
def _report_compilation() -> None:
    notice("compiling code on first use; later runs reuse it if a cache folder is writable")


class _CompileListener(event.Listener):
    def on_start(self, started: event.Event) -> None:
        if started.data["dispatcher"].py_func.__module__.startswith("seqgraph."):
            _report_compilation()

    def on_end(self, ended: event.Event) -> None:
        """Only the start is reported."""


event.register("numba:compile", _CompileListener())


@instruction
def prefetch(_typing: Any, array: types.Array, index: types.Integer) -> Any:
    """Start loading ``array.flat[index]`` into the cache. Any index is safe."""

    def generate(context: Any, builder: ir.IRBuilder, signature: Any, arguments: Any) -> None:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], signature.args[1], types.intp)
        address = builder.bitcast(builder.gep(data, [offset]), cgutils.voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [address.type, *[cgutils.int32_t] * 3])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        reading, keep_close, is_data = map(cgutils.int32_t, (0, 3, 1))
        builder.call(hint, [address, reading, keep_close, is_data])

    return types.void(array, index), generate
