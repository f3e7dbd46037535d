"""psi2 replay all, and its HTML report."""

import json
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"
NAME = "<script>a</script> &amp; \"機械\""


def only(*names):
    return [word for name in names for word in ["--only", name]]


def read_page(path):
    """The page is well-formed XML too, so the strict parser can read it."""
    return ElementTree.parse(path).getroot()


def rows_of(element):
    return [["".join(cell.itertext()) for cell in row] for row in element.iter("tr")]


def test_the_page_holds_each_report_and_needs_no_other_file(psi2):
    machine = psi2.file("odd.machine", f"format = 1\nname = {NAME}\ncache_ways = 2\n")
    whole = psi2.json("replay", "all", *only("table1", "fig7"), "--machine", machine, "--out", "a")
    assert whole == json.loads((psi2.folder / "a/all.json").read_text())
    reports = whole["experiments"]
    assert [report["experiment"] for report in reports] == ["fig7", "table1"]
    assert reports[1] == psi2.json("replay", "table1", "--machine", machine)
    assert whole["claims"] == [{"experiment": report["experiment"]} | claim
                               for report in reports for claim in report["claims"]]

    page = read_page(psi2.folder / "a/report.html")
    assert f"psi2 {whole['version']} on the machine {NAME} with cache_ways=2" \
        in page.find("body/p").text
    assert ["cache_ways", "2", "yours"] in [row[:3] for row in rows_of(page.find("body/details"))]
    for report, section in zip(reports, page.iter("section"), strict=True):
        claims, *tables = map(rows_of, section.iter("table"))
        assert claims[1:] == [[claim["claim"], claim["paper"], claim["measured"],
                               "yes" if claim["reproduced"] else "no"]
                              for claim in report["claims"]]
        assert [(rows[0], len(rows) - 1) for rows in tables] \
            == [(table["columns"], len(table["rows"])) for table in report["tables"].values()]
    assert page.find(f".//figure/{SVG}svg") is not None

    names = [element.get("id") for element in page.iter() if element.get("id")]
    assert len(names) == len(set(names))
    for element in page.iter():
        assert element.tag not in ["script", "link", "img"]
        assert element.get("href") in [None, *(f"#{name}" for name in names)]


def test_every_experiment_is_tried_and_none_that_failed_is_counted(psi2):
    """The cheap way to visit all: in the least memory, most end at once."""
    names = ["kore", "table1"] if psi2.sanitized else []
    done = psi2("replay", "all", *only(*names), "--set", "memory_words=64K", "--out", "a", status=3)
    whole = json.loads((psi2.folder / "a/all.json").read_text())
    statuses = {report["experiment"]: report["status"] for report in whole["experiments"]}
    assert set(statuses) == set(names or (each["name"] for each in psi2.json("replay", "--list")))
    assert whole["status"] == "error"
    for section in read_page(psi2.folder / "a/report.html").iter("section"):
        name = section.get("id")
        failed = statuses.pop(name) != "done"
        assert ("did not finish" in "".join(section.itertext())) == failed
        assert (f"{name} did not finish" in done.stderr) == failed
        assert (psi2.folder / f"a/{name}.json").exists() != failed
        assert not failed or name not in {claim["experiment"] for claim in whole["claims"]}
    assert not statuses


def test_without_a_folder_the_reports_are_printed(psi2):
    assert psi2("replay", "table1").stdout in psi2("replay", "all", *only("table1")).stdout
    assert "did you mean table1?" in psi2("replay", "all", *only("table2"), status=2).stderr
    assert "did you mean all?" in psi2("replay", "al", status=2).stderr
    assert not list(psi2.folder.iterdir())
