"""Real JupyterLab in Chromium, as a student's handout starts it."""

import json
import re
import urllib.error
import urllib.request
import zipfile

import nbformat
import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from cells import SETUP
from labserver import TOKEN, running_lab
from support import TIME, make, notebook, outputs, student_env, wait_for
from weblog_lab.runtime import dataset, jvm, pages
from weblog_lab.runtime.project import BUILD

pytestmark = pytest.mark.end_to_end

HOSTILE = "/<b>x</b></script><a/href=//example.org>$1$</a>"
RUNAWAY = """
SparkSession spark = weblog.Lab.start();
Dataset<Row> manyDf = weblog.Lab.logsDf().crossJoin(spark.range(200)).cache();
long many = manyDf.count();
"""
# The contrast of an element's text with all the backgrounds behind it, as WCAG works it out.
CONTRAST = """element => {
  const parts = color => color.match(/[\\d.]+/g).map(Number);
  const behind = node => {
    if (!node) return [255, 255, 255];
    return over(parts(getComputedStyle(node).backgroundColor), behind(node.parentElement));
  };
  const over = ([r, g, b, a = 1], below) => [r, g, b].map((c, i) => a * c + (1 - a) * below[i]);
  const linear = c => c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4;
  const light = rgb => [0.2126, 0.7152, 0.0722].reduce((s, w, i) => s + w * linear(rgb[i] / 255), 0.05);
  const back = behind(element), text = over(parts(getComputedStyle(element).color), back);
  return Math.max(light(back) / light(text), light(text) / light(back));
}"""
JOIN = f"""
Dataset<Row> pathsDf = logsDf.filter(col("path").notEqual({json.dumps(HOSTILE)}));
weblog.display.Plans.showRun(
    pathsDf.join(logsDf.groupBy("status").count().hint("merge"), "status"));
"""
PLOT = """
import tech.tablesaw.plotly.components.*;
import tech.tablesaw.plotly.traces.ScatterTrace;

display(pathCountsDf);
var top = weblog.display.Tables.toTable(pathCountsDf.limit(1000));
double[] places = ranks.stream().mapToDouble(rank -> rank).toArray();
display(new Figure(
    Layout.builder("Hits per path", "rank of the path")
        .yAxis(Axis.builder().title("hits (log scale)").type(Axis.Type.LOG).build()).build(),
    ScatterTrace.builder(places, top.longColumn("count").asDoubleArray())
        .text(top.stringColumn("path").asObjectArray()).mode(ScatterTrace.Mode.LINE).build()));
"""
expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def student(browser, tmp_path_factory):
    """A handout that lacks part 1."""
    folder = tmp_path_factory.mktemp("student") / "spark lab"
    make("handout", OUT=folder, PARTS=4)
    return folder


@pytest.fixture(scope="module")
def scratch(student):
    folder = student / "notebooks" / "scratch"
    folder.mkdir()
    return folder


@pytest.fixture(scope="module")
def server(student, tmp_path_factory):
    log = tmp_path_factory.mktemp("lab") / "access.log"
    dataset.generate(log, 5000, 1)
    with log.open("a") as lines:
        lines.write(f'h - - {TIME} "GET {HOSTILE} HTTP/1.1" 200 1\n' * 3000)
    env = student_env(tmp_path_factory.mktemp("bin"))
    env |= {"WEBLOG_WARM_UP": "0", "JAVA_OPTS": jvm.QUICK_COMPILER_ONLY, "SHELL": "/bin/sh"}
    with running_lab(student, env, LOG=log) as running:
        yield running


@pytest.fixture(scope="module")
def context(browser, server):
    requests = []
    with sync_playwright() as playwright:
        context = playwright.chromium.launch(executable_path=browser).new_context(
            viewport={"width": 1280, "height": 2400}
        )
        context.on("request", lambda request: requests.append(request.url))
        yield context
    assert {url for url in requests if not url.startswith((server.url, "data:", "blob:"))} == set()


@pytest.fixture(scope="module")
def open_notebook(context, server, scratch):
    def opened(name, book):
        nbformat.write(book, scratch / f"{name}.ipynb")
        page = context.new_page()
        page.goto(
            f"{server.url}/lab/workspaces/{name}/tree/scratch/{name}.ipynb?reset&token={TOKEN}"
        )
        expect(page.locator(".jp-StatusBar-Widget, #jp-main-statusbar")).to_contain_text(
            "Java (weblog-lab) | Idle"
        )
        expect(page.locator(".jp-Dialog, .Toastify__toast")).to_have_count(0)
        return page

    return opened


