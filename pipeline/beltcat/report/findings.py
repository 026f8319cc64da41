"""The store's findings, in the order in which they matter."""

from beltcat.errors import BeltcatError
from beltcat.store import Record, Store

SEVERITIES = ("error", "warning", "info")
# What sizes a wrong drive comes first, and what merely is missing comes last.
_FIRST = (
    "rating",
    "row-speed",
    "column-diameter",
    "addition",
    "length",
    "offset",
    "stray",
    "trend",
    "row-length",
    "row-shift",
)
_LAST = ("formula", "band", "asterisk", "coverage", "unrated")
_ALIKE = 3


def audit(
    store: Store, catalogue: str | None = None, kind: str | None = None, severity: str | None = None
) -> list[Record]:
    """The findings, gravest first: unsettled errors, settled errors, warnings, then where makers differ."""
    findings = store.rows("SELECT * FROM findings")
    catalogues = [name for (name,) in store.table("SELECT catalogue FROM catalogues")[1]]
    for column, wanted, known in (("catalogue", catalogue, catalogues), ("severity", severity, SEVERITIES)):
        if wanted and wanted not in known:
            raise BeltcatError(f"--{column}: there is no {wanted!r}; known: {', '.join(known)}")
    if kind and kind not in (kinds := {finding["kind"] for finding in findings}):
        raise BeltcatError(f"--kind: no finding is of kind {kind!r}; these are: {', '.join(sorted(kinds))}")
    filters = {"catalogue": catalogue, "kind": kind, "severity": severity}
    return sorted(
        (f for f in findings if all(not value or f[key] == value for key, value in filters.items())), key=_rank
    )


def _rank(finding: Record) -> tuple:
    kind = finding["kind"]
    weight = _FIRST.index(kind) if kind in _FIRST else 100 + _LAST.index(kind) if kind in _LAST else 50
    settled = bool(finding["resolution"])
    return (SEVERITIES.index(finding["severity"]), settled, weight, kind, finding["catalogue"])


def is_open_error(finding: Record) -> bool:
    return finding["severity"] == "error" and not finding["resolution"]


def fold_alike(findings: list[Record]) -> list[list[Record]]:
    """Runs of findings to show as one. Errors stand alone; many lesser findings of one kind share a line."""
    runs: dict[tuple, list[Record]] = {}
    for number, finding in enumerate(findings):
        alone = finding["severity"] == "error"
        runs.setdefault((number,) if alone else (finding["severity"], finding["kind"]), []).append(finding)
    return [part for run in runs.values() for part in ([run] if len(run) > _ALIKE else [[finding] for finding in run])]
