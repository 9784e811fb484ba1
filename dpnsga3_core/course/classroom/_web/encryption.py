"""Encrypt a part of the page, so that it can be found and read only with its password.

`js/decryption.js` undoes this. Browsers have no cryptography for a page that is served over plain
http, so everything here is built on one function that is short in JavaScript too: PBKDF2.
"""

import base64
import hashlib

import numpy as np


def encrypt(content: bytes, password: str, salt: str, rounds: int) -> tuple[str, str]:
    """A label to look the content up by, and the encrypted content. Both are in base64."""
    key = hashlib.pbkdf2_hmac("sha256", password.encode(), salt.encode(), rounds)
    label = hashlib.pbkdf2_hmac("sha256", key, b"label", 1, dklen=12)
    stream = hashlib.pbkdf2_hmac("sha256", key, b"stream", 1, dklen=len(content))
    encrypted = np.frombuffer(content, np.uint8) ^ np.frombuffer(stream, np.uint8)
    return base64.b64encode(label).decode(), base64.b64encode(encrypted.tobytes()).decode()