def menu(page, *path):
    page.get_by_role("menuitem", name=path[0], exact=True).click()
    for label in path[1:]:
        page.locator(".lm-Menu-itemLabel").get_by_text(label, exact=True).first.click()


def test_from_the_start_page_to_the_downloaded_zip(context, server, student):
    page = context.new_page()
    page.set_viewport_size({"width": 1280, "height": 1000})
    page.goto(f"{server.url}/?token={TOKEN}")
    expect(page.locator(".jp-MarkdownViewer h1")).to_contain_text("Start here")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    page.screenshot(path=BUILD / "jupyterlab-start.png")

    page.locator(".jp-DirListing-item", has_text="4-exercises").dblclick()
    expect(page.locator("#jp-main-statusbar")).to_contain_text("Java (weblog-lab) | Idle")
    answer = "Dataset<Row> not200Df = logsDf;"
    page.locator(".cm-content", has_text="not200Df =").first.fill(answer)
    menu(page, "File", "Save All")
    saved = student / "notebooks" / "4-exercises.ipynb"
    wait_for(lambda: answer in saved.read_text(), "the notebook to be saved")

    menu(page, "File", "New", "Terminal")
    expect(page.locator(".lm-TabBar-tab.jp-mod-current")).to_contain_text("Terminal")
    page.locator(".xterm-screen").click()
    page.keyboard.type("make submit\n")
    wait_for((student / "notebooks" / "submission.zip").exists, "make submit")
    page.locator(".lm-TabBar-tab", has_text="0-start-here").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download submission.zip").click()
    assert download.value.suggested_filename == "submission.zip"
    assert download.value.path().read_bytes() == (student / "submission.zip").read_bytes()
    with zipfile.ZipFile(download.value.path()) as packed:
        sent = nbformat.reads(packed.read("4-exercises.ipynb"), 4)
    assert [cell.source for cell in sent.cells if cell.id == "4a-counts"] == [answer]
    page.locator(".lm-TabBar-tab", has_text="Terminal").click()
    page.screenshot(path=BUILD / "jupyterlab-submit.png")


def test_the_server_is_on_loopback_and_wants_its_token(server):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.urlopen(f"{server.url}/api/contents")
    listening = [c.laddr.ip for c in psutil.net_connections() if c.laddr.port == server.port]
    assert set(listening) == {"127.0.0.1"}


def test_the_page_of_hints_is_beside_the_notebooks(server):
    assert "### The wrong getter" in server.api("contents/errors.md")["content"]


def test_a_part_shows_tables_charts_and_an_interactive_plot(open_notebook, server):
    book = notebook("3")
    book.cells.append(nbformat.v4.new_code_cell(PLOT))
    page = open_notebook("part3", book)
    menu(page, "Run", "Run All Cells")
    expect(page.locator(".jp-OutputArea-output pre", has_text="script")).to_contain_text(HOSTILE)
    expect(page.locator(".jp-OutputArea-output td", has_text="script")).to_have_text(HOSTILE)
    expect(page.locator(".jp-OutputArea-output td :is(b, a, mjx-container)")).to_have_count(0)

    plot = page.locator(".jp-RenderedPlotly.js-plotly-plot")
    plot.scroll_into_view_if_needed()
    for part, text in [
        ("g", "Hits per path"),
        ("x", "rank of the path"),
        ("y", "hits (log scale)"),
    ]:
        expect(plot.locator(f"text.{part}title")).to_have_text(text)
    area = plot.locator(".nsewdrag").bounding_box()
    line = plot.locator(".js-line").bounding_box()
    page.mouse.move(line["x"] + 3, line["y"] + 3, steps=3)
    expect(plot.locator(".hovertext")).to_contain_text(HOSTILE)
    page.screenshot(path=BUILD / "jupyterlab-plot.png")

    def x_range():
        return plot.evaluate("plot => plot._fullLayout.xaxis.range")

    whole = x_range()
    page.mouse.move(area["x"] + 50, area["y"] + 50)
    page.mouse.down()
    page.mouse.move(area["x"] + 200, area["y"] + 150, steps=5)
    page.mouse.up()
    wait_for(lambda: x_range()[1] < whole[1] / 2, "the plot to zoom", 30)

    page.locator("p", has_text="On a logarithmic axis").scroll_into_view_if_needed()
    expect(page.locator(".jp-OutputArea-output img").first).to_be_visible()


