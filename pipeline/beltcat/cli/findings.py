"""Findings on a terminal, for `audit` and `lint`."""

from collections import Counter
from typing import Any

from beltcat.cli.output import print_records, print_table, say

_COLUMNS = ("catalogue", "source_line", "kind", "severity", "subject", "printed", "expected", "message", "resolution")
_MOST_LINES = 120


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def print_findings(form: str, findings: list[dict[str, Any]], everything: bool) -> None:
    from beltcat.report.findings import fold_alike, is_open_error

    if form != "table":
        print_records(form, findings, _COLUMNS)
        return
    runs = [[finding] for finding in findings] if everything else fold_alike(findings)
    lesser = [run for run in runs if len(run) > 1]
    shown = (
        runs
        if everything or len(runs) <= _MOST_LINES
        else [r for r in runs if len(r) == 1][: _MOST_LINES - len(lesser)] + lesser
    )
    rows = []
    for first, *rest in shown:
        page = f"p{first['source_page']}:" if first["source_page"] else ""
        place = f"{first['catalogue']}:{page}{first['source_line'] or ''}".rstrip(":")
        settled = (first["resolution"] or "NO" * is_open_error(first)).replace(":", " ").split(" ")[0]
        message = f"and {len(rest)} more of this kind; " * bool(rest) + first["message"]
        subject, printed = _cut(first["subject"], 42), _cut(first["printed"], 12)
        rows.append((first["severity"], first["kind"], place, subject, printed, first["expected"], settled, message))
    if rows:
        print_table(("severity", "kind", "where", "subject", "printed", "expected", "settled", "message"), rows)
    counts = Counter(finding["severity"] for finding in findings)
    hidden = len(findings) - len(rows)
    say(
        f"{counts['error']} errors ({sum(map(is_open_error, findings))} unsettled), {counts['warning']} warnings, "
        f"{counts['info']} differences" + f"; {hidden} are not shown: use --kind or --all" * bool(hidden)
    )
