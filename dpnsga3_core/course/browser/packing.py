"""Pack a widget's data for the browser: as JSON, and one buffer that holds all its arrays."""

from typing import Any

import numpy as np


def pack(value: Any, numbers: bytearray) -> Any:
    """`value` as plain JSON. Each array moves to `numbers`, flat, and leaves its address behind."""
    if isinstance(value, dict):
        return {key: pack(each, numbers) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [pack(each, numbers) for each in value]
    if isinstance(value, np.ndarray):
        kind = {"uint8": "u1", "float32": "f4"}.get(value.dtype.name, "f8")
        numbers += bytes(-len(numbers) % 8)
        address = {"packed": kind, "at": len(numbers), "length": value.size}
        numbers += value.astype(f"<{kind}").tobytes()
        return address
    return value.item() if isinstance(value, np.generic) else value
