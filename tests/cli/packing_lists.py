"""Makes up cargo, and writes it down in a random mix of the shapes that real packing lists have."""

import math
import random

from workbooks import WORKBOOKS, Sheet

SI = {"m": 1, "cm": 0.01, "mm": 0.001, "in": 0.0254, "ft": 0.3048, "kg": 1, "t": 1000, "lb": 0.45359237, "g": 0.001}
LANGUAGES = ("en", "de", "es", "zh")
WORDS = {
    "name": ("Description", "Beschreibung", "Descripción", "品名"),
    "order": ("Order ID", "Auftrag Nr.", "Pedido ID", "订单号"),
    "length": ("Length", "Länge", "Largo", "长"),
    "misspelt": ("Lenght", "Lnge", "Lagro", "长"),
    "width": ("Width", "Breite", "Ancho", "宽"),
    "height": ("Height", "Höhe", "Alto", "高"),
    "size": ("Dimensions", "Abmessungen", "Dimensiones", "尺寸"),
    "maker": ("Maker", "Hersteller", "Fabricante", "厂家"),
    "unit": ("UOM", "Einheit", "Unidad", "单位"),
    "mass": ("Weight", "Gewicht", "Peso", "重量"),
    "count": ("Number of items", "Anzahl", "Cantidad", "数量"),
    "goods": ("Qty", "Menge", "Cantidad", "数量"),
    "cartons": ("Cartons", "Kartons", "Cajas", "箱数"),
    "in a carton": ("Qty in carton", "Stück pro Karton", "Piezas por caja", "每箱数量"),
    "number": ("Carton No.", "Karton-Nr.", "Caja Nº", "箱号"),
    "total": ("Total", "Summe", "Total", "合计"),
    "no stacking": ("Note: all cases are non-stackable!", "Achtung: nicht stapelbar", "No apilar", "注：不可堆叠"),
    "holds": ("Containers", "Fahrzeuge", "Contenedores", "集装箱"),
    "payload": ("Payload", "Nutzlast", "Carga útil", "载重"),
}


