import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.storage.codecs import bits
from seqgraph.storage.codecs.columns import ColumnReader, byte_planes, deflated, varints


@given(st.binary(min_size=200, max_size=200), st.integers(0, 300), st.integers(0, 32), st.data())
def test_fields_are_read_from_any_bit(octets, start, width, data):
    count, whole = data.draw(st.integers(0, 40)), int.from_bytes(octets, "little")
    expected = [whole >> (start + turn * width) & (1 << width) - 1 for turn in range(count)]
    words = np.frombuffer(octets, dtype=np.uint64)
    assert bits.unpack_fields(words, start, count, width).tolist() == expected


@given(st.lists(st.integers(0, 2**56 - 1) | st.integers(0, 200)))
def test_columns_come_back_in_turn(numbers):
    planes = byte_planes(np.array(numbers, dtype=np.int64))
    reader = ColumnReader(deflated([varints(numbers), *planes]), "damaged")
    assert reader.varints(len(numbers)).tolist() == numbers
    assert reader.byte_planes(len(planes), len(numbers)).tolist() == numbers
    reader.finish()
