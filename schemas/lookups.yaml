schema_type: dataframe
name: lookups
description: 'Other tabulated figures: allowances, tensions, pulley grooves and widths, tolerances and banded sets'
strict: true
ordered: true
unique: [catalogue, family, section, topic, quantity, low, source_table, source_page, source_line, source_column]
columns:
  catalogue:
    description: 'The catalogue''s id: the name of its folder'
    dtype: str
  family:
    description: The maker's product line; null for the whole catalogue
    dtype: str
    nullable: true
  section:
    description: The cross section, by the maker's name; null for the whole family
    dtype: str
    nullable: true
  topic:
    description: The group that the quantity belongs to
    dtype: str
    checks: {isin: [allowance, length, tension, pulley, tolerance, banded]}
  quantity:
    description: What the figure is, ending in its unit; see the quantities table
    dtype: str
  value:
    description: The figure, in the unit that its quantity names; null for text and unreadable cells
    dtype: float64
    nullable: true
  argument:
    description: What the figure is tabulated by, ending in its unit; code is the number in a belt code
    dtype: str
    nullable: true
  low:
    description: Start of the argument's band; null if open-ended. Equal to high for a point
    dtype: float64
    nullable: true
  high:
    description: End of the argument's band, included; null if open-ended
    dtype: float64
    nullable: true
  low_open:
    description: Whether the band leaves out low itself
    dtype: bool
  printed_key:
    description: The band or point as printed
    dtype: str
    nullable: true
  label:
    description: The row's label, where words choose the figure
    dtype: str
    nullable: true
  heading:
    description: The column's headings as printed
    dtype: str
    nullable: true
  printed:
    description: The cell's text as printed
    dtype: str
  status:
    description: printed, corrected by an erratum, or suspect (never used for sizing)
    dtype: str
    checks: {isin: [printed, corrected, suspect]}
  source_table:
    description: The printed table, by its name in the recipe
    dtype: str
  source_page:
    description: Page of a PDF or copied text, or sheet of a workbook; otherwise null
    dtype: Int64
    nullable: true
    checks: {greater_than: 0}
  source_line:
    description: Line of the source; in a PDF or workbook, counted down the page
    dtype: Int64
    checks: {greater_than: 0}
  source_column:
    description: The cell's place in its row, or a figure's place in its sentence
    dtype: Int64
    nullable: true
    checks: {greater_than: 0}
