"""A lab that fills in a test sheet. Cells go by their run's key, their sample, and their column's role."""

import json
from pathlib import Path

import openpyxl


class _AnyLab:
    def __init__(self, source):
        self.workbook = openpyxl.load_workbook(source)
        self.stamp = json.loads("".join(row[0].value for row in self.workbook["bogey"].iter_rows()))

    def sample(self, key, number, reached=None, status="Survived", tracked=(), **others):
        cells = self.sample_cells(key, number)
        tracking = dict(zip((role for role in cells if role.startswith("track:")), tracked, strict=False))
        return self.enter(cells, ({"reached": reached, "status": status} if status else {}) | tracking | others)

    def inspect(self, key, sample, number, *readings, check="OK", **others):
        """Without a number, it goes on the next extra row, and needs `at`."""
        cells = self.inspection_cells(key, sample, number)
        measured = dict(zip((role for role in cells if role.startswith("measure:")), readings, strict=False))
        return self.enter(cells, {"sample": sample, "check": check} | measured | others)

    def log(self, event, words, test=None, sample=None, at=None):
        return self.enter(self.log_cells(), {"test": test, "sample": sample, "at": at, "event": event, "cause": words})

    def enter(self, cells, values):
        """A value may come with its number format, as a pair."""
        for role, value in values.items():
            if isinstance(value, tuple):
                value, cells[role].number_format = value
            cells[role].value = value
        return self

    def save(self, target="returned.xlsx"):
        Path(target).parent.mkdir(parents=True, exist_ok=True)
        self.workbook.save(target)
        return Path(target)


class Lab(_AnyLab):
    """For a sheet as Bogey writes it today."""

    def rows(self, kind, key="", inspection=0):
        """The cells of each row of a table, by role."""
        found = {}
        for table in self.stamp["form"]["tables"]:
            if (table["kind"], table.get("run", ""), table.get("inspection", 0)) == (kind, key, inspection):
                page = self.workbook.worksheets[table["page"]]
                for offset in range(table["rows"]):
                    cells = {role: page.cell(table["first"] + offset, at) for role, at in table["columns"].items()}
                    index = table.get("start", 0) + offset
                    found[index] = found.get(index, {}) | cells
        return list(found.values())

    def field(self, name):
        page, row, column = self.stamp["form"]["fields"][name]
        return self.workbook.worksheets[page].cell(row, column)

    def for_all(self, key, inspection=0, **values):
        """On the row for all samples."""
        (cells,) = self.rows("all inspection" if inspection else "all samples", key, inspection)
        return self.enter(cells, values)

    def actual(self, key, *pairs):
        """The lowest and the highest value of each thing that has a tolerance."""
        for cells, pair in zip(self.rows("held", key), pairs, strict=True):
            self.enter(cells, dict(zip(("lowest", "highest"), pair, strict=True)))
        return self

    def sign(self, day):
        self.field("laboratory").value = "Synthetic lab"
        return self.enter(self.rows("signatures")[0], {"name": "Test engineer", "date": day})

    def sample_cells(self, key, number):
        """With the part's serial number and lot, from the first table of its leg."""
        page = self.stamp["form"]["fields"][f"verdict {key}"][0]
        first = next(
            table for table in self.stamp["form"]["tables"] if table["page"] == page and "serial" in table["columns"]
        )
        part = self.rows(first["kind"], first["run"], first.get("inspection", 0))[number - 1]
        cells = (self.rows("samples", key) or self.rows("inspection", key, 1))[number - 1]
        if "status" not in cells:
            cells |= {"status": cells["check"], "start": cells["date"], "end": cells["date"]}
        return cells | {role: part[role] for role in ("serial", "lot") if role in part}

    def inspection_cells(self, key, sample, number):
        if number:
            return self.rows("inspection", key, number)[sample - 1]
        return next(cells for cells in self.rows("extra", key) if cells["sample"].value is None)

    def log_cells(self):
        return next(cells for cells in self.rows("incidents") if cells["cause"].value is None)


class Format2Lab(_AnyLab):
    """For a stored sheet of format 2."""

    def sign(self, day):
        page = self.workbook[self.stamp["named"]["bogey_laboratory"][0]]
        page["B2"] = "Synthetic lab"
        page.cell(page.max_row - 2, 2, "Test engineer")
        page.cell(page.max_row - 2, 3, day)
        return self

    def sample_cells(self, key, number):
        return self._row(self.stamp["tests"][key]["samples"], 6, lambda row: row[0].row == number + 5)

    def inspection_cells(self, key, sample, number):
        wanted = (sample, number) if number else (None, "Extra")
        return self._row(self.stamp["tests"][key]["inspections"], 6, lambda row: (row[0].value, row[1].value) == wanted)

    def log_cells(self):
        return self._row(self.stamp["incidents"], 4, lambda row: row[5].value is None)

    def _row(self, grid, first, is_wanted):
        page = self.workbook[self.stamp["named"][grid["anchor"]][0]]
        rows = page.iter_rows(min_row=first, max_col=len(grid["headers"]))
        return dict(zip(grid["headers"], next(filter(is_wanted, rows)), strict=True))
