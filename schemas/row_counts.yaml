schema_type: dataframe
name: row_counts
description: The rows that each catalogue should have in each table; the gate checks them
strict: true
ordered: true
unique: [catalogue, table_name]
columns:
  catalogue:
    description: 'The catalogue''s id: the name of its folder'
    dtype: str
  table_name:
    description: A table of the store
    dtype: str
  row_count:
    description: Rows expected
    dtype: Int64
    checks: {greater_than_or_equal_to: 0}
  pinned:
    description: True if the recipe states the count, false if it is the build's own
    dtype: bool
