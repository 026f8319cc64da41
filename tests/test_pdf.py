"""The PDF reader, against what was printed and against pdftotext's independent reading."""

import random
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from itertools import groupby
from pathlib import Path

import pytest
from reportlab.pdfgen.canvas import Canvas

from beltcat.errors import BeltcatError
from beltcat.read import limits
from beltcat.read.grid import Document
from beltcat.read.pdf import read_pdf
from pdf_printing import Blocks, Style, print_with_fpdf, print_with_reportlab

ROOT = Path(__file__).resolve().parents[1]
OUTSIDE = ROOT.parent / "shared" / "outside"
GATES = "gates_powergrip_17195_2014.pdf"
SDPSI = "sdpsi_technical_section_timing.pdf"

Rows = list[list[str]]
Printer = Callable[..., None]
both_printers = pytest.mark.parametrize("printer", [print_with_reportlab, print_with_fpdf])
RATINGS = [["rpm", "56", "63", "71"], ["100", "0.11", "0.22", "0.33"], ["200", "1.00", "11.1", "2.22"]]


def outside(name: str) -> Path:
    if not (OUTSIDE / name).exists():
        pytest.skip(f"{name} is another maker's file, looked for in ../shared/outside")
    return OUTSIDE / name


def rows_by_pdftotext(path: Path, page: int, least: int) -> Rows:
    """The longest stretch of numbers on each line, where it has at least so many."""
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    command = ["pdftotext", "-layout", "-f", str(page), "-l", str(page), str(path), "-"]
    rows = []
    for line in subprocess.run(command, capture_output=True, check=True, text=True).stdout.splitlines():
        runs = groupby(line.split(), lambda word: bool(re.fullmatch(r"\+?\d*\.?\d+|—", word)))
        rows.append(max((list(run) for numeric, run in runs if numeric), key=len, default=[]))
    return [row for row in rows if len(row) >= least]


def count_whole(rows: Rows, document: Document, page: int) -> int:
    read = [
        "|".join(["", *(cell.text for cell in row if cell.text), ""])
        for grid in document.grids
        for row in grid.rows
        if row[0].page == page
    ]
    return sum(any("|".join(["", *row, ""]) in line for line in read) for row in rows)


def tables(document: Document) -> list[Rows]:
    """The grids' texts, having checked that addresses are unique and that lines and cells agree."""
    addresses = [cell.address for grid in document.grids for row in grid.rows for cell in row]
    assert len(set(addresses)) == len(addresses)
    lines = {line.position: line.text for line in document.lines}
    assert list(lines) == sorted(line.position for line in document.lines)
    for grid in document.grids:
        for row in grid.rows:
            assert [cell.column for cell in row] == list(range(1, len(grid.rows[0]) + 1))
            assert lines[row[0].address[:2]] == "\t".join(cell.text for cell in row)
    return [grid.texts() for grid in document.grids]


def printed(printer: Printer, blocks: Blocks, folder: Path, style: Style | None = None) -> Document:
    printer(blocks, folder / "printed.pdf", style or Style())
    return read_pdf(folder / "printed.pdf")


def drawn(folder: Path, *pages: Callable[[Canvas], object], **options: object) -> Path:
    canvas = Canvas(str(folder / "drawn.pdf"), pagesize=(600, 600), invariant=True, **options)
    for draw in pages:
        canvas.setFont("Helvetica", 9)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return folder / "drawn.pdf"


def put(canvas: Canvas, rows: Rows, caption: str = "", x: float = 80, y: float = 500, pitch: float = 12) -> None:
    canvas.drawString(x - 20, y + 18, caption)
    for down, row in enumerate(rows):
        for across, text in enumerate(row):
            canvas.drawRightString(x + 40 * across, y - pitch * down, text)


def long_table(count: int, start: int = 1) -> Rows:
    body = [[str(50 * n), *(f"{n * d / 700:.2f}" for d in (56, 63, 71))] for n in range(start, start + count)]
    return [RATINGS[0], *body]


# Other makers' files


