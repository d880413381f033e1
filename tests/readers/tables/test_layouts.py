"""One feeder in the layouts that people keep. Each must give the same network."""

import io
import itertools

import pytest

from tests.readers.tables.helpers import demands, edges, guesses, opened, read, slacks

LAYOUTS = {
    "load at the receiving bus": "from,to,R,X,P,Q\n1,2,0.5,0.2,100,60\n2,3,0.25,0.1,90,40\n",
    "numbered branches and a total": (
        "Branch No.,Sending node,Receiving node,Resistance (Ω),Reactance (Ω),Real Power (kW)\n"
        "1,1,2,0.5,0.2,100\n2,2,3,0.25,0.1,90\n,Total,,,,190\n"
    ),
    "an unlabelled total": "fbus,tbus,r,p\n1,2,0.5,100\n2,3,0.25,90\n,,,190\n",
    "no header": "1\t1\t2\t0.5\t0.2\t100\t60\n2\t2\t3\t0.25\t0.1\t90\t40\n",
    "no header, loads first": "1 2 100 60 0,5 0,2;\n2 3 90 40 0,25 0,1;\n",
    "no header, stacked": "1 0 0\n2 100 60\n3 90 40\n\n1 2 0.5 0.2\n2 3 0.25 0.1\n",
    "unknown language": "Baş,Son,Direnç,Tepki,Yük,Tepkin\n1,2,0.5,0,100,6\n2,3,0.25,0,90,4",
    "German with a unit row": (
        "Netz Süd;;;\nvon;nach;Widerstand;Leistung\n;;mOhm;MW\n"
        "1;2;500;0,1\n2;3;250;0,09\nSumme;;;0,19"
    ),
    "Spanish": "Nodo inicial;Nodo final;Resistencia;Carga (kW)\n1;2;0,5;100\n2;3;0,25;90\n",
    "Chinese": "首节点,末节点,电阻,有功功率(kW)\n1,2,0.5,100\n2,3,0.25,90\n",
    "a header of two rows": (
        "Sending,Receiving,R,Load,\nBus,Bus,(ohm),P (kW),Q (kvar)\n1,2,0.5,100,5\n2,3,0.25,90,5\n"
    ),
    "aligned, with spaces in its header": (
        "A small feeder of 3 buses\n\nFrom Bus To Bus R (ohm) P (kW)\n------------\n"
        "1   2   0.5   100\n2   3   0.25  90\n"
    ),
    "a commented header": "%\tfbus\ttbus\tr\tb\tPd\n\t1\t2\t0.5\t0\t100;\n\t2\t3\t0.25\t0\t90;\n",
    "Markdown": "| From | To | R | P |\n|---|---|---|---|\n|1|2|0.5|100|\n|2|3|0.25|90|",
    "ids as floats": ",from,to,r,p\n0,1.0,2.0,0.5,100\n1,2.0,3.0,0.25,90\n",
    "side by side": (
        "Buses,,,Lines,,\nBus,P (kW),,From,To,R\n3,90,,1,2,0.5\n1,0,,2,3,0.25\n2,100,,,,\n"
    ),
    "side by side with no gap": "From,To,R,Bus,P\n1,2,0.5,3,90\n2,3,0.25,1,0\n,,,2,100\n",
    "stacked under captions": (
        "Loads\nbus,p_mw\n2,0.1\n3,0.09\nTOTAL,0.19\n\nLines\nfrom,to,r\n2,3,0.25\n1,2,0.5\n"
    ),
    "per km": "from,to,length_m,r_ohm_per_km,p_kw\n1,2,500,1,100\n2,3,125,2,90\n",
    "both total and per km": (
        "from,to,R1,length,length_unit,R_ohm,p_kw\n1,2,9,1,km,0.5,100\n2,3,9,1,km,0.25,90\n"
    ),
    "a unit on each length": "from,to,r/km,len,units,p_kw\n1,2,1,500,m,100\n2,3,1,0.25,km,90\n",
    "loads by phase": {
        "lines.csv": "Node A,Node B,R\n1,2,0.5\n2,3,0.25\n",
        "loads.csv": "Node,Load,Ph-1,Ph-1,Ph-2\n,Model,kW,kVAr,kW\n2,Y-PQ,60,9,40\n3,D-Z,45,9,45\n",
    },
    "loads by position": {
        "a.csv": "from,to,r\n1,2,0.5\n2,3,0.25\n",
        "b.csv": "P,Q\n0,0\n100,6\n90,4",
    },
    "bus0 and bus1": {
        "lines.csv": "name,bus0,bus1,r\nl1,1,2,0.5\nl2,2,3,0.25\n",
        "loads.csv": "name,bus,p_set\nmill,2,0.1\nfarm,3,0.09\n",
        "README.txt": "This feeder has 3 buses, and no ties.\nSee the report for more of it.\n",
    },
    "no header, a status and a rating": {
        "linedata3bus.m": "1 1 2 0.5 0.2 1 400\n2 2 3 0.25 0.1 1 250\n",
        "loaddata3bus.m": "1 0 0\n2 100 60\n3 90 40\n",
    },
    "no header, numbered loads": {
        "lines.txt": "1 2 0.5 0.2\n2 3 0.25 0.1\n",
        "loads.txt": "1 3 90 40\n2 2 100 60\n3 1 0 0\n",
    },
    "the textbook's columns": {
        "bus.txt": "1 1 1.02 0 0 0 0 0\n2 0 1 0 100 60 0 0\n3 0 1 0 90 40 0 0\n",
        "line.txt": "1 2 0.5 0.2 0 1\n2 3 0.25 0.1 0 1\n",
    },
    "MATLAB matrices": (
        "clear;\nhours = [1 2; 2 3];\n%ldata = [ from to x r ]\nldata = [ 1 2 0.2 0.5 % first\n"
        "  2 3 ...\n 0.1 0.25 ];\nbusdata=[1,0,0;2,100,60;3,90,40];\nfor k = 1:2, disp(k), end\n"
    ),
    "a struct that is not MATPOWER's": (
        "d.bus = [\n1 0 0\n2 100 60\n3 90 40\n];\nd.branch = [\n1 2 0.5 0.2\n2 3 0.25 0.1\n];\n"
    ),
    "Python tuples": (
        "# (from, to, R, P)\nBRANCHES = [\n    (1, 2, 0.5, 100), (2, 3, 0.25, 90),\n]\nrun()\n"
    ),
    "LaTeX": (
        "\\begin{tabular}{cccc}\n\\hline\n\\textbf{From} & To & $R$ ($\\Omega$) & P (kW) \\\\\n"
        "\\hline\n1 & 2 & 0.5 & 100 \\\\\n2 & 3 & 0.25 & 90 \\\\ \\hline\n\\end{tabular}\n"
    ),
    "both ends in one cell": "Branch,R (ohm),P (kW)\n1-2,0.5,100\n2 – 3,0.25,90\n",
    "a name made of the ends": "1-2 1 2 0.5 0.2 100 60\n2-3 2 3 0.25 0.1 90 40\n",
    "complex": "From,To,Z (ohm),S (MVA)\n1,2,0.5+j0.2,0.1+0.06i\n2,3,0.25+j0.1,0.09-j0.04\n",
    "printed in two halves": "From,To,R,P,From,To,R,P\n1,2,0.5,100,2,3,0.25,90\n",
    "on its side": "from,1,2\nto,2,3\nr,0.5,0.25\np,100,90\n",
    "kVA and a power factor": "from,to,r,kVA,pf\n1,2,0.5,125,0.8\n2,3,0.25,180,0.5\n",
    "kVA beside kW": "from,to,r,kVA,kW,pf\n1,2,0.5,125,100,0.8\n2,3,0.25,180,90,0.5\n",
    "subscripts": 'From Bus i,To Bus i+1,"Ri,i+1",P (kW)\n1,2,0.5,100\n2,3,0.25,90\n',
    "full-width digits": "from,to,r,p\n1,2,０．５,１００\n２,3,0.25,90\n",
    "buses with names and a state": {
        "bus.csv": "id,name,in_service\n1,Mill,true\n2,Farm,true\n3,Inn,true\n",
        "line.csv": "from,to,r,p\n1,2,0.5,100\n2,3,0.25,90\n",
    },
    "a program and a profile alongside": {
        "feeder.csv": "from,to,r,p\n1,2,0.5,100\n2,3,0.25,90\n",
        "main.m": "clear;\nweights = [1 3; 3 4];\nrun_sweep\n",
        "profile.csv": "month,factor\n2020-1,0.8\n2020-2,0.9\n",
    },
    "the same loads twice": {
        "bus.csv": "bus,Pd\n1,0\n2,100\n3,90\n",
        "line.csv": "from,to,r\n1,2,0.5\n2,3,0.25\n",
        "load.csv": "bus,p_kw\n2,100\n3,90\n",
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layout(layout):
    network, _ = read(LAYOUTS[layout])
    assert sorted(edges(network)) == [("1", "2", 0.5), ("2", "3", 0.25)]
    assert demands(network) == {"2": 100, "3": 90}
    assert slacks(network) == ["1"]
    assert network.unit is None


ROWS = [
    ["From bus", "To bus", "R (ohm)", "P (kW)", "Status"],
    ["Süd", "Mühle", "0.0922", "1200.5", "closed"],
    ["Mühle", "Hof", "1.468", "90", "closed"],
    ["Süd", "Hof", "2", "", "open"],
]


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", "   ", ", "])
@pytest.mark.parametrize("mark", ".,")
def test_however_it_is_saved(separator, mark):
    def cell(text):
        text = text.replace(".", mark)
        return f'"{text}"' if separator[0] in text or not text else text

    lines = [separator.join(map(cell, row)) for row in ROWS]
    for encoding, end, header, above, gap in itertools.product(
        ["utf-8", "utf-8-sig", "utf-16", "cp1252"],
        ["\n", "\r\n", "\r"],
        [lines[0], lines[0].upper()],
        [[], ["Feeder 7, as built in 2019", ""]],
        [[], [""]],
    ):
        text = end.join([*above, header, *gap, lines[1], *gap, *lines[2:], ""])
        network, _ = read(text.encode(encoding))
        assert edges(network) == [
            ("Süd", "Mühle", 0.0922),
            ("Mühle", "Hof", 1.468),
            ("Süd", "Hof", 2),
        ]
        assert demands(network) == {"Mühle": 1200.5, "Hof": 90}
        assert opened(network) == ["3"]


SHEETS = {
    "Notes": [["Step", "Action"], [1, "Open the file"]],
    "Buses": [["At 11 kV"], ["Bus", "Load"], [None, "MW"], [1, 0], [2, 1.234], ["TOTAL", 1.234]],
    "Lines": [["From", "To", "R (Ω)", "In service"], [1, 2, 1.21, True], [1, 2, 2.42, False]],
}


def xlsx(sheets):
    import openpyxl

    book, out = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def xls(sheets):
    import xlwt

    book, out = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                sheet.write(r, c, value)
    book.save(out)
    return out.getvalue()


def ods(sheets):
    import pandas as pd

    out = io.BytesIO()
    with pd.ExcelWriter(out, engine="odf") as book:
        for name, rows in sheets.items():
            pd.DataFrame(rows).to_excel(book, sheet_name=name, header=False, index=False)
    return out.getvalue()


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_workbooks(write):
    network, reading = read(write(SHEETS), name="no-extension")
    assert demands(network) == {"2": 1234}
    assert [line.cost for line in network.lines] == pytest.approx([1e-5, 2e-5])
    assert (network.unit, opened(network)) == ("kW", ["2"])
    assert guesses(reading) == {"kv": "11", "source": "1"}


@pytest.mark.parametrize(
    "ties",
    ["1,3,2,,\n", "1,3,2,0,0\n", "Tie lines\n1,3,2,0,0\n", "\nTie lines\nfrom,to,r\n1,3,2\n"],
    ids=["blank load", "no load", "caption", "own table"],
)
def test_ties_without_a_status(ties):
    text = "from,to,r,p,q\n1,2,0.5,100,5\n2,3,0.5,90,5\n" + ties
    network, reading = read(text)
    assert (opened(network), demands(network)) == (["3"], {"2": 100, "3": 90})
    (key,) = (key for key in guesses(reading) if key.startswith("ties."))
    assert opened(read(text, {key: "no"})[0]) == []


def test_a_tie_that_repeats_a_load_does_not_double_it():
    network, _ = read("from,to,r,p\n1,2,1,100\n2,3,1,90\n1,3,1,90\n")
    assert demands(network) == {"2": 100, "3": 90}


@pytest.mark.parametrize("switches", ["from,to,state\n3,1,open", "line,state\nc,open"])
def test_a_table_of_switches_marks_the_lines(switches):
    lines = "line,from,to,r,p\na,1,2,1,5\nb,2,3,1,5\nc,1,3,1,0\n"
    network, _ = read({"lines.csv": lines, "switches.csv": switches})
    assert opened(network) == [line.id for line in network.lines if line.switch] == ["c"]


def test_spellings_of_an_id_are_one_node_unless_one_list_has_both():
    network, _ = read("bus,p\n007,5\nMill,2\n\nfrom,to,r\ns,7.0,1\n7,MILL,1\n")
    assert edges(network) == [("s", "007", 1), ("007", "Mill", 1)]
    network, _ = read("bus,p\n07,5\n7,2\n\nfrom,to,r\ns,07,1\n07,7,1\n")
    assert demands(network) == {"07": 5, "7": 2}


def test_a_node_may_be_called_like_a_line():
    loads = "node,p\n1-1,0\n1-2,5\n1-3,5\n"
    network, _ = read({"loads.csv": loads, "lines.txt": "1-1 1-2 0.5\n1-2 1-3 0.25\n"})
    assert edges(network) == [("1-1", "1-2", 0.5), ("1-2", "1-3", 0.25)]
    assert demands(network) == {"1-2": 5, "1-3": 5}


def test_each_feeder_gets_its_source():
    network, _ = read("from,to,r,p,status\n1,3,1,5,1\n2,4,1,5,1\n3,4,1,0,0\n")
    assert slacks(network) == ["1", "2"]
