schema_type: dataframe
name: comparisons
description: The makers side by side, on everything that two or more of them state
strict: true
ordered: true
unique: [profile, quantity, at_point, catalogue, value]
columns:
  profile:
    description: The shared profile
    dtype: str
  quantity:
    description: What is compared, ending in its unit
    dtype: str
  at_point:
    description: The length, arc, diameter or duty at which tables are compared; empty for a constant
    dtype: str
  catalogue:
    description: 'The catalogue''s id: the name of its folder'
    dtype: str
  maker:
    description: Who says so
    dtype: str
  family:
    description: The first of its families to say so
    dtype: str
  value:
    description: This catalogue's figure, converted or interpolated as needed
    dtype: float64
  verdict:
    description: 'agrees: all agree within rounding; alone: others agree with each other but not with this; else differs'
    dtype: str
    checks: {isin: [agrees, differs, alone]}
  printed:
    description: The cell's text as printed
    dtype: str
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