def test_rows_of_numbers_come_whole_from_two_manuals() -> None:
    wanted = whole = 0
    for name, pages in ((GATES, [48, 50, 60, 107, 127]), (SDPSI, [68, 70, 75])):
        document = read_pdf(outside(name), pages)
        tables(document)
        for page in pages:
            rows = rows_by_pdftotext(outside(name), page, least=6)
            wanted, whole = wanted + len(rows), whole + count_whole(rows, document, page)
    assert wanted >= 279
    assert whole >= 0.99 * wanted


def test_two_tables_a_page_each_with_its_title_and_header_rows() -> None:
    first, second = read_pdf(outside(GATES), [60]).grids
    assert first.above[-1].endswith("Power Rating Table — 115mm Belt Width")
    assert second.above[-1].endswith("Power Rating Table — 170mm Belt Width")
    assert first.texts()[0][0] == "RPM of Faster Shaft"
    assert first.texts()[0][1].startswith("Base Rated Horsepower")
    assert [row[:2] for row in first.texts()[1:3]] == [["", "34"], ["", "8.522"]]


def test_rows_that_start_late_stay_under_their_columns() -> None:
    (rows,) = tables(read_pdf(outside(GATES), [107]))
    assert next(head for head, text in zip(rows[1][1:], rows[-1][1:]) if text) == "18XL"


@pytest.mark.parametrize("page, shapes", [(68, [(31, 17)]), (76, [(28, 18)]), (80, [(14, 12), (14, 12)])])
def test_a_side_label_does_not_cut_a_table(page: int, shapes: list[tuple[int, int]]) -> None:
    found = [(len(rows), len(rows[0])) for rows in tables(read_pdf(outside(SDPSI), [page]))]
    assert [shape for shape in found if shape[0] > 10] == shapes


def test_a_sideways_table_reads_forwards_and_has_the_upright_title() -> None:
    grid = max(read_pdf(outside(SDPSI), [68]).grids, key=lambda grid: len(grid.rows))
    assert "40.74" in grid.texts()[1]
    assert any(line.startswith("Table 33") for line in grid.above)


def test_lists_abreast_continue_on_the_next_page() -> None:
    path = outside("sdpsi_htd5m_belts.pdf")
    document = read_pdf(path)
    lists = [grid for grid in document.grids if len(grid.rows[0]) == 9]
    assert [sorted({row[0].page for row in grid.rows}) for grid in lists] == [[1, 2], [3, 4]]
    for page in range(1, 5):
        rows = rows_by_pdftotext(path, page, least=6)
        assert count_whole(rows, document, page) == len(rows) > 10
    assert all(row[0].text.isdigit() for grid in lists for row in grid.rows[2:])


def test_a_footnote_mark_is_kept_out_of_the_number() -> None:
    (grid,) = read_pdf(outside("pdf_quirks/superscript.pdf")).grids
    kerala = next(row for row in grid.rows if row[0].text == "Kerala")
    assert (kerala[2].text, kerala[2].note) == ("24.91", "2")
    assert grid.texts()[0][1] == "Total Internal Debt"


def test_bold_faked_by_doubling() -> None:
    text = " ".join(line.text for line in read_pdf(outside("pdf_quirks/issue-71-duplicate-chars.pdf")).lines)
    assert "2019年11月" in text
    assert text.count("语言能力") == 1


def test_turned_and_mirrored_pages_read_alike() -> None:
    lines = read_pdf(outside("pdf_quirks/issue-848.pdf")).lines
    pages = [" ".join(line.text for line in page) for _, page in groupby(lines, lambda line: line.page)]
    assert len(pages) == 8
    assert all(page.startswith("The movie opens with a news report") for page in pages)


def test_spanning_header_cells() -> None:
    grids = read_pdf(outside("pdf_quirks/spanning_cells.pdf")).grids
    assert grids[-1].texts()[0] == ["All alternative scenarios", "", "", "", "", ""]
    assert grids[-1].texts()[1][:2] == ["Server class", "2007"]
    assert grids[-1].above[-2].startswith("Table A4-13.")


