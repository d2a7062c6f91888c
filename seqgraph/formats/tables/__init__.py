"""Tables of edges and of communities: text, workbooks, Parquet and tables in memory.

Whatever holds the table, `guessing` decides what each column is, from the evidence in `headers` and
`values`. The rows then become `batches`, which are collected into one listing. `reading` does this
for files: in text, `rows`, `heading` and `preamble` settle the `plan`, and `scanning` follows it.
"""
