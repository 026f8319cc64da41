schema_type: dataframe
name: store_info
description: The store's format, in one row
strict: true
ordered: true
unique: [format_version]
columns:
  format_version:
    description: Version of the store format
    dtype: Int64
    checks: {greater_than: 0}
  beltcat_version:
    description: The release that built it
    dtype: str
