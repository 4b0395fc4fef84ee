import io
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time

import numpy as np
import psutil
import pytest
from PIL import Image
from pypdf import PdfReader

import peda
from peda.projection.rounding import hungry_among, indicator_text, rounded_share
from peda.readers.workbook.template import workbook_bytes
from peda.report.content import comparison
from peda.report.content.region import overview
from peda.report.content.subjects import with_baseline
from peda.report.pdf import markup, outputs, workers
from peda.report.pdf.typesetting import typeset
from peda.resources import NOTEBOOKS
from peda.scenarios.stored import Saved, parse_link, parse_scenario, scenario_text
from peda.scenarios.terms import Terms
from peda.sentences.findings import headline
from peda.support.language import say, speaking
from peda.support.notes import warnings_among

AWKWARD = 'Côte d\'Ivoire #1 $5 <b> *x* "y" \\ {country} @z'


def squeezed(text):
    """Without white space, which a PDF's line breaks move."""
    return "".join(text.split())


class Pdf:
    def __init__(self, content):
        self.reader = PdfReader(io.BytesIO(content))
        self.pages = [squeezed(page.extract_text()) for page in self.reader.pages]

    def __contains__(self, text):
        return squeezed(text) in "".join(self.pages)

    def first_page_has(self, *texts):
        return [text for text in texts if squeezed(text) not in self.pages[0]] == []


def notebook_file(path, *cells, start=None):
    """A notebook of code cells and ("markdown", text) cells, after those of `start`."""
    notebook = json.loads(workers.bundled_notebook("brief").read_text("utf-8"))
    notebook["cells"] = notebook["cells"][1:][:start]
    for number, cell in enumerate(cells):
        kind, source = ("code", cell) if isinstance(cell, str) else cell
        run = {"outputs": [], "execution_count": None} if kind == "code" else {}
        notebook["cells"].append(
            {"cell_type": kind, "id": f"a{number}", "metadata": {}, "source": source} | run
        )
    path.write_text(json.dumps(notebook), "utf-8")
    return path


@pytest.fixture(scope="module")
def worker():
    with workers.Worker() as running:
        yield running


def make(worker, notebook, **parameters):
    path = workers.bundled_notebook(notebook) if isinstance(notebook, str) else notebook
    return worker.make(workers.Job(path, {"language": "en"} | parameters), lambda share: None)