def test_a_scan_is_reported() -> None:
    document = read_pdf(outside("scanned_no_text_layer.pdf"))
    assert not document.grids
    assert "no text" in document.notices[0].message


# The catalogues' own tables, printed


def catalogue_blocks() -> list[str | Rows]:
    blocks: list[str | Rows] = []
    for name, first, last in (
        ("megadyne-raw-edge", 765, 828),
        ("mitsuboshi", 300, 342),
        ("mitsuboshi", 1981, 2034),
        ("pibelt", 480, 512),
        ("megadyne-poly-v", 619, 652),
    ):
        lines = (ROOT / "raw_sources" / name / "source.txt").read_text(encoding="utf-8").split("\n")[first - 1 : last]
        for tabular, group in groupby(lines, lambda line: "\t" in line):
            texts = list(filter(None, group))
            blocks += [[text.split("\t") for text in texts]] if tabular else texts
    return blocks


@both_printers
@pytest.mark.parametrize(
    "style",
    [
        Style(),
        Style(align="RIGHT", wrap_header=True, landscape=True),
        Style(ruled=False, align="LEFT", repeat_header=False),
        Style(ruled=False),
    ],
    ids=["ruled", "wrapped", "unruled-left", "unruled-centred"],
)
def test_catalogue_tables_come_back_cell_for_cell(printer: Printer, style: Style, tmp_path: Path) -> None:
    blocks = catalogue_blocks()
    document = printed(printer, blocks, tmp_path, style)
    assert tables(document) == [block for block in blocks if not isinstance(block, str)]
    captions = [before for before, block in zip(blocks, blocks[1:]) if not isinstance(block, str)]
    assert [grid.above[-1] for grid in document.grids] == captions


@both_printers
@pytest.mark.parametrize("repeat_header", [True, False])
def test_a_long_table_is_one_grid_whose_cells_keep_their_pages(
    printer: Printer, repeat_header: bool, tmp_path: Path
) -> None:
    blocks: Blocks = ["Ratings", long_table(110), "The end"]
    document = printed(printer, blocks, tmp_path, Style(repeat_header=repeat_header))
    assert tables(document) == [long_table(110)]
    (grid,) = document.grids
    assert {row[0].page for row in grid.rows} == {1, 2, 3}
    assert (grid.above, grid.below) == (["Ratings"], "The end")


# Drawn by position


@pytest.mark.parametrize(
    "captions, second, joined",
    [
        (("Section A", "Section A"), long_table(3, 4), True),
        (("Table 1 Section A", "Table 1 (continued)"), long_table(3, 4), True),
        (("Section A", ""), long_table(1, 4)[1:], True),
        (("9 mm belt", "15 mm belt"), long_table(3, 4), False),
        (("Table 1", "Table 2"), long_table(3, 4), False),
        (("Section A", ""), long_table(3), False),
        (("Section A", ""), [["rpm", "80", "90", "100"], *long_table(3, 4)[1:]], False),
    ],
)
def test_what_counts_as_a_continuation(captions: tuple[str, str], second: Rows, joined: bool, tmp_path: Path) -> None:
    def page(number: int, rows: Rows) -> Callable[[Canvas], object]:
        return lambda c: (put(c, rows, captions[number - 1]), c.drawString(280, 30, f"Page {number} of 2"))

    found = tables(read_pdf(drawn(tmp_path, page(1, long_table(3)), page(2, second))))
    assert found == ([long_table(3) + [r for r in second if r != RATINGS[0]]] if joined else [long_table(3), second])


def test_a_caption_carries_over_a_page_break(tmp_path: Path) -> None:
    def first(canvas: Canvas) -> None:
        put(canvas, long_table(3), "Section A")
        canvas.drawString(60, 40, "Section B")

    document = read_pdf(drawn(tmp_path, first, lambda canvas: put(canvas, long_table(3, 4))))
    assert [grid.above for grid in document.grids] == [["Section A"], ["Section B"]]


