schema_type: dataframe
name: findings
description: Everything that the audit found, settled or not
strict: true
ordered: true
unique: [catalogue, source_page, source_line, source_column, kind, subject, message]
columns:
  catalogue:
    description: 'The catalogue''s id: the name of its folder'
    dtype: str
  kind:
    description: The check that raised it
    dtype: str
  severity:
    description: error (cannot be right), warning (probably wrong, or missing) or info (makers differ)
    dtype: str
    checks: {isin: [error, warning, info]}
  subject:
    description: The belt, cell or table concerned
    dtype: str
  printed:
    description: The cell's text as printed
    dtype: str
  expected:
    description: What it should be, in the printed unit; null if that cannot be said
    dtype: float64
    nullable: true
  message:
    description: What is wrong
    dtype: str
  resolution:
    description: How an erratum settles it, with the evidence; null if none does
    dtype: str
    nullable: true
  source_table:
    description: The printed table, by its name in the recipe
    dtype: str
    nullable: true
  source_page:
    description: Page of a PDF or copied text, or sheet of a workbook; otherwise null
    dtype: Int64
    nullable: true
    checks: {greater_than: 0}
  source_line:
    description: Line of the source; in a PDF or workbook, counted down the page
    dtype: Int64
    nullable: true
    checks: {greater_than: 0}
  source_column:
    description: The cell's place in its row, or a figure's place in its sentence
    dtype: Int64
    nullable: true
    checks: {greater_than: 0}
  source_text:
    description: The whole source line, with tabs between its cells
    dtype: str
    nullable: true
