"""`windteach verify`."""

from pathlib import Path
from typing import Annotated

import typer

from windteach.cli.common import BAD_INPUT, FOUND_WRONG, AsJson, complain, print_json, refusing


def verify(
    files: Annotated[
        list[Path] | None,
        typer.Argument(help="Claim files. With none, the five bundled lecture notes.", show_default=False),
    ] = None,
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a typeset report that opens offline.")
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="List every claim, not only the errors.")] = False,
    as_json: AsJson = False,
) -> None:
    """Check the formulas and worked examples that a text prints."""
    from windteach.ui import findings as shown
    from windteach.ui import terminal
    from windteach.verify import ClaimFileError, Finding, check_file
    from windteach.verify.checking import NOTES

    with refusing(ValueError):
        if html and (html.suffix.lower() == ".toml" or html.resolve() in map(Path.resolve, files or [])):
            raise ValueError(f"--html would overwrite {html} with the report. Give it a name such as report.html.")
    findings: list[Finding] = []
    faults: list[str] = []
    for path in files or NOTES:
        try:
            found = check_file(path)
        except ClaimFileError as error:
            faults.append(str(error))
            continue
        findings += found
        faults += [f"{path}, claim {each.id}: {each.reason}" for each in found if each.malformed]
    if findings and as_json:
        print_json([shown.as_json(each) for each in findings])
    elif findings:
        terminal.show_findings(findings, everything=everything)
    if findings and html:
        from windteach.ui.report import report

        try:
            html.write_text(report(findings), encoding="utf-8")
        except OSError as error:
            faults.append(f"{html}: the report cannot be written: {(error.strerror or '').lower()}.")
    for fault in faults:
        complain(fault)
    raise typer.Exit(BAD_INPUT if faults else FOUND_WRONG if any(each.verdict == "wrong" for each in findings) else 0)