@pytest.mark.parametrize("pitch", [12, 17])
def test_tables_abreast_with_their_own_captions(pitch: float, tmp_path: Path) -> None:
    def draw(canvas: Canvas) -> None:
        put(canvas, long_table(8), "Section A")
        put(canvas, long_table(6, 20), "Section B", x=350, pitch=pitch)

    document = read_pdf(drawn(tmp_path, draw))
    assert tables(document) == [long_table(8), long_table(6, 20)]
    assert [grid.above for grid in document.grids] == [["Section A"], ["Section B"]]


def test_stacked_tables_with_no_caption_between(tmp_path: Path) -> None:
    second = [["rpm", "80", "90", "100"], *long_table(4)[1:]]
    path = drawn(tmp_path, lambda canvas: put(canvas, long_table(4) + second))
    assert tables(read_pdf(path)) == [long_table(4), second]


@pytest.mark.parametrize("angle", [90, 180, 270])
@pytest.mark.parametrize("whole_page", [True, False])
def test_turned_tables(angle: int, whole_page: bool, tmp_path: Path) -> None:
    def draw(canvas: Canvas) -> None:
        if whole_page:
            canvas.setPageRotation(angle)
        else:
            canvas.translate(300, 300)
            canvas.rotate(angle)
            canvas.translate(-300, -300)
        put(canvas, RATINGS)

    assert tables(read_pdf(drawn(tmp_path, draw))) == [RATINGS]


def test_doubling_never_costs_a_repeated_digit(tmp_path: Path) -> None:
    path = drawn(tmp_path, lambda canvas: [put(canvas, RATINGS, x=80 + shift) for shift in (0, 0.3)])
    assert tables(read_pdf(path)) == [RATINGS]


@pytest.mark.parametrize("mark, size", [("2", 6), ("a", 6), ("1)", 6), ("2", 9)])
def test_a_mark_raised_by_the_text_state(mark: str, size: float, tmp_path: Path) -> None:
    def draw(canvas: Canvas) -> None:
        put(canvas, [*RATINGS, ["300", "3.00", "4.00"]])
        text = canvas.beginText(182.5, 464)
        text.textOut("5.55")
        text.setFont("Helvetica", size)
        text.setRise(3.5)
        text.textOut(mark)
        canvas.drawText(text)

    cell = read_pdf(drawn(tmp_path, draw)).grids[0].rows[3][3]
    assert (cell.text, cell.note) == ("5.55", mark)


def test_cells_with_spaces_stay_whole(tmp_path: Path) -> None:
    rows = [
        ["Code", "rpm", "Ratio"],
        ["RA 47", "950", "over 1,57"],
        ["RA 48", "1 450", "1,27"],
        ["RA 9", "12 000", "-"],
    ]
    assert tables(printed(print_with_fpdf, [rows], tmp_path, Style(ruled=False, align="RIGHT"))) == [rows]


def test_an_unmapped_glyph_stays_in_its_number_and_is_reported(tmp_path: Path) -> None:
    path = drawn(tmp_path, lambda canvas: put(canvas, RATINGS), pageCompression=0)
    path.write_bytes(path.read_bytes().replace(b"(0.22)", b"(0.\x012)"))
    document = read_pdf(path)
    assert document.grids[0].rows[1][2].text == "0.\ufffd2"
    assert [(notice.page, notice.line) for notice in document.notices if "unmapped" in notice.message] == [(1, 2)]


@pytest.mark.parametrize("painted_out", [True, False])
def test_a_number_printed_over_another(painted_out: bool, tmp_path: Path) -> None:
    def draw(canvas: Canvas) -> None:
        put(canvas, RATINGS)
        if painted_out:
            canvas.setFillGray(1)
            canvas.rect(140, 486, 22, 10, stroke=0, fill=1)
            canvas.setFillGray(0)
        canvas.drawRightString(160, 488, "0.27")

    document = read_pdf(drawn(tmp_path, draw))
    assert any("0.27" in line.text for line in document.lines)
    if painted_out:
        assert document.grids[0].rows[1][2].text == "0.27"
    else:
        assert "over each other" in document.notices[0].message


