"""A user's file gives the same text, however it was saved."""

from contextlib import suppress

import pytest

from dpnsga3_core._text import decode

TEXTS = [
    "id,question,points,reason\n1,total,\N{MINUS SIGN}1,Late\n",
    "id,name\n1,Zoë\n",
    "id;name\r\n1;José Müller\r\n2;Åsa Øberg\r\n",
    "id,name\n1,王伟\n2,Иван\n3,محمد\n",
    "id,name\n1,Łukasz Żółć\n2,Nguyễn Thị Ánh\n",
    "id,name\n1,O’Brien\n",
    "id,q1,q2,q3\n1,,,\n2,-1,-2,1/3\n",
    'title = "Week 1: ε ≤ 0.5 × 10⁻³"\n',
    "id,reason\n1,€5 – ½\n",
    "id,name\n0,€ ½\n",
    "id,points\n0,\N{MINUS SIGN}1 ½\n",
    "id,name\n0,Ñ °\n",
]


def saved():
    for text in TEXTS:
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"):
            with suppress(UnicodeEncodeError):
                yield text, text.encode(encoding)


@pytest.mark.parametrize(("text", "data"), list(saved()))
def test_the_text_comes_back(text, data):
    assert decode(data, "a file") == text