@pytest.mark.parametrize("language", ["en", "fr"])
def test_briefs_have_the_numbers_of_peda_run(command, tmp_path, monkeypatch, language):
    monkeypatch.setenv("PEDA_REPOSITORY", "example/peda")
    monkeypatch.chdir(tmp_path)
    worse = peda.Scenario("current-trends").set(fertiliser=0.5, urban_bias=1.1)
    (tmp_path / "worse").write_text(scenario_text(Saved(worse)), "utf-8")
    stories = {"family-planning": "fewer than", "worse": "more than", "current-trends": "against"}
    if language != "en":
        del stories["family-planning"]
    chosen = [part for story in stories for part in ("--scenario", story)]
    folder = tmp_path / "Mes résultats d'été {x}"
    assert command("report", "MLI", *chosen, "--lang", language, "--out", folder)[0] == 0
    assert len(list(folder.iterdir())) == len(stories)

    def run(story):
        lines = command("run", "MLI", "--scenario", story, "--lang", language)[1].splitlines()
        rows = {line[:4]: re.split(r" {2,}", line)[1:] for line in lines if line[:4].isdigit()}
        return lines[: lines.index("")], rows

    baseline = run("current-trends")[1]["2050"]
    for story, word in stories.items():
        pdf = Pdf((folder / f"peda-mli-{story}-brief-{language}.pdf").read_bytes())
        sentences, rows = run(story)
        assert language != "en" or word in sentences[1]
        assert pdf.first_page_has(sentences[2], rows["2050"][5])
        with speaking(language):
            for column, label in enumerate(
                ("Population", "Children per woman", "", "Calories per person", "Land")
            ):
                values = {
                    "start": rows["2025"][column],
                    "end": rows["2050"][column],
                    "first": 2025,
                    "last": 2050,
                }
                sentence = "{name}: {start} in {first} and {end} in {last}"
                sentence += "." if story == "current-trends" else " (baseline: {baseline})."
                assert not label or say(sentence, name=say(label), baseline=baseline[column], **values) in pdf
            assert (say("This translation was made by machine.") in pdf) == (language == "fr")
            # Only the chart has this label, so its text is text.
            assert f"{say('people')}, {say('millions')}" in pdf and say("Women") in pdf
        assert "CC BY-NC-SA 3.0 IGO" in pdf and "import peda" not in pdf
        assert all(sentence in pdf for sentence in sentences[1:]) and "Current trends, changed" not in pdf
        with speaking(language):
            assert pdf.first_page_has(say("End hunger (Kampala)"))
            assert pdf.first_page_has(say("Who"), say("People fed")) and say("Not met") not in pdf
            assert say("Births, {first} to {last}", first=2025, last=2050) in pdf
            assert not pdf.first_page_has(say("What this plan means"))
        assert not re.search(r"\w=\w|--\w|[a-z]_[a-z]", pdf.pages[0])  # no key, and no command
        assert "0.00533" not in pdf and "0,00533" not in pdf and "0:0," not in pdf
        with speaking(language):
            assert (say("Difference from the baseline") in pdf) == (story != "current-trends")
            assert (say("Share without enough food in towns") in pdf) == (story == "worse")
        count = len(pdf.pages)
        assert 4 <= count <= 6
        assert len(pdf.reader.pages[0].extract_text().split()) <= 250
        assert all(f"{row + 1}/{count}" in page for row, page in enumerate(pdf.pages))
        assert pdf.reader.root_object["/Lang"] == language and "2050" in pdf.reader.metadata.title
        assert not any(page.images for page in pdf.reader.pages)

        scenario = worse if story == "worse" else peda.Scenario(story)
        (attached,) = pdf.reader.attachments["scenario.toml"]
        assert parse_scenario(attached, "").scenario == scenario and attached.decode() not in pdf
        (link,) = {note.get_object()["/A"]["/URI"] for note in pdf.reader.pages[-1]["/Annots"]}
        state = parse_link(link.rpartition("%3F")[2].replace("%3D", "="))
        assert (Saved.from_fields(state), state["language"]) == (Saved(scenario, "MLI"), language)


def test_an_analysts_cells_and_words_print_as_typed(command, tmp_path):
    notebook = notebook_file(
        tmp_path / "mon {cahier} à moi.ipynb",
        ("markdown", "## Our view\n\nSome **bold** words, #let x = $5 and `code`.\n\n1. first\n2. second"),
        "secret = 6 * 7\nprint('printed', secret, '*as is*')",
        "result.indicators.set_index('year').tail(2).round(3)",
        "import matplotlib.pyplot as plt\nplt.title('Own figure')\nplt.plot([1, 2])",
        "report.table([['Region', 'Wells'], ['<i>North</i>', 12]])\nreport.text('ኢትዮጵያ')",
    )
    notebook.write_text(notebook.read_text("utf-8").replace("notes = []", "notes = ['Draft']"), "utf-8")
    Image.new("RGB", (60, 20), "green").save(logo := tmp_path / "logo é.png")
    own = peda.Scenario("constant-rates").named(AWKWARD).set(e0=35)
    (tmp_path / "own.toml").write_text(scenario_text(Saved(own)), "utf-8")
    status, _, messages = command(
        *("report", "ETH-1995", "--scenario", tmp_path / "own.toml", "--notebook", notebook),
        *("--title", AWKWARD, "--author", "_Unit_ #2", "--organisation", "= Ministère", "--logo", logo),
        *("--out", tmp_path / "out.pdf", "--keep-notebook"),
    )
    assert status == 0 and "lack these characters" in messages and "U+12A2" in messages
    pdf = Pdf((tmp_path / "out.pdf").read_bytes())
    assert pdf.reader.metadata.title == AWKWARD and len(pdf.reader.pages[0].images) == 1
    assert pdf.first_page_has(f"{AWKWARD} {AWKWARD} _Unit_ #2", "ETHIOPIA 1995 · = MINISTÈRE")

    country = peda.load_country("ETH-1995")
    result, baseline = peda.project_many(country, [own, country.baseline(own)])
    assert result.notes != baseline.notes
    assert pdf.first_page_has(result.notes[0], "Further warnings")
    assert all(note in pdf for note in (*result.notes, *baseline.notes, "People die younger", "Draft"))
    assert "so its part is no success" in pdf
    # Rounded as usual, the baseline's hungry would be 310 million: more than its population.
    assert "307 million" in pdf and "310 million" not in pdf

    added = ["Our view", "Some bold words, #let x = $5 and code.", "2. second", "printed 42 *as is*"]
    added += ["Own figure", "<i>North</i> 12", "population st1 st2"]
    assert [text for text in added if text not in pdf] == []
    assert "secret" not in pdf and "Line2D" not in pdf
    assert not any(page.images for page in pdf.reader.pages[1:])
    kept = json.loads((tmp_path / "out.ipynb").read_text("utf-8"))
    html = [output["data"].get("text/html", "") for output in kept["cells"][3]["outputs"]]
    assert "&lt;b&gt;" in "".join(html[0]) and kept["metadata"]["papermill"]["parameters"]["title"] == AWKWARD


