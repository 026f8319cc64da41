schema_type: dataframe
name: service_factors
description: Service factors by machine, driver and daily hours
strict: true
ordered: true
unique: [catalogue, family, section, source_table, machine_class, driver_class, low, source_column]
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
  machine_class:
    description: The class of driven machine, from 1 for the lightest duty
    dtype: Int64
    checks: {greater_than: 0}
  driver_class:
    description: 'The class of driver: 1 for normal starting torque, 2 for high'
    dtype: Int64
    checks: {greater_than: 0}
  low:
    description: Start of the band of daily hours; null if open-ended
    dtype: float64
    nullable: true
    checks: {greater_than_or_equal_to: 0}
  high:
    description: End of the band of daily hours; null if open-ended
    dtype: float64
    nullable: true
    checks: {greater_than_or_equal_to: 0}
  low_open:
    description: Whether the band leaves out low itself
    dtype: bool
  printed_key:
    description: The band or point as printed
    dtype: str
    nullable: true
  value:
    description: The service factor; null if unreadable
    dtype: float64
    nullable: true
    checks: {greater_than_or_equal_to: 0}
  label:
    description: The machines of the class, as printed
    dtype: str
    nullable: true
  heading:
    description: The drivers of the class, as printed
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
