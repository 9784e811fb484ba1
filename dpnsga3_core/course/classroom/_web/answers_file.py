"""Read the file that *Save my answers* downloads. `js/saving.js` writes it. Format 1 is:

    {"dpnsga3": "answers", "format": 1, "worksheet": "dpnsga3-worksheet-…",
     "saved": "2026-10-02T09:30:00.000Z", "answers": {"1": 0.25, "2": ["A", "C"]}}

An answer is a value that `Form.read` takes or, if its form was wrong, the text as it was typed.
A question that was left blank is missing.
"""

import re
from typing import Any

from ..key import CODE
from ..uploads import Unreadable

FORMAT = 1


def is_answers_file(content: Any) -> bool:
    """`content` is a file's parsed JSON."""
    return isinstance(content, dict) and content.get("dpnsga3") == "answers"


def read_answers_file(content: dict[str, Any]) -> tuple[str, dict[int, Any]]:
    """The worksheet's code, and the answers by their question's number."""
    match content:
        case {"format": int(version)} if version > FORMAT:
            raise Unreadable("was saved by a later release: upgrade to mark it")
        case {"format": int(), "worksheet": str(code), "answers": dict(answers)}:
            if CODE.fullmatch(code) and all(re.fullmatch("[0-9]{1,4}", each) for each in answers):
                return code, {int(number): value for number, value in answers.items()}
    raise Unreadable("is an answers file that was edited, and cannot be read")
