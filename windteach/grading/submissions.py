"""Finding whose each file is, and which of her files counts."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from windteach.grading.classes import Class, Student
from windteach.grading.notebooks import Sheet, read_sheet
from windteach.readers.bundle import File, files_in
from windteach.readers.roster import Roster
from windteach.readers.table import folded

_MOODLE = re.compile(r"(?:^|/)(?P<prefix>(?P<name>[^/]*?)_(?P<number>\d+)_assignsubmission_(?:file|onlinetext)_?)")
_CANVAS = re.compile(
    r"(?:^|/)(?:(?:LATE_)?anon_[^_/]+|(?P<name>[^/]*?)_(?:LATE_)?(?P<number>\d+))_(?:(?P<upload>\d+)_[^/]+|(?:text|link)\.html)"
)


@dataclass(frozen=True)
class Upload:
    name: str
    order: tuple[object, ...]  # the latest is the greatest
    sheet: Sheet | None
    fault: str
    owner: Student | None  # whose handout it is
    sender: Student | None  # by its name or its folder
    is_from_platform: bool

    @property
    def moodle_folder(self) -> str | None:
        return match["prefix"] if (match := _MOODLE.search(self.name)) else None

    @property
    def canvas_name(self) -> str | None:
        return (
            match[0].lstrip("/")
            if not self.moodle_folder and (match := _CANVAS.search(self.name)) and match["upload"]
            else None
        )


@dataclass
class Submission:
    uploads: list[Upload] = field(default_factory=list)
    counted: Upload | None = None
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # reasons for review


def collect(course: Class, path: Path, worksheet: Roster | None = None) -> tuple[dict[str, Submission], list[str]]:
    """Each student's submission, and the files that match nobody."""
    register = _Register(course, worksheet)
    uploads = [register.upload(file) for file in files_in(path)]
    with_own_file = {each.owner.id for each in uploads if each.owner and each.sender in (None, each.owner)}
    submissions, unmatched = {student.id: Submission() for student in course.enrolled}, []
    for upload in uploads:
        # A platform knows who logged in. A file's name is only a hint, unless the notebook's owner has another.
        trusts_sender = upload.is_from_platform or not upload.owner or upload.owner.id in with_own_file
        student = (upload.sender or upload.owner) if trusts_sender else upload.owner
        if student and student.is_enrolled:
            submissions[student.id].uploads.append(upload)
        else:
            unmatched.append(upload.name)
    for student in course.enrolled:
        _choose(submissions[student.id], student)
    return submissions, unmatched


def _choose(submission: Submission, student: Student) -> None:
    uploads = sorted(submission.uploads, key=lambda upload: upload.order)
    readable = [each for each in uploads if each.sheet]
    answered = [each for each in readable if each.sheet and (each.sheet.answers or each.sheet.unrun)]
    sheets = [each for each in readable if each.owner or each in answered] or readable  # not her scratch notebooks
    if not sheets:
        submission.notes += [f"{each.name}: {each.fault}." for each in uploads[-3:]]
        return
    counted = submission.counted = sheets[-1]
    if len(uploads) > 1:
        submission.notes.append(f"Of {len(uploads)} files, the latest answer sheet counts: {counted.name}.")
    if later := [
        each for each in uploads if each.order > counted.order and each.fault and each.name.endswith(".ipynb")
    ]:
        submission.doubts.append(f"A later file cannot be read: {later[-1].name}.")
    if answered and counted not in answered:
        submission.doubts.append(f"It has no answers, but an earlier file has: {answered[-1].name}.")
    if counted.owner and counted.owner.id != student.id:
        submission.doubts.append(f"The notebook is the one issued to {counted.owner.id}.")
    elif counted.sender and counted.sender.id != student.id:
        submission.doubts.append(f"The notebook is hers, but its file is named for {counted.sender.id}.")
    elif not counted.owner and counted.sheet and counted.sheet.tokens:
        submission.doubts.append("The notebook was issued for another class.")
    elif not counted.owner and not answered:
        submission.doubts.append("The notebook is not a handout, and has no answers.")


class _Register:
    """The ways in which a file can name a student."""

    def __init__(self, course: Class, worksheet: Roster | None) -> None:
        students = course.students
        self._platform = course.platform
        self._by_token = {student.token: student for student in students}
        self._by_id = _unique(students, lambda student: [folded(student.id)])
        self._by_name = _unique(students, lambda student: _name_forms(student.name))
        self._by_email = _unique(
            students, lambda student: [folded(student.email), folded(student.email.partition("@")[0])]
        )
        self._by_stem = _unique(students, lambda student: [folded(student.stem)])
        self.by_participant = (
            {entry.id: self._person(entry.email, entry.name) for entry in worksheet.entries} if worksheet else {}
        )
        if course.platform == "moodle-worksheet":
            self.by_participant |= {student.id: student for student in students}

    def _person(self, email: str, name: str) -> Student | None:
        return self._by_email.get(folded(email)) or self._by_name.get(folded(name))

    def upload(self, file: File) -> Upload:
        sheet, fault = None, file.fault
        try:
            sheet = None if fault else read_sheet(file.content)
        except ValueError as error:
            fault = str(error)
        owner = (
            next((self._by_token[token] for token in sheet.tokens if token in self._by_token), None) if sheet else None
        )
        moodle, canvas = _MOODLE.search(file.name), _CANVAS.search(file.name)
        sender = None
        if moodle:
            sender = self.by_participant.get(moodle["number"]) or self._by_name.get(folded(moodle["name"]))
        elif canvas and canvas["number"]:
            by_number = self._by_id.get(canvas["number"]) if self._platform == "canvas" else None
            sender = by_number or self._by_name.get(folded(canvas["name"]))
        named = (
            sender
            or self._named_in(file.name)
            or (self._by_id.get(folded(sheet.student)) if sheet and not owner else None)
        )
        numbers = [int(each[:18]) for each in re.findall(r"\d+", file.name)]
        attachment = int(canvas["upload"][:18]) if canvas and canvas["upload"] and sender else 0
        return Upload(
            file.name,
            (attachment, file.saved, len(numbers), numbers, file.name),
            sheet,
            fault,
            owner,
            named,
            bool(sender),
        )

    def _named_in(self, name: str) -> Student | None:
        path = PurePosixPath(name)
        for piece in (
            re.sub(r"(?: ?\(\d+\)|[ -]*copy ?\d*)+$", "", path.stem, flags=re.IGNORECASE),
            *reversed(path.parts[:-1]),
        ):
            tables = (self._by_stem, self._by_id, self._by_name, self._by_email)
            words = [folded(word) for word in re.split(r"[\W_]+", piece) if len(word) > 2]
            within = {student.id: student for word in words if (student := self._by_id.get(word))}
            if student := next((table[folded(piece)] for table in tables if folded(piece) in table), None):
                return student
            if len(within) == 1:
                return within.popitem()[1]
        return None


def participants(course: Class, worksheet: Roster) -> dict[str, Student | None]:
    """Who each row of a Moodle worksheet is."""
    return _Register(course, worksheet).by_participant


def _name_forms(name: str) -> list[str]:
    first, _, last = name.rpartition(" ")
    surname, _, given = name.partition(",")
    return [folded(name), folded(given + surname), folded(last + first)]


def _unique(students: list[Student], keys: Callable[[Student], Iterable[str]]) -> dict[str, Student]:
    """By each key that only one student has."""
    pairs = [(key, student) for student in students for key in set(keys(student)) if key]
    counts = Counter(key for key, _ in pairs)
    return {key: student for key, student in pairs if counts[key] == 1}