def test_the_fullest_memo_is_one_page_with_its_scenario_attached(worker):
    changes = {"e0": 75, "machinery": 2, "urban_bias": 1.1, "imports": 2, "losses": 0.05}
    words = "Financer ce plan dès maintenant. " * 6
    scenario = peda.Scenario("all-together").set(changes).with_terms(Terms().with_recommendation(words))
    text = scenario_text(Saved(scenario))
    made = make(
        worker, "brief", country="NER", scenario=text, language="fr", site="https://example.org", memo=True
    )
    pdf = Pdf(made.pdf)
    assert len(pdf.pages) == 1 and words in pdf and pdf.reader.metadata.title == words.strip()
    assert parse_scenario(pdf.reader.attachments["scenario.toml"][0], "").scenario == scenario


def test_a_comparison_of_a_users_country(worker, tmp_path):
    (path := tmp_path / "le pays.xlsx").write_bytes(workbook_bytes(peda.load_country("SYC").figures))
    names = ["drought", "green-revolution"]
    made = make(worker, "comparison", country=str(path), scenarios=names, repository="example/peda")
    pdf, country = Pdf(made.pdf), peda.load_country(path)
    results = peda.project_many(country, names)
    for key in ("food_insecure", "kcal_per_person", "e0"):
        assert pdf.first_page_has(" ".join(indicator_text(key, one.series(key)[-1]) for one in results))
    assert all(headline(result) in pdf for result in results) and pdf.first_page_has("Dollars a year 0")
    assert "own files of figures" in pdf and "Binder" not in pdf
    assert sorted(pdf.reader.attachments) == ["scenario-1.toml", "scenario-2.toml"] and not made.warnings


def test_an_overview_ranks_adds_up_and_names_what_it_lacks(command, tmp_path):
    codes = ["SYC", "NGA", "BDI"]
    status, _, messages = command(
        *("report", *codes, "nigeria", "SOM", "--kind", "overview", "--scenario", "constant-rates"),
        *("--end", 2100, "--out", tmp_path / "all.pdf"),
    )
    pdf = Pdf((tmp_path / "all.pdf").read_bytes())
    assert status == 1 and "SOM is left out" in messages and pdf.first_page_has("SOM is left out")
    results = [peda.project(peda.load_country(code), "constant-rates", 2100) for code in codes]
    results.sort(key=lambda result: -result.series("food_insecure_share")[-1])
    for rank, result in enumerate(results):
        assert f"{rank + 1} {result.country.name}" in pdf and all(
            note in pdf for note in warnings_among(result.notes)
        )
    people, hungry = (sum(one.series(key)[-1] for one in results) for key in ("population", "food_insecure"))
    assert f"{hungry_among(hungry, people)} ({rounded_share(hungry / people)})" in pdf
    assert any(result.notes for result in results) and pdf.first_page_has(
        "includes projections that leave the range"
    )


def test_an_overview_adds_only_like_to_like():
    found = overview.across(["ETH", "Ethiopia", "ETH-1995", "MLI"], "constant-rates")
    assert sorted(result.country.code for result in found.results) == ["ETH", "MLI"]
    assert ["twice" in found.left_out[0], "years" in found.left_out[1]] == [True, True]
    total = found.total.series("food_insecure")
    assert np.allclose(total, sum(result.series("food_insecure") for result in found.results))


