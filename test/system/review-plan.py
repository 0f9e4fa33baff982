"""Reviews a plan as a person would: sorts it, filters it, and edits two rows. Prints what the apply column offers."""
import sys

import openpyxl

book = openpyxl.load_workbook(sys.argv[1])
sheet = book["Plan"]
header, *rows = [[cell.value for cell in row] for row in sheet.iter_rows()]
rows = sorted((dict(zip(header, row)) for row in rows), key=lambda row: row["account"], reverse=True)
for number, row in enumerate(rows, 2):
    if row["account"] == "u0":
        row["apply"] = "no"
    if row["account"] == "u1" and row["attribute"] == "userPrincipalName":
        row["newValue"] = "edited@contoso.com"
    sheet.row_dimensions[number].hidden = row["account"] == "u2"
    for column, name in enumerate(header, 1):
        cell = sheet.cell(number, column)
        cell.value = row[name]
        if cell.data_type == "f":
            cell.data_type = "s"
book.save(sys.argv[1])
print(*(f"{rule.sqref} {rule.formula1}" for rule in sheet.data_validations.dataValidation))
