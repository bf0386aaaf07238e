"""All that marking writes."""

import json
from collections.abc import Iterator
from pathlib import Path

from windteach.grading import platforms
from windteach.grading.classes import RESULTS
from windteach.grading.gradebook import MARKS, Gradebook
from windteach.grading.own_marks import FOR_READING, HEADER, REVIEWED
from windteach.grading.saving import as_csv, replace_file, replacing_folder
from windteach.grading.submissions import participants
from windteach.readers.roster import Roster
from windteach.ui.class_pages import class_report, feedback_notebook, feedback_page, headline


def write_results(book: Gradebook, out: Path | None, worksheet: Roster | None, with_solutions: bool) -> list[Path]:
    """The files and folders written. The earlier results stay whole until the new ones are."""
    folder, exercises = book.course.folder / RESULTS, book.course.exercises
    with replacing_folder(folder) as draft:
        (draft / "feedback").mkdir()
        for result in book.results:
            page = feedback_page(result, exercises, with_solutions).encode(errors="replace")
            (draft / "feedback" / f"{result.student.stem}.html").write_bytes(page)
        for name, content in (*_tables(book), *_for_platforms(book, worksheet, draft / "feedback", with_solutions)):
            (draft / name).write_bytes(content)
    if out:
        replace_file(out, (folder / "grades.csv").read_bytes())
    return [*([out] if out else []), *sorted(path for path in folder.iterdir() if path.name != MARKS)]


def _tables(book: Gradebook) -> Iterator[tuple[str, bytes]]:
    exercises = book.course.exercises
    names = [part.id for part in exercises.parts]
    rows = [
        [each.student.id, each.student.name, each.status, each.total, exercises.out_of]
        + [each.marks[name].marks if each.marks else None for name in names]
        + [" ".join(each.remarks)]
        for each in book.results
    ]
    yield "grades.csv", as_csv([["id", "name", "status", "total", "out of", *names, "notes"], *rows])
    yield MARKS, json.dumps([result.as_record() for result in book.results]).encode()
    yield "report.html", class_report(book).encode(errors="replace")
    waiting = [
        (each.student.id, part, "", "", each.marks[part].answer, each.marks[part].feedback)
        for each in book.results
        for part in each.undecided
    ]
    waiting += [(each.student.id, REVIEWED, "", "", "", " ".join(each.flags)) for each in book.results if each.flags]
    if waiting:
        yield "to-review.csv", as_csv([(*HEADER, *FOR_READING), *waiting])
    if book.changes:
        yield (
            "changes.csv",
            as_csv(
                [("id", "part", "before", "after"), *((c.student, c.part, c.before, c.after) for c in book.changes)]
            ),
        )


def _for_platforms(
    book: Gradebook, worksheet: Roster | None, pages: Path, with_solutions: bool
) -> Iterator[tuple[str, bytes]]:
    course, exercises = book.course, book.course.exercises
    # A flag never costs a mark. A total that still waits for the lecturer is left out, so that it is not imported.
    marks = {
        each.student.id: (each.total, headline(each, exercises))
        for each in book.results
        if each.total is not None and not each.undecided
    }
    if worksheet:
        who = participants(course, worksheet)
        rows = [(student.id if (student := who.get(entry.id)) else "", entry.cells) for entry in worksheet.entries]
        yield "moodle-worksheet.csv", platforms.moodle_worksheet(worksheet.header, rows, marks, exercises.out_of)
    elif course.platform == "moodle-worksheet":
        rows = [(student.id, student.cells) for student in course.enrolled]
        yield "moodle-worksheet.csv", platforms.moodle_worksheet(course.header, rows, marks, exercises.out_of)
    elif course.platform == "moodle":
        yield "moodle-gradebook.csv", platforms.moodle_gradebook(course, marks)
    elif course.platform == "canvas":
        yield "canvas-gradebook.csv", platforms.canvas_gradebook(course, marks)
    files = [
        (each, each.submission.counted or each.submission.uploads[-1])
        for each in book.results
        if each.submission.uploads
    ]
    if moodle := [(each, folder) for each, upload in files if (folder := upload.moodle_folder)]:
        yield (
            "moodle-feedback.zip",
            platforms.as_zip(
                (f"{platforms.safe_name(folder)}/feedback.html", (pages / f"{each.student.stem}.html").read_bytes())
                for each, folder in moodle
            ),
        )
    if canvas := [(each, name) for each, upload in files if (name := upload.canvas_name)]:
        notebooks = (
            (platforms.safe_name(name), feedback_notebook(each, exercises, with_solutions)) for each, name in canvas
        )
        returned = (
            (name, platforms.as_zip([("feedback.ipynb", content)]) if name.lower().endswith(".zip") else content)
            for name, content in notebooks
            if name.lower().endswith((".ipynb", ".zip"))
        )
        yield "canvas-feedback.zip", platforms.as_zip(returned)
