schema_type: dataframe
name: belts
description: Listed belts, with each length that the maker prints or its offsets give
strict: true
ordered: true
unique: [catalogue, family, section, code_number, source_table, source_page, source_line, source_column]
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
    description: The code to order by
    dtype: str
  code_number:
    description: The number in the code
    dtype: float64
    nullable: true
    checks: {greater_than_or_equal_to: 0}
  datum_length_mm:
    description: Datum length; null if the maker gives no way to know it
    dtype: float64
    nullable: true
    checks: {greater_than: 0}
  inside_length_mm:
    description: Inside length; null if the maker gives no way to know it
    dtype: float64
    nullable: true
    checks: {greater_than: 0}
  outside_length_mm:
    description: Outside length; null if the maker gives no way to know it
    dtype: float64
    nullable: true
    checks: {greater_than: 0}
  effective_length_mm:
    description: Effective length; null if the maker gives no way to know it
    dtype: float64
    nullable: true
    checks: {greater_than: 0}
  pitch_length_mm:
    description: Pitch length; null if the maker gives no way to know it
    dtype: float64
    nullable: true
    checks: {greater_than: 0}
  printed:
    description: The cell that names the belt, as printed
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
