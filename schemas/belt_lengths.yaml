schema_type: dataframe
name: belt_lengths
description: Each printed length of each belt
strict: true
ordered: true
unique: [catalogue, family, section, source_table, source_column, source_page, source_line]
columns:
  catalogue:
    description: 'The catalogue''s id: the name of its folder'
    dtype: str
  family:
    description: The maker's product line
    dtype: str
  section:
    description: The cross section, by the maker's name
    dtype: str
  code:
    description: The belt's code
    dtype: str
  length:
    description: Which length it is
    dtype: str
    checks: {isin: [inside, datum, pitch, effective, outside]}
  length_mm:
    description: The length; null if unreadable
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