def assert_shows_the_join(page):
    """Two branches stand side by side, and each ends in a shuffle above the join's stage."""
    picture = page.locator(".weblog-run")
    stages = picture.locator(".weblog-stage")
    expect(stages).to_have_count(3)
    expect(stages.first).to_contain_text(HOSTILE)
    expect(stages.last).to_contain_text("SortMergeJoin")
    expect(stages.last).to_contain_text("slowest task")
    expect(picture.locator("a, script, mjx-container")).to_have_count(0)
    shuffles = picture.locator(".weblog-exit", has_text="Shuffle")
    expect(shuffles).to_have_count(2)
    expect(shuffles.first).to_have_css("background-color", "rgb(255, 217, 138)")
    expect(stages.first).to_have_css("border-top-style", "solid")
    left, right, join = (stage.bounding_box() for stage in stages.all())
    assert left["x"] + left["width"] <= right["x"] and left["x"] < join["x"] < right["x"]
    assert left["y"] + left["height"] <= shuffles.first.bounding_box()["y"] < join["y"]


@pytest.mark.slow
def test_a_plans_picture_shows_live_in_an_untrusted_notebook_and_exported(open_notebook, scratch):
    book = notebook("7")
    book.cells = [nbformat.v4.new_code_cell(source.strip()) for source in (SETUP, JOIN)]
    page = open_notebook("plan", book)
    menu(page, "Run", "Run All Cells")
    assert_shows_the_join(page)
    page.locator(".jp-Cell").last.screenshot(path=BUILD / "jupyterlab-plan.png")

    expect(page.locator(".jp-InputPrompt").last).to_have_text("[2]:")
    menu(page, "File", "Save Notebook")
    wait_for(lambda: "weblog-run" in (scratch / "plan.ipynb").read_text(), "the saved notebook")
    saved = notebook("plan", scratch)
    # A change on disk ends the trust, and the handler's loss shows that the sanitiser has run.
    canary = {"text/html": '<p class="canary" onclick="0">changed on disk</p>'}
    saved.cells[0].outputs = [nbformat.v4.new_output("display_data", data=canary)]
    nbformat.write(saved, scratch / "plan.ipynb")
    menu(page, "File", "Reload Notebook from Disk")
    expect(page.locator(".canary:not([onclick])")).to_be_visible()
    assert_shows_the_join(page)
    page.locator(".jp-Cell").last.screenshot(path=BUILD / "jupyterlab-plan-untrusted.png")

    exported = page.context.new_page()
    exported.set_content(pages.export(saved, "plan"))
    assert_shows_the_join(exported)


@pytest.mark.matrix
def test_stop_ends_a_runaway_join_and_the_notebook_goes_on(open_notebook, server, scratch):
    book = notebook("1")
    join = 'manyDf.join(manyDf, "status").count()'
    sources = ["import org.apache.spark.sql.*;" + RUNAWAY, join, "spark.range(42).count()"]
    book.cells = [nbformat.v4.new_code_cell(source) for source in sources]
    others = set(server.kernels())
    page = open_notebook("stop", book)
    (jvm,) = set(server.kernels()) - others
    page.locator(".jp-Cell .cm-content").first.click()
    page.keyboard.press("Shift+Enter")
    expect(page.locator(".jp-InputPrompt").first).to_have_text("[1]:")
    page.keyboard.press("Shift+Enter")
    expect(page.locator(".weblog-progress progress")).to_be_visible()
    page.screenshot(path=BUILD / "jupyterlab-progress.png")

    ui = page.get_by_role("link", name="Open the Spark UI").get_attribute("href")
    assert ui.startswith("http://127.0.0.1:")
    listening = {c.laddr.ip for c in jvm.net_connections() if c.status == "LISTEN"}
    assert listening <= {"127.0.0.1", "::ffff:127.0.0.1"}

    # The job holds every core, so the next one can finish only if Stop has ended it.
    menu(page, "Kernel", "Interrupt Kernel")
    expect(page.locator(".weblog-progress")).to_have_count(0)
    # The bar goes first. A cell that is sent before the stopped one has ended would be skipped.
    expect(page.locator(".jp-InputPrompt").nth(1)).to_have_text("[2]:")
    page.locator(".jp-Cell .cm-content").last.click()
    page.keyboard.press("Control+Enter")
    expect(page.locator(".jp-OutputArea-executeResult").last).to_have_text(re.compile(r"\b42\b"))

    page.locator(".jp-Cell .cm-content").last.click()
    page.keyboard.press("End")
    page.keyboard.type(" + spark.range(")
    page.keyboard.press("Shift+Tab")
    expect(page.locator(".jp-Tooltip")).to_contain_text("range(long end)")
    page.keyboard.press("Escape")

    menu(page, "File", "Save Notebook")
    wait_for(lambda: '"42"' in (scratch / "stop.ipynb").read_text(), "the notebook to be saved")
    saved = outputs(notebook("stop", scratch))
    assert [output.output_type for output in saved] == [
        *["display_data"] * 2,
        "error",
        "execute_result",
    ]

    session = next(s for s in server.api("sessions") if s["path"].endswith("stop.ipynb"))
    server.api(f"kernels/{session['kernel']['id']}/restart", {})
    wait_for(lambda: jvm not in server.kernels(), "the old JVM to end", 30)
    server.api(f"sessions/{session['id']}", method="DELETE")
    wait_for(lambda: set(server.kernels()) == others, "the new JVM to end", 30)


