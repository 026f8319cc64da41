schema_type: dataframe
name: unit_conversions
description: Conversion factors as a catalogue prints them; beltcat itself uses the definitions
strict: true
ordered: true
unique: [catalogue, source_table, source_page, source_line, source_column]
columns:
  catalogue:
    description: 'The catalogue''s id: the name of its folder'
    dtype: str
  from_unit:
    description: The unit to convert from
    dtype: str
  to_unit:
    description: The unit to convert to
    dtype: str
  factor:
    description: What to multiply by
    dtype: float64
    nullable: true
    checks: {greater_than_or_equal_to: 0}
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
