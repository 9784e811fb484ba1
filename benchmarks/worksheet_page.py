"""The size of `worksheet.html` for 300 students and ten questions, and how soon a worksheet opens.

`python benchmarks/worksheet_page.py`. The time runs from asking a browser for the file, through
typing an id, until the questions and their pictures are there.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser

from dpnsga3_core.course.checking.bank import bank
from dpnsga3_core.course.classroom.assigning import assign

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tests.support.browsers import chromium, firefox

STUDENTS, QUESTIONS = 300, 10
IDS = ["s001", "s075", "s150", "s225", "s300"]


def largest_questions() -> list[str]:
    """The bank's questions with the largest pictures and texts: the hardest case."""
    drawn = [template.draw(0) for lesson in bank().values() for template in lesson]
    drawn.sort(key=lambda question: len(question.svg + question.text + question.code))
    return [question.name for question in drawn[-QUESTIONS:]]


def seconds_to_open(browser: Browser, address: str, student_id: str) -> float:
    page = browser.new_page()
    start = time.perf_counter()
    page.goto(address)
    page.get_by_role("textbox", name="Student id").fill(student_id)
    page.get_by_role("button", name="Open").click()
    page.locator(f'[data-question="{QUESTIONS}"]').wait_for()
    page.evaluate("Promise.all([...document.images].map((image) => image.decode()))")
    seconds = time.perf_counter() - start
    page.close()
    return seconds


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "week.toml")
        source.write_text("".join(f'[[question]]\nuse = "{x}"\n' for x in largest_questions()))
        assign(Path(scratch, "week"), [], STUDENTS, source=source)
        path = Path(scratch, "week", "worksheet.html")
        print(f"{STUDENTS} students, {QUESTIONS} questions: {path.stat().st_size / 1e6:.1f} MB")
        for start_browser in (chromium, firefox):
            with start_browser() as browser:
                times = [seconds_to_open(browser, path.as_uri(), each) for each in IDS]
            median, slowest = statistics.median(times), max(times)
            print(f"{start_browser.__name__}: median {median:.2f} s, slowest {slowest:.2f} s")
