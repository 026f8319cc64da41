"""Commands that size drives."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import beltcat
from beltcat.cli.output import (
    FILE,
    db_option,
    decimal_option,
    format_option,
    print_json,
    print_records,
    print_table,
    say,
)
from beltcat.errors import BeltcatError

Record = dict[str, Any]

_DUTY_OPTIONS = {
    "power": "Power to transmit: kW, or 30hp or 750W.",
    "torque": "Torque at the driver, in place of power: N·m, or 90lbf-ft.",
    "rpm": "The driver's speed.",
    "driven-rpm": "The driven speed. It may be the faster.",
    "centre": "Centre distance: a target (600, 24in) or a range (550..700).",
    "service-factor": "The service factor, in place of --machine.",
    "machine": "The driven machine (fan, crusher), or light, medium, heavy or extra-heavy.",
    "driver": "normal (the default) or high-torque.",
    "hours": "Hours a day, with --machine.",
    "idler": "slack-inside, slack-outside, tight-inside or tight-outside. It may be repeated.",
    "environment": "frequent-starts, hard-to-maintain, dusty, hot, wet or oily. It may be repeated.",
    "layout": "open (the default), v-flat or quarter-turn.",
    "speed-tolerance": "Per cent either way on the driven speed; 3 by default.",
    "catalogue": "Only this catalogue, or this maker's.",
    "family": "Only this family.",
    "section": "Only this section, by any of its names.",
    "belt": "Only this belt.",
    "small-pulley": "Pin the small pulley's diameter.",
    "large-pulley": "Pin the large pulley's diameter.",
    "count": "Pin the number of belts or ribs.",
    "min-diameter": "The least pulley allowed.",
    "max-diameter": "The largest pulley allowed.",
    "max-width": "The widest pulley face allowed.",
    "max-count": "The most belts or ribs allowed; 20 belts or 40 ribs by default.",
    "basic-power": "From your own catalogue: the basic rating of a belt or rib.",
    "addition": "From your own catalogue: the ratio addition.",
    "length-factor": "From your own catalogue: the length factor.",
    "belt-length": "From your own catalogue: the belt's datum or effective length.",
    "belt-mass": "From your own catalogue: kg/m of a belt or rib.",
    "bearing-spacing": "Between the shaft's bearings, for bearing loads.",
    "overhang": "From the pulley to the nearer bearing.",
}
_SUMMARY = ("small_pulley_mm", "large_pulley_mm", "face_width_mm", "centre_mm", "power_per_belt_kw")
units_option = click.option("--units", type=click.Choice(["metric", "inch"]), default="metric",
                            help="Inch output. JSON and CSV keep their metric figures too.")  # fmt: skip


def _duty_options(command: Callable[..., None]) -> Callable[..., None]:
    for name, text in reversed(_DUTY_OPTIONS.items()):
        names = [f"--{name}", *["--center"] * (name == "centre")]
        command = click.option(*names, help=text, metavar="X", multiple=name in ("idler", "environment"))(command)
    return command


@click.command()
@_duty_options
@click.option("--batch", type=FILE, help="A CSV or XLSX file of duties, with these options as its columns.")
@decimal_option
@click.option(
    "--limit", type=click.IntRange(1, 10_000), default=10, metavar="N", help="How many drives to list; 10 by default."
)
@click.option("--explain", is_flag=True, help="Show each step, with the catalogue lines that it read.")
@click.option("--html", type=FILE, help="Write the best drive's data sheet.")
@units_option
@db_option
@format_option
def size(
    batch: Path | None, decimal: str | None, limit: int, explain: bool, html: Path | None, units: str, db: Path | None,
    form: str, **options: Any,
) -> None:  # fmt: skip
    """Size a drive, or with --belt, both pulleys and --count check one. Exit 1 if none fits.

    \b
    Examples:
      beltcat size --power 15 --rpm 1450 --driven-rpm 725 --centre 600 --service-factor 1.3
      beltcat size --power 15 --rpm 1450 --belt XPA1800 --small-pulley 140 --large-pulley 280 --count 3
    """
    from beltcat.report.wording import with_inches
    from beltcat.sizing.design import KEYS, OVERSIZED
    from beltcat.sizing.drives import NO_RATINGS

    duty = beltcat.Duty(**{name: value for name, value in options.items() if value is not None})
    inch = units == "inch"
    if batch and (explain or html):
        raise BeltcatError("--explain and --html are for one duty, not for --batch")
    with beltcat.open_store(db) as store:
        if batch:
            rows = beltcat.size_batch(store, batch, duty, decimal)
            _print_batch(batch, [with_inches(row) for row in rows] if inch else rows, form, inch)
            raise SystemExit(any(row["reason"] for row in rows) + 0)
        result = beltcat.size(store, duty, limit, explain or bool(html), decimal)
    overloaded = [row["design"] for row in result.rejected if "design" in row]
    if html and result.designs + overloaded:
        from beltcat.report.pages import write_data_sheet

        write_data_sheet((result.designs + overloaded)[0], html, inch)
        say(f"wrote {html}")
    designs = [with_inches(design) for design in result.designs] if inch else result.designs
    if form == "json":
        print_json({"designs": designs, "rejected": result.rejected})
    elif form == "csv":
        print_records(form, [{key: design[key] for key in design if key != "steps"} for design in designs], KEYS)
    elif designs or overloaded:
        _print_designs(designs or overloaded, inch, explain)
    oversized = bool(designs) and any(OVERSIZED in warning for warning in designs[0]["warnings"])
    telling = [row for row in result.rejected if "design" in row or (oversized and NO_RATINGS not in row["reason"])]
    _print_rejected(telling if designs else result.rejected, bool(designs))
    raise SystemExit(0 if designs else 1)


def _summary(design: Record, inch: bool) -> list[Any]:
    from beltcat.report.wording import measure

    figures = [design[key] and float(measure(design, key, inch, unit=False)) for key in _SUMMARY]
    name = f"{design['maker']} {design['family']}"
    rest = [round(design["driven_rpm"]), round(design["real_service_factor"], 2), len(design["warnings"]) or None]
    return [name, design["belt"], design["count"], *figures, *rest]


def _summary_columns(inch: bool) -> list[str]:
    length, power = ("in", "hp") if inch else ("mm", "kW")
    lengths = [f"{name} {length}" for name in ("small", "large", "face", "centre")]
    return ["maker", "belt", "count", *lengths, f"{power} each", "rpm out", "service", "warnings"]


def _print_designs(designs: list[Record], inch: bool, explain: bool) -> None:
    from beltcat.report.wording import citation, particulars, title

    best = designs[0]
    lines = particulars(best, inch) + [("Warning", warning) for warning in best["warnings"]]
    print_table((), [[title(best)]])
    print_table((), [(f"  {name}", text) for name, text in lines])
    if explain:
        click.echo("\nWorking")
        rows = [
            row
            for step in best["steps"]
            for row in ((f"  {step['step']}", step["working"]), *(("", f"  ← {citation(s)}") for s in step["sources"]))
        ]
        print_table((), rows)
    if len(designs) > 1:
        click.echo()
        print_table(
            ["#", *_summary_columns(inch)], [[i, *_summary(design, inch)] for i, design in enumerate(designs, 1)]
        )
        notes: dict[str, list[str]] = {}
        for number, design in enumerate(designs[1:], 2):
            for warning in design["warnings"]:
                notes.setdefault(warning, []).append(f"#{number}")
        for warning, numbers in notes.items():
            print_table((), [[f"{', '.join(numbers)}: {warning}"]])


def _print_rejected(rejected: list[Record], some_fit: bool) -> None:
    from beltcat.sizing.drives import NO_RATINGS

    groups: dict[str, dict[str, dict[str, None]]] = {}
    for row in sorted(rejected, key=lambda row: NO_RATINGS in row["reason"]):
        owner = row["catalogue"] if NO_RATINGS in row["reason"] else f"{row['catalogue']} {row['family']}".strip()
        groups.setdefault(row["reason"], {}).setdefault(owner, {})[row["section"]] = None
    if groups or not some_fit:
        say("Ruled out:" if some_fit else "No drive fits.")
    for reason, owners in groups.items():
        say(f"- {reason}\n    " + "; ".join(f"{owner}: {', '.join(sections)}" for owner, sections in owners.items()))


def _print_batch(path: Path, rows: list[Record], form: str, inch: bool) -> None:
    unused = list(rows[0])[: list(rows[0]).index("row")]
    if form == "table":
        columns = _summary_columns(inch)
        cells = [
            [
                row["line"],
                *(row[name] for name in unused),
                *([None] * len(columns) if row["reason"] else _summary(row, inch)),
                row["reason"] or "; ".join(row["warnings"]),
            ]
            for row in rows
        ]
        print_table(["line", *unused, *columns, "notes"], cells)
    else:
        print_records(form, rows)
    if unused:
        say(f"{path}: these columns name no option, and were only carried through: {', '.join(unused)}")
    for row in [row for row in rows if row["outcome"] == "bad input"][:20]:
        say(f"{path}, line {row['line']}: {row['reason']}")
    say(f"{sum(not row['reason'] for row in rows)} of {len(rows)} duties sized")


@click.command()
@click.option("--small-pulley", required=True, metavar="X")
@click.option("--large-pulley", required=True, metavar="X")
@click.option("--length", metavar="X", help="The belt's length, to find the centre distance.")
@click.option("--centre", "--center", metavar="X", help="The centre distance, to find the length.")
@units_option
@format_option
def geometry(
    small_pulley: str, large_pulley: str, length: str | None, centre: str | None, units: str, form: str
) -> None:
    """Work out an open belt's exact centre distance or length, and its arc of contact.

    \b
    Example:
      beltcat geometry --small-pulley 140 --large-pulley 280 --length 1800
    """
    from beltcat.report.wording import with_inches

    result = beltcat.geometry(small_pulley, large_pulley, length, centre)
    result = with_inches(result) if units == "inch" else result
    if form == "json":
        print_json(result)
    elif form == "csv":
        print_records(form, [result])
    else:
        shown = [key for key in result if units == "metric" or not key.endswith("_mm")]
        print_records(form, [{key: round(result[key], 2) for key in shown}])


COMMANDS = (size, geometry)
