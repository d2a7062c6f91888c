"""A hint for kernels that know which memory they will read next."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from seqgraph.runtime.jit import instruction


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
