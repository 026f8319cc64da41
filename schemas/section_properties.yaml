schema_type: dataframe
name: section_properties
description: 'Figures with one value for a section: dimensions, offsets, limits and the procedure''s constants'
strict: true
ordered: true
unique: [catalogue, family, section, quantity, source_table, source_page, source_line, source_column]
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
  quantity:
    description: What the figure is, ending in its unit; see the quantities table
    dtype: str
  value:
    description: The figure, in the unit that its quantity names; null for text and unreadable cells
    dtype: float64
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
