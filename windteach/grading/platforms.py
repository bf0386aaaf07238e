"""The files that Moodle and Canvas import. They follow the published formats, and were not tried on a live site."""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence

from windteach.grading.classes import Class
from windteach.grading.saving import as_csv
from windteach.readers.roster import GRADES
from windteach.readers.table import folded

Marks = Mapping[str, tuple[float, str]]  # by student: her total, and a comment


def as_zip(files: Iterable[tuple[str, bytes]]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files:
            archive.writestr(name, content)
    return packed.getvalue()


def safe_name(name: str) -> str:
    """One step of a path. The platforms match on the numbers in it, which stay."""
    return re.sub(r"[\\/:\x00-\x1f]|\.{2,}|^[.~]", "-", name)


def moodle_handouts(course: Class, handouts: Mapping[str, bytes]) -> bytes:
    folders = {
        each.stem: f"{safe_name(each.name).replace('_', ' ')}_{each.id}_assignsubmission_file"
        for each in course.enrolled
    }
    return as_zip((f"{safe_name(folders[stem])}/{stem}.ipynb", content) for stem, content in handouts.items())


def moodle_worksheet(
    header: Sequence[str], rows: Iterable[tuple[str, list[str]]], marks: Marks, out_of: float
) -> bytes:
    """Each row as it came, with its grade and comment filled in. `rows` pairs each with its student."""
    headings = [folded(heading) for heading in header]
    grade = next(headings.index(name) for name in map(folded, GRADES) if name in headings)
    comment = next((i for i, name in enumerate(headings) if re.match("feedback|commentaire|comentario", name)), None)
    lines: list[Sequence[object]] = [header]
    for student, cells in rows:
        line: list[object] = list(cells)
        if student in marks:
            # The maximum follows the grade, in every language.
            most = re.fullmatch(r"\d+(?:[.,]\d+)?", "".join(cells[grade + 1 : grade + 2]))
            scaled = marks[student][0] * (float(most[0].replace(",", ".")) / out_of if most and out_of else 1)
            line[grade] = f"{scaled:.2f}".replace(".", "," if most and "," in most[0] else ".")
            if comment is not None:
                line[comment] = marks[student][1]
        lines.append(line)
    return as_csv(lines)


def moodle_gradebook(course: Class, marks: Marks) -> bytes:
    """For the gradebook's own import, where the lecturer maps the columns. One unknown user would fail it."""
    rows = [(each.email, each.id, *marks[each.id]) for each in course.enrolled if each.id in marks]
    return as_csv([("Email address", "ID number", course.exercises.title, "Feedback"), *rows])


def canvas_gradebook(course: Class, marks: Marks) -> bytes:
    """Only the rows and the column that are to change, since a blank counts as a change."""
    title = course.exercises.title
    width = [folded(heading) for heading in course.header].index("section") + 1
    heading = next((each for each in course.header[width:] if re.sub(r" \(\d+\)$", "", each) == title), title)
    points = ["    Points Possible", *[""] * (width - 1), course.exercises.out_of]
    rows = [[*each.cells[:width], round(marks[each.id][0], 2)] for each in course.enrolled if each.id in marks]
    return as_csv([[*course.header[:width], heading], points, *rows])
