"""Writes the workbooks beside this file with openpyxl, which shares no code with the reader."""

from datetime import date, datetime, time
from pathlib import Path

from openpyxl import Workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904


def save(name, sheets, edit=lambda book: None):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    edit(book)
    book.save(Path(__file__).with_name(f"{name}.xlsx"))


def write_long_integers(book):
    # openpyxl would round them to 16 digits.
    for cell in book.active["B"][1:3]:
        cell.data_type = "n"


def format_last_cell(book):
    book.active["XFD1048576"].number_format = "0.00"


def merge_regions(book):
    for cells in ["A1:B1", "A3:A4", "A5:A6"]:
        book.active.merge_cells(cells)


MERGED = [["Sales by region"], ["region", "sales"], ["North", 10], [None, 20], ["South", 5], [None, 7]]
POINTS = [["name", "x", "y"], ["a", 0, 0], ["b", 30, 0], ["c", 3, 4]]
DATES = [["when"], [date(2024, 2, 29)], [datetime(2024, 1, 1, 0, 0, 1)], [datetime(2024, 1, 1, 23, 59, 59, 999000)], [time(8, 30)]]

save("report", {"Shops": [["Shops of 2024"], [], [None, "name", "x", "y"], [None, "a\nb", 0.125, 0], [], [None, "c", "30,5", "0"], [None, "d", 3.125, " 4 "]], "Empty": []}, format_last_cell)
save("values", {"Values": [["text", "id", "other"], ["00501", "9007199254740993", True], [" Tromsø & <Å> ", "9007199254740992", "#N/A"], ["501", 0.1, "=1+1"]]}, write_long_integers)
save("dates", {"Dates": DATES + [[date(1900, 2, 28)]]})
save("dates-1904", {"Dates": DATES}, lambda book: setattr(book, "epoch", CALENDAR_MAC_1904))
save("dates-iso", {"Dates": DATES}, lambda book: setattr(book, "iso_dates", True))
save("sheets", {"Notes": [["topic", "page"], ["none", 1]], "North": POINTS, "South": [["x", "y"], [0, 0], [0, 7]]})
save("merged", {"Sales": MERGED}, merge_regions)
