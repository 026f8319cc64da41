schema_type: dataframe
name: source_tables
description: 'Each entry of a catalogue''s recipe: what was extracted, and what was skipped'
strict: true
ordered: true
unique: [catalogue, source_table]
columns:
  catalogue:
    description: 'The catalogue''s id: the name of its folder'
    dtype: str
  source_table:
    description: The printed table, by its name in the recipe
    dtype: str
  shape:
    description: How it was read, or skipped
    dtype: str
  reason:
    description: Why it was skipped
    dtype: str
    nullable: true
  row_count:
    description: Rows of the store that came from it
    dtype: Int64
    checks: {greater_than_or_equal_to: 0}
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
