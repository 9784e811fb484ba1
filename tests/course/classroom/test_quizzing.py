"""`dpnsga3 quiz`, on paper. `test_lms.py` has the exports for Moodle and Canvas."""

from html import unescape

from dpnsga3_core.course.checking.practice import on_paper
from dpnsga3_core.course.checking.presenting import as_html, spelled
from tests.course.classroom.school import contents, refusal, run


def test_the_paper_exam_and_its_key(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    drawn = []
    template = type(on_paper("02")[0])
    monkeypatch.setattr(
        template, "draw", lambda *a, draw=template.draw: drawn.append(draw(*a)) or drawn[-1]
    )
    command = "quiz --lessons 01 02 03 --variants 2 --questions 3 --format html --out exam.html"
    run(*command.split(), "--seed", "1")
    files = contents(tmp_path)
    papers, keys = (
        files[name].decode().split("<article")[1:] for name in ("exam.html", "exam-key.html")
    )
    assert len(papers) == len(keys) == 2 and len({each.name.split(".")[0] for each in drawn}) == 3
    for variant, (paper, key) in enumerate(zip(papers, keys, strict=True)):
        assert "right answer" not in paper and "http" not in paper
        for number, question in enumerate(drawn[variant::2], start=1):
            assert as_html(question.text) in paper
            assert f"<td>{number}<td>{spelled(question.form, question.answer)}<" in unescape(key)

    assert "exam.html exists" in refusal(capsys, *command.split())
    for option, message in [("--variants 0", "1 to 200"), ("--questions 99", "--questions must")]:
        assert message in refusal(capsys, *f"{command} {option} --out new.html".split())
    assert contents(tmp_path) == files
