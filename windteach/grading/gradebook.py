"""Marking a whole class."""

import json
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from windteach.core.meaning import did_you_mean
from windteach.grading.assigning import digest
from windteach.grading.classes import RESULTS, SET, Class, Student
from windteach.grading.copying import KeyTable
from windteach.grading.mark import Mark
from windteach.grading.marking import answer_keys, as_text, mark_paper
from windteach.grading.own_marks import REVIEWED, OwnMark, read_own_marks
from windteach.grading.paper import Paper
from windteach.grading.saving import restore_folder
from windteach.grading.submissions import Submission, collect
from windteach.readers.roster import Roster

Status = Literal["marked", "missing", "unreadable", "review"]
STATUSES: tuple[Status, ...] = ("marked", "review", "unreadable", "missing")
MARKS = "marks.json"


@dataclass
class Result:
    student: Student
    papers: list[Paper]
    submission: Submission
    marks: dict[str, Mark] = field(default_factory=dict)  # empty if there is nothing to mark
    flags: list[str] = field(default_factory=list)  # for the lecturer alone

    @property
    def undecided(self) -> list[str]:
        return [part for part, mark in self.marks.items() if mark.outcome == "review"]

    @property
    def status(self) -> Status:
        if not self.marks:
            return "unreadable" if self.submission.uploads else "missing"
        return "review" if self.flags or self.undecided else "marked"

    @property
    def total(self) -> float | None:
        """None, and never 0, if there was nothing to mark."""
        return round(sum(mark.marks for mark in self.marks.values()), 6) if self.marks else None

    @property
    def remarks(self) -> list[str]:
        waiting = [f"Waiting for your mark: {', '.join(self.undecided)}."] if self.undecided else []
        return [*self.flags, *waiting, *self.submission.notes]

    def as_json(self) -> dict[str, Any]:
        keys = ("marks", "feedback", "outcome", "answer", "mistakes")
        parts = {part: {key: getattr(mark, key) for key in keys} for part, mark in self.marks.items()}
        counted = self.submission.counted
        named = {"id": self.student.id, "name": self.student.name, "status": self.status, "total": self.total}
        return named | {"parts": parts, "file": counted and counted.name, "notes": self.remarks}


@dataclass(frozen=True)
class Change:
    student: str
    part: str
    before: float | None
    after: float | None


@dataclass
class Gradebook:
    course: Class
    results: list[Result]
    unmatched: list[str]
    changes: list[Change] | None  # None on the first run
    notices: list[str]


def grade(course: Class, submissions: Path, worksheet: Roster | None = None) -> Gradebook:
    own_marks = read_own_marks(course)
    collected, unmatched = collect(course, submissions, worksheet)
    results = [Result(student, _papers(course, student), collected[student.id]) for student in course.enrolled]
    keys = {
        each.student.id: {part: key for paper in each.papers for part, key in paper.keys.items()} for each in results
    }
    table = KeyTable(course.exercises, keys)
    for result in results:
        _mark(result, table, own_marks.get(result.student.id, {}))
    return Gradebook(course, results, unmatched, _changes(course, results), _notices(course))


def _papers(course: Class, student: Student) -> list[Paper]:
    course.exercises  # noqa: B018  (its errors name the file themselves)
    try:
        papers = course.papers(student)
        for paper in papers:
            answer_keys(paper, numbers=False)
    except ValueError as error:
        raise ValueError(f"{course.folder / SET}, {error}") from None
    return papers


def _mark(result: Result, table: KeyTable, own: dict[str, OwnMark]) -> None:
    submission = result.submission
    sheet = submission.counted.sheet if submission.counted else None
    parts = {part.id: part for paper in result.papers for part in paper.question.parts}
    if not sheet and not own.keys() - {REVIEWED}:
        return
    answers = (
        {name: as_text(value, parts[name]) for name, value in sheet.answers.items() if name in parts} if sheet else {}
    )
    for paper in result.papers:
        result.marks |= mark_paper(paper, answers)
    flags = list(submission.doubts)
    if sheet:
        for name in sorted(name for name in sheet.unrun if name in parts and not parts[name].dropped):
            why = (
                "The last answer is computed, but its cell was not run and saved, so its value is not in the notebook."
            )
            result.marks[name] = replace(result.marks[name], outcome="review", feedback=why)
        for name in sorted(sheet.answers.keys() - parts.keys()):
            if blank := [part for part in parts if part not in answers]:
                flags.append(f"It answers {name[:60]!r}, which is no part of the set.{did_you_mean(name, blank)}")
        if not answers and not sheet.unrun:
            submission.notes.append("The notebook has no answers.")
        flags += filter(None, [table.suspicion(result.student.id, result.marks)])
    for name, mark in own.items():
        if name in parts and not parts[name].dropped:
            feedback = f"Marked by your lecturer. {mark.comment}".strip()
            result.marks[name] = replace(
                result.marks[name], outcome="lecturer", marks=mark.marks, feedback=feedback, mistakes=()
            )
    result.flags = [] if REVIEWED in own else flags


def _changes(course: Class, results: list[Result]) -> list[Change] | None:
    restore_folder(course.folder / RESULTS)
    try:
        rows = json.loads((course.folder / RESULTS / MARKS).read_bytes())
        earlier = {row["id"]: {name: part["marks"] for name, part in row["parts"].items()} for row in rows}
    except (OSError, ValueError, TypeError, KeyError):
        return None
    changes = []
    for result in results:
        before, after = earlier.get(result.student.id, {}), {name: mark.marks for name, mark in result.marks.items()}
        if bool(before) != bool(after):
            changes.append(Change(result.student.id, "total", sum(before.values()) if before else None, result.total))
        else:
            changed = (name for name in before | after if before.get(name) != after.get(name))
            changes += (Change(result.student.id, name, before.get(name), after.get(name)) for name in changed)
    return changes


def _notices(course: Class) -> list[str]:
    source, copy = Path(course.source), course.folder / SET
    if source.is_file() and digest(source) not in (course.source_digest, digest(copy)):
        return [f"{source} has changed, but marking follows {copy}. Run `assign` again to take the changes over."]
    return []
