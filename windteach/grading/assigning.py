"""Giving each student of a roster her own notebook."""

import hashlib
import secrets
from dataclasses import replace
from pathlib import Path

from windteach.grading.classes import HANDOUTS, OWN_MARKS, RECORD, SET, Class, Student, load_class
from windteach.grading.exercises import ExerciseSet
from windteach.grading.givens import drawn
from windteach.grading.marking import answer_keys, draw_paper
from windteach.grading.notebooks import handout
from windteach.grading.own_marks import FOR_READING, HEADER
from windteach.grading.paper import Paper
from windteach.grading.platforms import moodle_handouts
from windteach.grading.saving import as_csv, replace_file, slug
from windteach.grading.set_files import read_set
from windteach.grading.wording import shown_numbers
from windteach.readers.roster import Roster


def assign(set_file: Path, roster: Roster, folder: Path) -> tuple[Class, list[str]]:
    """The class, and notices for the lecturer. Nothing is written unless every paper can be answered."""
    is_new = not (folder / RECORD).exists()
    if (
        is_new
        and folder.exists()
        and (not folder.is_dir() or any((folder / name).exists() for name in (HANDOUTS, SET)))
    ):
        raise ValueError(f"{folder} is in use, but has no {RECORD}. Choose another folder, or restore that file.")
    course = Class(folder, secrets.token_hex(32)) if is_new else load_class(folder)
    set_file = _newer_set(course, set_file)
    exercises, notices = read_set(set_file), _enrol(course, roster)
    issued = {name for student in course.students for name in student.issued}
    if issued and not any(question.id in issued for question in exercises.questions):
        raise ValueError(f"{folder} holds another set. Give each assignment a folder of its own.")
    handouts, taken = {}, {student.stem.casefold() for student in course.students}
    for student in course.enrolled:
        papers = _papers(exercises, course, student, set_file)
        student.stem = student.stem or _stem(exercises.title, student, taken)
        taken.add(student.stem.casefold())
        handouts[student.stem] = handout(exercises, papers, student.name, student.id, student.token)

    folder.mkdir(parents=True, exist_ok=True)
    content = set_file.read_bytes()
    course.save()  # first, so that no handout exists without its record
    replace_file(folder / SET, content)
    if not (folder / OWN_MARKS).exists():
        replace_file(folder / OWN_MARKS, as_csv([(*HEADER, *FOR_READING)]))
    (folder / HANDOUTS).mkdir(exist_ok=True)
    for stem, notebook in handouts.items():
        path = folder / HANDOUTS / f"{stem}.ipynb"
        if not path.exists() or path.read_bytes() != notebook:
            replace_file(path, notebook)
    if course.platform == "moodle-worksheet":
        replace_file(folder / "handouts-moodle.zip", moodle_handouts(course, handouts))
    return course, notices


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _newer_set(course: Class, given: Path) -> Path:
    """The lecturer may edit her own file or the class's copy. Neither edit is ever lost."""
    copy = course.folder / SET
    if copy.exists() and given.resolve() == copy.resolve():
        return copy
    if copy.exists() and digest(copy) not in (course.source_digest, digest(given)):
        if digest(given) != course.source_digest:
            raise ValueError(f"Both {given} and {copy} have been edited. Make them the same, or assign {copy}.")
        return copy
    course.source, course.source_digest = str(given.resolve()), digest(given)
    return given


def _enrol(course: Class, roster: Roster) -> list[str]:
    earlier = {student.id.casefold(): student for student in course.students}
    students = []
    for entry in roster.entries:
        if known := earlier.pop(entry.id.casefold(), None):
            students.append(replace(known, name=entry.name, email=entry.email, cells=entry.cells, is_enrolled=True))
        else:
            token = f"{drawn(course.secret, 'token', entry.id):016x}"
            students.append(Student(entry.id, entry.name, entry.email, entry.cells, "", token))
    if course.students and len(earlier) == len(course.students):
        raise ValueError(
            f"No id of this roster is in {course.folder}, so everybody would get new numbers. See --id-column."
        )
    left = [student.id for student in earlier.values() if student.is_enrolled]
    course.students = students + [replace(student, is_enrolled=False) for student in earlier.values()]
    course.platform, course.header = roster.platform, roster.header
    return [f"No longer on the roster, and not marked until they return: {', '.join(left)}."] if left else []


def _papers(exercises: ExerciseSet, course: Class, student: Student, set_file: Path) -> list[Paper]:
    papers = []
    for question in exercises.questions:
        numbers = ""
        try:
            paper = draw_paper(question, course.secret, student.id, student.issued.get(question.id))
            numbers = shown_numbers(paper)
            answer_keys(paper, numbers=False)
        except ValueError as error:
            with_numbers = f" That is with {numbers}." if numbers else ""
            raise ValueError(f"{set_file}, {error}{with_numbers} `windteach check-set` finds such faults.") from None
        student.issued[question.id] = {"numbers": dict(paper.numbers), "layouts": dict(paper.layouts)}
        papers.append(paper)
    return papers


def _stem(title: str, student: Student, taken: set[str]) -> str:
    words = (slug(title, 30) or "sheet", slug(student.id, 60), slug(student.name) if student.name != student.id else "")
    stem = "_".join(word for word in words if word)
    return f"{stem}_{drawn('', student.id) % 10**6}" if stem.casefold() in taken else stem