def test_a_comparisons_finding_holds_for_ties_deaths_and_assumptions():
    def finding(*changes):
        return comparison.finding_of([with_baseline("MLI", "", each)[0] for each in changes])

    assert "about as many" in finding({}, {"fertiliser": 1})[0]
    sentence, hidden = finding({}, {"fertiliser": 1}, {"inequality": 0.9})
    assert sentence.endswith("(Current trends (1), Current trends (2)).") and not any(
        note.is_warning for note in hidden if note.topic != "pace"
    )
    assert any("lives are shorter" in note for note in finding({}, {"e0": 45, "fertiliser": 9})[1])
    assert any("differ in their assumptions" in note for note in finding({}, {"min_kcal": 1500})[1])


def test_one_failure_stops_no_other_and_harms_no_earlier_file(command, tmp_path):
    cell = (
        "import os\nif country == 'NER': 1 / 0\nif country == 'TCD': os._exit(1)\nprint('Made for', country)"
    )
    notebook = notebook_file(tmp_path / "short.ipynb", cell, start=1)
    (out := tmp_path / "out").mkdir()
    (earlier := out / "peda-ner-brief-en.pdf").write_bytes(b"earlier")
    status, _, messages = command(
        "report", "NER", "Atlantis", "TCD", "MLI", "--notebook", notebook, "--out", out
    )
    assert status == 1 and "Traceback" not in messages
    for expected in (
        "NER: short.ipynb failed",
        "ZeroDivisionError",
        "no country “Atlantis”",
        "TCD: Python stopped",
    ):
        assert expected in messages
    assert earlier.read_bytes() == b"earlier" and len(list(out.iterdir())) == 2
    assert "Made for MLI" in Pdf((out / "peda-mli-brief-en.pdf").read_bytes())


@pytest.mark.skipif(sys.platform == "win32", reason="it has no socket files")
def test_a_kernel_needs_no_port_that_another_could_take_unless_its_folder_is_too_deep(
    worker, tmp_path, monkeypatch
):
    cell = "import ipykernel\nprint('Reached by', ipykernel.get_connection_info(unpack=True)['transport'])"
    notebook = notebook_file(tmp_path / "short.ipynb", cell, start=1)
    assert "Reached by ipc" in Pdf(make(worker, notebook).pdf)
    (deep := tmp_path / ("é" * 60)).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(deep))
    with workers.Worker() as other:
        assert "Reached by tcp" in Pdf(make(other, notebook).pdf)


