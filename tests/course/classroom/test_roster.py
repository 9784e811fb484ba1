"""Rosters as people, spreadsheets, Moodle and Canvas write them."""

import pytest

from dpnsga3_core.course.classroom.roster import read_roster
from tests.course.classroom.school import assign, grade, refusal, run

PLAIN = "id,name\n007,Zoë Ames\n12,Bo Brun\n"
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Week 1 (71),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
"Ames, Zoë",51,007,zames,A,9.00,90
"Brun, Bo",52,,bbrun,B,,
"Student, Test",99,,f00d,A and B,,
"""
MOODLE = """\
"First name","Last name","ID number",Institution,Department,"Email address","Course total (Real)"
Zoë,Ames,007,,,zames@example.org,-
Bo,Brun,{},,,bbrun@example.org,-
"""


def students(tmp_path, content):
    (path := tmp_path / "roster.csv").write_bytes(
        content.encode() if isinstance(content, str) else content
    )
    return [(each.id, each.name) for each in read_roster(path)[0]]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.rstrip(),
        PLAIN.replace("\n", ",\n"),
        PLAIN + "---\n",
        "Section,ID,Student\n,,Points Possible\nA,007,Zoë Ames\nA,12,Bo Brun\n",
        PLAIN.replace("\n", "\r"),
        PLAIN.encode("cp1252"),
        PLAIN.replace(",", ";").replace("\n", "\r\n").encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Name\nAutumn term,\n\n" + PLAIN + ",\n\n",
        'Full Name , Student ID,Group\nZoe\u0308\u00a0Ames, \'007 ,1\n"Bo\nBrun",12.0\n',
        "id,name\n007,Zoë Ames\nid,name\n12,Bo Brun\n",
        MOODLE.format(12),
    ],
)
def test_every_spelling_gives_the_same_students(tmp_path, content):
    assert students(tmp_path, content) == [("007", "Zoë Ames"), ("12", "Bo Brun")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "needs a header"),
        ("1,Ada\n2,Bo\n", "needs a header"),
        ("id,name\n", "no students"),
        ("id,name\nab,Ada\n\nAB,Bo\n", "line 4: 'AB' is on line 2 too"),
        ("id,name\n1,Ada\n,Bo\n", "line 3: this student has no id"),
        ("id,name\n1.23457E+11,Ada\n", "line 2: a spreadsheet has rounded"),
        ("id,name\n1,Ames, Ada\n", "line 2: expected 2 values"),
        ('id,name\n1,"Ada\n2,Bo\n', "line 2: a quote is never closed"),
        ("id,name,ID\n1,Ada,2\n", "two id columns"),
        (b"PK\3\4\24\0\6\0", "not a CSV file"),
        pytest.param("id\n" + "\n".join(map(str, range(1, 2002))), "limit is 2,000", id="many"),
    ],
)
def test_a_wrong_roster_is_refused_with_its_cause(tmp_path, content, message):
    with pytest.raises(ValueError, match=message):
        students(tmp_path, content)


def test_canvas_gets_its_own_columns_back_first(tmp_path):
    assign(folder := tmp_path / "week", CANVAS, ["02"])
    table = [list(row.items())[:6] for row in grade(folder, folder / "solutions")]
    names = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "id"]
    cells = [
        ["Ames, Zoë", "51", "007", "zames", "A", "51"],
        ["Brun, Bo", "52", "", "bbrun", "B", "52"],
    ]
    assert table == [list(zip(names, row, strict=True)) for row in cells]


def test_moodle_s_ids_stay_in_one_column_when_a_gap_is_filled(tmp_path):
    before = assign(folder := tmp_path / "week", MOODLE.format(""), ["02"])
    assert list(before) == ["zames@example.org", "bbrun@example.org"]
    assert list(assign(folder, MOODLE.format(12), ["02"])) == list(before)
    table = grade(folder, folder / "solutions")
    assert [(row["ID number"], row["Email address"]) for row in table] == list(
        zip(["007", "12"], before, strict=True)
    )


@pytest.mark.parametrize(
    ("content", "column"),
    [
        ("Name,SID,Email\nBo Brun,400123456,b@example.org\n", "SID"),
        ("Name;Vorname;Matrikelnummer\nBrun;Bo;400123456\n", "Matrikelnummer"),
        ("OrgDefinedId,Username,Last Name,First Name\n#400123456,#bb,Brun,Bo\n", "OrgDefinedId"),
        ("Vorname,Nachname,ID-Nummer,E-Mail-Adresse\nBo,Brun,400123456,b@x.org\n", "ID-Nummer"),
        ("Prénom,Nom,Numéro d’identification\nBo,Brun,400123456\n", "Numéro d’identification"),
    ],
)
def test_assign_says_which_column_it_took(tmp_path, capsys, content, column):
    sheets = assign(tmp_path / "week", content, ["02"])
    assert [sheet.student.label for sheet in sheets.values()] == ["Bo Brun (400123456)"]
    assert f"The ids come from the column {column!r}" in capsys.readouterr().out


@pytest.mark.parametrize("header", ["Nimi,Numero,Posti", "Name,Numero,Posti", "Name,Numero,Email"])
def test_assign_asks_when_it_is_unsure(tmp_path, capsys, header):
    (path := tmp_path / "r.csv").write_text(f"{header}\nBo,40012,b@x.org\nCy,40013,c@x.org\n")
    command = ["assign", tmp_path / "week", "--lessons", "02", "--roster", path]
    error = refusal(capsys, *command)
    assert "--id-column" in error and all(repr(each) in error for each in header.split(","))
    assert "Did you mean 'Numero'?" in refusal(capsys, *command, "--id-column", "Numer")
    run(*command, "--id-column", "numero")
    run(*command)  # the assignment remembers it
    assert {path.stem for path in (tmp_path / "week/handouts").iterdir()} == {"40012", "40013"}
