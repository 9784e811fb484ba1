"""Time and peak memory of `assign` and `grade` for a class of 300. Linux only.

`python benchmarks/classroom.py [LESSON ...]`; by default the second week's lessons. Everyone hands
in a whole worksheet, so that every judge runs, and all of them come in one zip. Then the same class
sits a paper exam of 16 questions.
"""

import csv
import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from memory import cost

STUDENTS = 300


def worksheets(week: Path, lessons: str) -> None:
    print(f"{STUDENTS} students, lessons {lessons}")
    print("assign:", cost(f"assign {week} --lessons {lessons} --students {STUDENTS}"))
    submissions = shutil.make_archive(f"{week}-submissions", "zip", week / "solutions")
    print(" grade:", cost(f"grade {week} {submissions}"))
    print(" --add:", cost(f"grade {week} {submissions} --add"))
    questions = (week / "grades.csv").read_text().partition("\n")[0].count(",q")
    print(f"{questions} questions; key.json has {(week / 'key.json').stat().st_size / 1e6:.0f} MB")


def paper_exam(exam: Path) -> None:
    print(f"{STUDENTS} students, 16 questions on paper")
    cost(f"questions --paper --questions 16 --out {exam}.toml")
    print("assign:", cost(f"assign {exam} --from {exam}.toml --students {STUDENTS} --paper"))
    with (exam / "answers.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["id", *(f"q{number}" for number in range(1, 17))])
        for sheet in json.loads((exam / "key.json").read_bytes())["worksheets"]:
            typed = [re.sub(r"[][']", "", str(each["answer"])) for each in sheet["questions"]]
            table.writerow([sheet["student"]["id"], *typed])
    print(" grade:", cost(f"grade {exam}"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        worksheets(Path(scratch, "week"), " ".join(sys.argv[1:]) or "03 03b 04 05 06")
        paper_exam(Path(scratch, "exam"))
