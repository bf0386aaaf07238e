"""A list of students: a plain table, Moodle's grading worksheet or list of participants, or Canvas's gradebook."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from windteach.readers.table import Table, folded, read_table

_IDS = (
    *("student id", "student number", "student no", "id number", "id", "matriculation number", "matrikelnummer"),
    *("registration number", "candidate number", "user id", "sid", "username", "login", "number"),
)
_EMAILS = ("email address", "email", "mail", "e-mail-adresse", "adresse de courriel", "dirección de correo")
_NAMES = ("full name", "name", "student name", "student", "vollständiger name", "nom complet", "nombre completo")
_FIRST_NAMES = ("first name", "given name", "forename", "vorname", "prénom", "nombre")
_LAST_NAMES = ("surname", "last name", "family name", "nachname", "nom de famille", "nom", "apellido(s)")
GRADES = ("grade", "bewertung", "note", "calificación")
_MAXIMA = ("maximum grade", "bestwertung", "note maximale", "calificación máxima")
_HEADINGS = {folded(each) for each in ("identifier", *_IDS, *_EMAILS, *_NAMES, *_FIRST_NAMES, *_LAST_NAMES)}
_NOT_STUDENTS = {"pointspossible", "studenttest", "teststudent"}  # Canvas's own rows

Platform = Literal["plain", "moodle-worksheet", "moodle", "canvas"]


@dataclass(frozen=True)
class Entry:
    id: str
    name: str
    email: str
    cells: list[str]  # its row, which the marks file repeats


@dataclass(frozen=True)
class Roster:
    platform: Platform
    header: list[str]
    entries: list[Entry]


def read_roster(path: Path, id_column: str = "", name_column: str = "") -> Roster:
    headings = _HEADINGS | {folded(each) for each in (id_column, name_column) if each}
    table = read_table(path, lambda cell: folded(cell) in headings, "ID, Name or Email. Or use --id-column")
    platform = _platform(table)
    names = _named(table, name_column, "--name-column") or _name_columns(table)
    email = table.column(*_EMAILS)
    rows = [
        (line, cells) for line, cells in table.rows if platform != "canvas" or _is_canvas_student(table, cells, names)
    ]
    key = (_named(table, id_column, "--id-column") or _id_columns(table, platform, rows)) or names
    entries: dict[str, tuple[int, Entry]] = {}
    for line, cells in rows:
        identity = " ".join(cells[index] for index in key).strip()
        identity = re.sub(r"^\D+", "", identity) if platform == "moodle-worksheet" and key == [0] else identity
        if not identity:
            raise ValueError(f"{path}, line {line}: its {table.header[key[0]]} is empty.")
        if re.fullmatch(r"\d[.,]\d+E\+\d+", identity):
            raise ValueError(
                f"{path}, line {line}: a spreadsheet has rounded the id to {identity}. Save the ids as text."
            )
        if identity.casefold() in entries:
            raise ValueError(f"{path}, line {line}: {identity} is on line {entries[identity.casefold()][0]} too.")
        name = " ".join(cells[index] for index in names).strip() or identity
        entries[identity.casefold()] = (line, Entry(identity, name, "" if email is None else cells[email], cells))
    if not entries:
        raise ValueError(f"{path}: it lists no student.")
    return Roster(platform, table.header, [entry for _, entry in entries.values()])


def _platform(table: Table) -> Platform:
    if (
        table.column("section") is not None
        and table.column("id") in (1, 2)
        and table.column("student", "lastname") == 0
    ):
        return "canvas"
    # The headings are translated, but every identifier is a word and a number.
    has_grades = table.column(*GRADES) and table.column(*_MAXIMA)
    if has_grades and all(re.fullmatch(r"\D+\d+", cells[0]) for _, cells in table.rows):
        return "moodle-worksheet"
    if table.column("identifier") == 0 and table.column("grade") is not None:
        return "moodle-worksheet"
    return (
        "moodle"
        if table.column("first name") == 0 and table.column("email address", "groups", "id number")
        else "plain"
    )


def _named(table: Table, heading: str, option: str) -> list[int]:
    if not heading:
        return []
    if (index := table.column(heading)) is None:
        raise ValueError(f"{table.path}: {option} is {heading}, and its columns are {', '.join(table.header)}.")
    return [index]


def _name_columns(table: Table) -> list[int]:
    first, last, whole = table.column(*_FIRST_NAMES), table.column(*_LAST_NAMES), table.column(*_NAMES)
    columns = [first, last] if first is not None and last is not None else [first, last, whole]
    return [index for index in columns if index is not None]


def _id_columns(table: Table, platform: Platform, rows: list[tuple[int, list[str]]]) -> list[int]:
    if platform == "moodle-worksheet":
        return [0]
    found = [
        index
        for each in (("id",) if platform == "canvas" else ("identifier", *_IDS, *_EMAILS))
        if (index := table.column(each)) is not None
    ]
    # Moodle lists an ID number even where the site leaves it empty.
    is_used = all if platform == "moodle" else any
    return [index for index in found if is_used(cells[index] for _, cells in rows)][:1]


def _is_canvas_student(table: Table, cells: list[str], names: list[int]) -> bool:
    return (
        bool(cells[table.column("id") or 0]) and folded("".join(cells[index] for index in names)) not in _NOT_STUDENTS
    )
