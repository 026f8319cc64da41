schema_type: dataframe
name: ratio_additions
description: Power added to a basic rating for the speed ratio
strict: true
ordered: true
unique: [catalogue, family, section, rpm, ratio_min]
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
  rpm:
    description: Speed of the small pulley, revolutions a minute
    dtype: float64
    checks: {greater_than: 0}
  ratio_min:
    description: Least speed ratio of the band, at two decimals
    dtype: float64
    checks: {greater_than_or_equal_to: 0}
  ratio_max:
    description: Greatest speed ratio of the band; null if open-ended
    dtype: float64
    nullable: true
    checks: {greater_than_or_equal_to: 0}
  power_kw:
    description: Added power; null where a damaged row leaves it unknown
    dtype: float64
    nullable: true
    checks: {greater_than_or_equal_to: 0}
  printed_unit:
    description: The unit of the printed power
    dtype: str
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
