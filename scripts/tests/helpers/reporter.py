"""Runs the report notebook on one log after another in the same kernel."""

import contextlib
import copy
import json
from dataclasses import replace

from nbclient import NotebookClient
from nbformat import v4

from support import notebook
from weblog_lab.reporting import contents, files
from weblog_lab.runtime import dataset, execution

_READ = """{{
  String log = {log};
  weblog.spark.LogFiles.list(spark, Map.of(), log).createOrReplaceTempView("files");
  spark.read().format("accesslog").options({options}).load(log)
      .select("*", "_metadata.file_path", "_metadata.byte_offset").createOrReplaceTempView("lines");
}}"""


class Reporter:
    def __init__(self, client):
        self.client = client
        self.book = notebook("report")
        self.after_start = [cell.id for cell in self.book.cells].index("r-start") + 1
        for cell in self.book.cells[: self.after_start]:
            self.run(cell)

    def run(self, cell):
        """Runs a cell or a piece of code, which must succeed."""
        cell = v4.new_code_cell(cell) if isinstance(cell, str) else cell
        if cell.cell_type == "code":
            self.client.nb.cells = [cell]
            self.client.execute_cell(cell, 0)
            assert execution.error_text(cell) is None, execution.error_text(cell)

    def contents(self, log, log_format=None):
        options = f'"logFormat", {json.dumps(log_format)}' if log_format else ""
        self.run(_READ.format(log=json.dumps(str(log)), options=f"Map.of({options})"))
        book = copy.deepcopy(self.book)
        for cell in book.cells[self.after_start :]:
            self.run(cell)
        return contents.of(book)

    def json(self, log, log_format=None):
        return files.as_json(self.contents(log, log_format))


@contextlib.contextmanager
def started():
    client = NotebookClient(v4.new_notebook(), timeout=600)
    settings = replace(dataset.default_sample().settings(), is_report=True)
    with execution.session(client, settings):
        yield Reporter(client)