@pytest.mark.slow
def test_mistakes_show_their_hints_and_their_page_opens(open_notebook):
    hints = {
        'logsDf.select("host", col("status"))': "Wrap every name in col(...)",
        'logsDf.filter(col("status") == 404)': "Write a.equalTo(b) for ==",
        'logsDf.groupBy("status").count()\n    .first().getInt(1)': "Every count is a long",
    }
    book = notebook("1")
    goes_on = {"tags": ["raises-exception"]}
    book.cells = [nbformat.v4.new_code_cell(SETUP.strip())]
    book.cells += [nbformat.v4.new_code_cell(source, metadata=goes_on) for source in hints]
    book.cells.append(nbformat.v4.new_markdown_cell("[All hints](../errors.md)"))
    page = open_notebook("hints", book)
    menu(page, "Run", "Run All Cells")
    errors = page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    for position, (code, hint) in enumerate(hints.items()):
        expect(errors.nth(position)).to_contain_text(hint)
        shown = errors.nth(position).inner_text().strip().splitlines()
        assert code.splitlines()[-1].strip() in shown[0] and len(shown) < 12
    page.screenshot(path=BUILD / "jupyterlab-hints.png")

    overloads = page.locator("details pre").first
    expect(overloads).to_be_hidden()
    page.get_by_text("The whole message").first.click()
    expect(overloads).to_be_visible()
    expect(overloads).to_contain_text("is not applicable")

    page.get_by_role("link", name="All hints").click()
    expect(page.locator(".jp-MarkdownViewer h1")).to_contain_text("Errors")
    expect(page.locator(".jp-MarkdownViewer")).not_to_contain_text("<!--")
    page.screenshot(path=BUILD / "jupyterlab-errors.png")


@pytest.mark.slow
def test_sql_an_error_and_help_can_be_read_in_both_themes(open_notebook):
    book = notebook("1")
    sources = [
        SETUP.strip() + '\nlogsDf.createOrReplaceTempView("logs");',
        "%%sql topDf\nSELECT path, count(*) AS n FROM logs GROUP BY path ORDER BY n DESC LIMIT 3",
        'logsDf.select("host", col("status"))',
        "",
    ]
    book.cells = [nbformat.v4.new_code_cell(source) for source in sources]
    page = open_notebook("themes", book)
    page.set_viewport_size({"width": 1280, "height": 1100})
    menu(page, "Run", "Run All Cells")
    expect(page.locator(".jp-OutputArea-output td").first).to_have_text(HOSTILE)
    error = page.locator("[data-mime-type='application/vnd.jupyter.stderr']")
    expect(error).to_contain_text("Hint:")
    for theme in ("Dark", "Light"):
        menu(page, "Settings", "Theme")
        page.get_by_text(f"JupyterLab {theme}", exact=True).click()
        expect(page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)
        assert min(part.evaluate(CONTRAST) for part in error.locator("pre, span").all()) >= 4.5

        editor = page.locator(".jp-Cell .cm-content").last
        editor.fill('col("status").')
        page.keyboard.press("Tab")
        expect(page.locator(".jp-Completer-item:visible").first).to_contain_text("alias(")
        page.screenshot(path=BUILD / f"jupyterlab-{theme.lower()}-tab.png")
        page.keyboard.press("Escape")
        editor.fill("logsDf.select(")
        page.keyboard.press("Shift+Tab")
        expect(page.locator(".jp-Tooltip")).to_contain_text("Dataset<Row> Dataset<T>.select(")
        page.screenshot(path=BUILD / f"jupyterlab-{theme.lower()}-shift-tab.png")
        page.keyboard.press("Escape")


@pytest.mark.slow
def test_two_kernels_run_side_by_side(server):
    """They are those of the notebooks above, or new ones if this test runs alone."""
    while len(server.api("kernels")) < 2:
        server.api("kernels", {})
    ids = [running["id"] for running in server.api("kernels")[:2]]
    for rows, kernel_id in enumerate(ids, start=3):
        server.run(kernel_id, f'weblog.Lab.start().range({rows}).write().saveAsTable("mine")')
    count = 'weblog.Lab.start().table("mine").count()'
    assert [server.run(kernel_id, count)[-1] for kernel_id in ids] == ["3", "4"]
