"""Tables of coefficients: CSV and TSV, workbooks and pandas frames.

Each source becomes a `Grid` of text cells. `layout.py` finds its header and what each column is for.
"""
