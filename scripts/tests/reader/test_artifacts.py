"""Maven projects that depend on the installed artifacts."""

import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from support import TIME
from weblog_lab.runtime import jvm, library

pytestmark = pytest.mark.slow

# A version of its own, so that it replaces no artifact that was installed in earnest.
VERSION = f"{library.version()}-test"
POM = """<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId><artifactId>user</artifactId><version>1</version>
  <properties><maven.compiler.release>17</maven.compiler.release></properties>
  <dependencies>
    <dependency><groupId>weblog</groupId><artifactId>%s</artifactId><version>%s</version></dependency>
  </dependencies>
  <build><plugins>
    <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
    <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.0</version></plugin>
    <plugin><artifactId>maven-dependency-plugin</artifactId><version>3.8.1</version></plugin>
  </plugins></build>
</project>"""
PROGRAM = """public class Status {
  public static void main(String[] args) {
    System.out.print(weblog.parse.LogLine.parse(args[0]).orElseThrow().status());
  }
}"""
SPARK_JOB = """public class Job {
  public static void main(String[] args) {
    var spark = org.apache.spark.sql.SparkSession.builder().master("local").getOrCreate();
    System.out.print(spark.read().format("accesslog").load(args[0]).select("status").first());
    spark.stop();
  }
}"""
LINE = f'h - - {TIME} "GET /a HTTP/1.1" 404 12'


def maven(folder, *goals):
    subprocess.run(["mvn", "--batch-mode", "--quiet", *goals], cwd=folder, check=True)


@pytest.fixture(scope="module")
def installed(clone, tmp_path_factory):
    """The folders of the local repository that a project has used, which are removed at the end."""
    copy = shutil.copytree(
        clone,
        tmp_path_factory.mktemp("install") / "clone",
        ignore=shutil.ignore_patterns("build", "target", ".venv", ".git"),
    )
    for pom in [copy / "pom.xml", *copy.glob("lib/*/pom.xml")]:
        pom.write_text(pom.read_text().replace(library.version(), VERSION, 1))
    maven(copy, "install", "-Dmaven.test.skip")
    groups = set()
    yield groups
    for folder in [folder for group in groups for folder in group.glob(f"*/{VERSION}")]:
        shutil.rmtree(folder)


def class_path_of_user(artifact, folder, installed):
    """Builds and runs a program that depends on an artifact, and returns the jars that it got."""
    (folder / "pom.xml").write_text(POM % (artifact, VERSION))
    (folder / "src/main/java").mkdir(parents=True)
    (folder / "src/main/java/Status.java").write_text(PROGRAM)
    maven(folder, "compile", "dependency:build-classpath", "-Dmdep.outputFile=path.txt")
    path = (folder / "path.txt").read_text()
    jars = [Path(entry) for entry in path.split(os.pathsep)]
    installed.add(jars[0].parents[2])
    command = [jvm.java(), "-cp", f"{folder / 'target/classes'}:{path}", "Status", LINE]
    assert subprocess.check_output(command, text=True) == "404"
    return jars


def entries(jar, kind):
    return zipfile.ZipFile(jar.with_name(f"{jar.stem}-{kind}.jar")).namelist()


def test_the_reader_brings_nothing_with_it_and_runs_on_spark(installed, tmp_path):
    jars = class_path_of_user("weblog-accesslog", tmp_path, installed)
    assert [jar.name for jar in jars] == [f"weblog-accesslog-{VERSION}.jar"]
    assert "weblog/spark/LogFunctions.html" in entries(jars[0], "javadoc")

    (tmp_path / "Job.java").write_text(SPARK_JOB)
    (tmp_path / "access.log").write_text(LINE)
    not_sparks = ("tablesaw", "xchart", "uap-java")
    spark = [jar for jar in library.dependencies() if not jar.name.startswith(not_sparks)]
    start = jvm.command([*spark, *jars], "-XX:TieredStopAtLevel=1", "-Dspark.ui.enabled=false")
    done = subprocess.run(
        [*start, "Job.java", "access.log"], cwd=tmp_path, env=jvm.variables(), capture_output=True
    )
    assert done.stdout.endswith(b"[404]"), done.stderr


def test_the_labs_artifact_brings_all_modules_with_sources_and_javadoc(installed, tmp_path):
    jars = class_path_of_user("weblog-lab", tmp_path, installed)
    own = {jar.parents[1].name: jar for jar in jars if jar.name.startswith("weblog-")}
    assert not [
        name for name in zipfile.ZipFile(own.pop("weblog-lab")).namelist() if ".class" in name
    ]
    modules = {"accesslog", "notebook", "lab-core", "sample", "exercises", "report", "kernel"}
    assert set(own) == {f"weblog-{module}" for module in modules}
    assert "weblog/Lab.java" in entries(own["weblog-lab-core"], "sources")
    # It has no public class, and so no Javadoc.
    del own["weblog-kernel"]
    pages = [page for jar in own.values() for page in entries(jar, "javadoc")]
    assert "weblog/check/Test.html" in pages and not [page for page in pages if "internal" in page]