class PackingList:
    """`cargo` is the right reading, in metres and kilograms, and `sheets` is what the file shows."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.format = self.random.choice(("csv", *WORKBOOKS))
        self.language = self.random.randrange(len(LANGUAGES))
        self.has_header = self.random.random() > 0.1
        self.length_unit, self.mass_unit = self.random.choice([("cm", "kg"), ("mm", "kg"), ("m", "kg"), ("in", "lb")])
        self.columns = []
        self.merged = []
        self.shapes = []
        self.cargo = [self.piece() for _ in range(self.random.randint(3, 8))]
        self.add_ids()
        self.add_counts()
        self.add_sizes()
        self.add_masses()
        self.add_stacking()
        self.sheets = self.lay_out()

    def word(self, key, unit=None):
        return WORDS[key][self.language] + (f" ({unit})" if unit else "")

    def shape(self, plain, *others):
        """A list without a header has only the plain shapes."""
        self.shapes.append(self.random.choice((plain, *others)) if self.has_header else plain)
        return self.shapes[-1]

    def add(self, title, cells):
        self.columns.append([title, *cells])

    def piece(self):
        digits = 2 if self.length_unit == "m" else 0
        edges = [round(self.random.uniform(0.25, 1.3) / SI[self.length_unit], digits) for _ in range(3)]
        size = [edge * SI[self.length_unit] for edge in edges]
        mass = math.ceil(math.prod(size) * self.random.uniform(100, 600) / SI[self.mass_unit]) * SI[self.mass_unit]
        return {"size": size, "mass": mass, "count": self.random.randint(2, 12)}

    def add_ids(self):
        for n, item in enumerate(self.cargo):
            item["id"] = f"K{n + 71}"
        is_repeated = self.shape("names", "names", "repeated names") == "repeated names"
        self.add(self.word("order" if is_repeated else "name"), [item["id"] for item in self.cargo])
        if is_repeated:
            self.add(self.word("name"), ["Spares"] * len(self.cargo))

    def add_counts(self):
        merged = ["merged count"] * (self.format != "csv")
        shape = self.shape("count", "zero count", "ranges", "contents", "three quantities", *merged)
        if shape in ("contents", "merged count"):
            for item in self.cargo[shape == "merged count" :]:
                item["count"] = 1
        if shape == "zero count":
            self.cargo[1]["count"] = 0
        counts = [item["count"] for item in self.cargo]
        goods = [count * 24 for count in counts]
        if shape == "ranges":
            ends = [sum(counts[: n + 1]) for n in range(len(counts))]
            form = self.random.choice(("{}-{}", "C{:02}~C{:02}", "{} - {}"))
            self.add(self.word("number"), [form.format(end - n + 1, end) for end, n in zip(ends, counts, strict=True)])
            self.add(self.word("goods"), goods)
        elif shape == "contents":
            self.add(self.word("number"), [f"{n + 1}/{len(counts)}" for n in range(len(counts))])
            self.add(self.word("goods"), goods)
        elif shape == "three quantities":
            for title, cells in (("goods", goods), ("in a carton", [24] * len(counts)), ("cartons", counts)):
                self.add(self.word(title), cells)
        elif shape == "merged count":
            self.merged.append((2, len(counts), len(self.columns)))
            self.add(self.word("cartons"), [counts[0], len(counts) - 1] + [None] * (len(counts) - 2))
        else:
            self.add(self.word("count"), counts)

    def add_sizes(self):
        place = self.shape("no unit", "unit in title", "unit in title", "unit in column")
        units = [self.length_unit] * len(self.cargo)
        if place == "unit in column":
            units[1] = "mm"
        sizes = [
            [round(edge / SI[unit], 4) for edge in item["size"]] for item, unit in zip(self.cargo, units, strict=True)
        ]
        unit = self.length_unit if place == "unit in title" else None
        shape = self.shape("three edges", "misspelt edge", "one cell", "other title")
        if shape in ("one cell", "other title"):
            cells = [self.random.choice("x*×").join(f"{edge:g}" for edge in size) for size in sizes]
            self.add(self.word("size" if shape == "one cell" else "maker", unit), cells)
        else:
            for k, edge in enumerate(("misspelt" if shape == "misspelt edge" else "length", "width", "height")):
                self.add(self.word(edge, unit), [size[k] for size in sizes])
        if place == "unit in column":
            self.add(self.word("unit"), units)

    def add_masses(self):
        shape = self.shape("piece mass", "line mass", "mass range", "empty mass")
        has_unit = self.shape("no mass unit", "mass unit", "mass unit") == "mass unit"
        masses = [round(item["mass"] / SI[self.mass_unit]) for item in self.cargo]
        totals = [mass * item["count"] for mass, item in zip(masses, self.cargo, strict=True)]
        self.total_mass = None if shape == "empty mass" else sum(totals)
        if shape == "empty mass":
            for item in self.cargo:
                item["mass"] = None
        cells = {
            "piece mass": masses,
            "line mass": totals,
            "mass range": [f"{mass * 4 // 5}-{mass}" for mass in masses],
            "empty mass": [None] * len(masses),
        }
        self.mass_column = len(self.columns)
        self.add(self.word("mass", self.mass_unit if has_unit else None), cells[shape])

    def add_stacking(self):
        shape = self.shape("no rule", "no rule", "rule in remark", "can support")
        for item in self.cargo:
            item["stackable"] = shape == "no rule" or (shape == "can support" and self.random.random() < 0.5)
            item["floor_only"] = shape == "can support" and self.random.random() < 0.5
        if shape == "can support":
            self.add("Can be stacked", ["no" if item["floor_only"] else "yes" for item in self.cargo])
            self.add("Can support", ["yes" if item["stackable"] else "no" for item in self.cargo])

    def lay_out(self):
        header, *cargo = map(list, zip(*self.columns, strict=True))
        rows = [header, *cargo] if self.has_header else cargo
        self.cargo = [item for item in self.cargo if item["count"] > 0]
        ending = self.shape("no total", "total", "listed twice")
        if self.total_mass and (ending != "no total" or "line mass" in self.shapes):
            rows.append([self.word("total")] + [None] * (self.mass_column - 1) + [self.total_mass])
            if ending == "listed twice" and not self.merged:
                rows += [[], *cargo]
        if "rule in remark" in self.shapes:
            rows.append([self.word("no stacking")])
        sheets = [Sheet(rows, merged=self.merged)]
        if self.format != "csv" and self.shape("one sheet", "holds") == "holds":
            titles = [self.word("name"), *(self.word(edge, "mm") for edge in ("length", "width", "height"))]
            holds = [[*titles, self.word("payload", "kg")], ["C20", 5880, 2330, 2370, 21500]]
            sheets.insert(0, Sheet(holds, self.word("holds")))
        return sheets