@pytest.mark.skipif(sys.platform == "win32", reason="a test cannot press Ctrl+C for one process there")
def test_an_interrupted_run_leaves_nothing_behind(tmp_path):
    cell = "import pathlib, time\npathlib.Path('started').touch()\ntime.sleep(300)"
    notebook = notebook_file(tmp_path / "slow.ipynb", cell, start=1)
    (earlier := tmp_path / "out.pdf").write_bytes(b"earlier")
    (scratch := tmp_path / "temporary").mkdir()
    process = psutil.Popen(
        [sys.executable, "-m", "peda", "report", "MLI", "--notebook", notebook, "--out", earlier],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(scratch)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    )
    while not (tmp_path / "started").exists() and process.poll() is None:
        time.sleep(0.1)
    family = process.children(recursive=True)
    process.send_signal(signal.SIGINT)
    assert process.communicate()[1] == b"" and process.returncode == 130
    assert len(family) >= 2
    assert all(each.status() == psutil.STATUS_ZOMBIE for each in psutil.wait_procs(family, timeout=3)[1])
    assert earlier.read_bytes() == b"earlier" and list(scratch.iterdir()) == []
    assert len(list(tmp_path.iterdir())) == 4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("Atlantis --out a.pdf", "no country"),
        ("MLI --scenario famly-planning --out a.pdf", "Did you mean family-planning"),
        ("MLI --set tfr=99 --out a.pdf", "must be between"),
        ("MLI --out a.docx", "must end in"),
        ("MLI NER --out a.pdf", "a folder for several"),
        ("MLI --logo own.ipynb --out a.pdf", "not a PNG"),
        ("MLI --notebook none.ipynb --out a.pdf", "no such file"),
        ("MLI --notebook own.ipynb --keep-notebook --out own.pdf", "one of your inputs"),
        ("MLI NER --out a.pptx", "for one country or as an overview"),
        ("MLI --notebook own.ipynb --out a.pptx", "not made from a notebook"),
        ("MLI --logo own.ipynb --out a.pptx", "not a PNG"),
        ("MLI --memo --out a.pptx", "A memo is a PDF"),
        ("MLI --jobs 0 --out a.pdf", "--jobs must be"),
    ],
)
def test_mistakes_are_named(command, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    notebook_file(tmp_path / "own.ipynb")
    status, _, messages = command("report", *arguments.split())
    assert status == 2 and cause in messages and len(list(tmp_path.iterdir())) == 1


def test_bad_notebooks_and_parameters_are_named(worker, tmp_path):
    (damaged := tmp_path / "damaged.ipynb").write_text('{"cells": [')
    with pytest.raises(peda.InputError, match="is not a notebook"):
        make(worker, damaged)
    with pytest.raises(peda.InputError, match="no cell tagged"):
        make(worker, notebook_file(tmp_path / "bare.ipynb", "1", start=0))
    with pytest.raises(peda.InputError, match="no first page that stands alone"):
        make(worker, notebook_file(tmp_path / "short.ipynb", "1", start=1), memo=True)
    with pytest.raises(peda.InputError, match=r"^Une comparaison demande de 2 à 6"):
        make(worker, "comparison", scenarios=["current-trends"], language="fr")


def test_plain_papermill_runs_a_notebook_and_leaves_no_file(tmp_path):
    before = sorted(NOTEBOOKS.rglob("*"))
    arguments = [
        workers.bundled_notebook("overview"),
        "run.ipynb",
        "-p",
        "countries",
        "SYC",
        "-p",
        "title",
        "2050",
    ]
    subprocess.run(
        [sys.executable, "-m", "papermill", *arguments], cwd=tmp_path, check=True, capture_output=True
    )
    assert "Seychelles" in (tmp_path / "run.ipynb").read_text("utf-8")
    assert [path.name for path in tmp_path.iterdir()] == ["run.ipynb"] and sorted(
        NOTEBOOKS.rglob("*")
    ) == before


def test_a_wide_data_frame_keeps_every_cell_under_its_own_heading():
    frame = peda.project(peda.load_country("MLI")).indicators.set_index("year").tail(2).round(2).astype(str)
    cells = {}
    tables = markup.from_html(frame.to_html())
    for table in tables:
        for year, *values in table["rows"]:
            cells |= {
                (int(year), key): value for key, value in zip(table["header"][0][1:], values, strict=True)
            }
    assert len(tables) > 1 and cells == frame.stack().to_dict()


def test_merged_cells_keep_their_columns():
    people = peda.project(peda.load_country("MLI")).population
    (table,) = markup.from_html(people.groupby(["year", "sex"])[["age"]].max().head(2).to_html())
    assert table["rows"] == [["2025", "female", "100"], ["", "male", "100"]] and table["align"] == "llr"


def test_markdown_pictures_and_what_paper_cannot_show(tmp_path):
    Image.new("RGB", (20, 20)).save(tmp_path / "a map.png")
    source = "![](<a map.png>) ![](lost.png)\n\n> quoted &amp; [linked](https://example.org)\n\n"
    source += "| A | B |\n|---|--:|\n| *one* | ~~two~~ |\n\n---\n\n- outer\n  - inner\n\n```\n#fenced\n```"
    widget = {"application/vnd.jupyter.widget-view+json": {}, "text/plain": "IntSlider()"}
    cells = [
        {"cell_type": "markdown", "metadata": {}, "source": source},
        {"cell_type": "markdown", "metadata": {"tags": ["hide"]}, "source": "private"},
        {"cell_type": "code", "metadata": {}, "outputs": [{"output_type": "display_data", "data": widget}]},
    ]
    blocks, warnings = outputs.notebook_blocks({"cells": cells}, tmp_path)
    pdf = Pdf(typeset(blocks, "Untitled", tmp_path)[0])
    assert "quoted & linked A B one two" in pdf and "inner #fenced" in pdf and "private" not in pdf
    assert len(pdf.reader.pages[0].images) == 1
    assert ["lost.png" in warnings[0], "IntSlider" in warnings[1]] == [True, True]


def test_a_page_break_strands_no_row_of_a_table(tmp_path):
    table = "| Name | Value |\n|---|--:|\n" + "| row | 1 |\n" * 12
    splits = set()
    for lines in range(22, 42):
        blocks = markup.from_markdown("Text.\n\n" * lines + table + "\nText.\n" * 24, lambda name: None)
        splits |= {page.count("row") for page in Pdf(typeset(blocks, "Untitled", tmp_path)[0]).pages}
    assert splits - {0, 12} and not splits & {1, 2}