# Pages, progress and refusals


def test_only_the_wanted_pages_are_read(tmp_path: Path) -> None:
    path = drawn(tmp_path, *[lambda canvas: put(canvas, RATINGS)] * 4)
    steps: list[tuple[int, int]] = []
    document = read_pdf(path, [4, 2, 4], lambda done, total: steps.append((done, total)))
    assert [grid.position[0] for grid in document.grids] == [2, 4]
    assert steps == [(1, 2), (2, 2)]


def test_a_long_file_from_an_unguarded_script(tmp_path: Path) -> None:
    path = drawn(tmp_path, *[lambda canvas, n=n: put(canvas, RATINGS, f"Table {n}") for n in range(14)])
    script = tmp_path / "script.py"
    script.write_text(
        "import pathlib, sys\nfrom beltcat.read.pdf import read_pdf\n"
        "print([grid.position[0] for grid in read_pdf(pathlib.Path(sys.argv[1])).grids])\n"
    )
    result = subprocess.run([sys.executable, script, path], capture_output=True, text=True, timeout=120)
    assert (result.stdout.strip(), result.stderr) == (str(list(range(1, 15))), "")


@pytest.mark.parametrize("page", [0, 2])
def test_a_page_out_of_range(page: int, tmp_path: Path) -> None:
    with pytest.raises(BeltcatError, match=f"drawn.pdf: there is no page {page}"):
        read_pdf(drawn(tmp_path, lambda canvas: put(canvas, RATINGS)), [page])


@pytest.mark.parametrize(
    "damage, cause",
    [
        (lambda data: b"", "empty"),
        (lambda data: b"rpm\t56\n", "not a PDF"),
        (lambda data: data[: len(data) // 2], "truncated"),
        (lambda data: b"%PDF-1.4\nnothing\n%%EOF", "corrupt"),
        (lambda data: re.sub(rb"(stream\r?\n.{40}).{8}", rb"\1AAAAAAAA", data, flags=re.S), "page 1: .*corrupt"),
    ],
)
@both_printers
def test_bad_files_are_refused(printer: Printer, damage: Callable[[bytes], bytes], cause: str, tmp_path: Path) -> None:
    path = tmp_path / "bad.pdf"
    printer([RATINGS], path)
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(BeltcatError, match=f"bad.pdf: .*{cause}"):
        read_pdf(path)


def test_an_encrypted_file_is_refused(tmp_path: Path) -> None:
    with pytest.raises(BeltcatError, match="drawn.pdf: the PDF is encrypted"):
        read_pdf(drawn(tmp_path, lambda canvas: put(canvas, RATINGS), encrypt="secret"))


@pytest.mark.parametrize(
    "limit, what",
    [("MAX_PDF_BYTES", "bytes"), ("MAX_PAGES", "pages"), ("MAX_CELLS", "cells"), ("MAX_UNPACKED_BYTES", "page 1")],
)
def test_limits(limit: str, what: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(BeltcatError, match=f"{what} is past the limit"):
        printed(print_with_fpdf, [long_table(60)], tmp_path)


@both_printers
def test_damage_gives_an_error_or_a_notice_but_no_changed_number(
    printer: Printer, tmp_path: Path, capfd: pytest.CaptureFixture[str]
) -> None:
    path = tmp_path / "damaged.pdf"
    printer([RATINGS], path)
    clean, chance = path.read_bytes(), random.Random(1)
    for _ in range(40):
        place = chance.randrange(2500)
        path.write_bytes(clean[:place] + chance.randbytes(4) + clean[place + 4 :])
        try:
            document = read_pdf(path)
        except BeltcatError:
            continue
        numbers = {word for line in document.lines for word in re.findall(r"[\d.]+", line.text)}
        assert document.notices or numbers <= {text for row in RATINGS for text in row}, place
    assert capfd.readouterr().err == ""
