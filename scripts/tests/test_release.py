"""A fresh clone, the release archive that it makes, and a Maven project that uses the artifact."""

import shutil
import subprocess
import zipfile

from labserver import assert_kernel_starts, running_lab
from support import TIME, make, read_json, without_maven
from weblog_lab.runtime import jvm, library

POM = """<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId><artifactId>user</artifactId><version>1</version>
  <properties><maven.compiler.release>17</maven.compiler.release></properties>
  <dependencies>
    <dependency><groupId>weblog</groupId><artifactId>weblog-lab</artifactId><version>%s</version></dependency>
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
LINE = f'h - - {TIME} "GET /a HTTP/1.1" 404 12'


def test_a_release_from_a_fresh_clone_needs_no_maven(clone, tmp_path):
    make("dist", cwd=clone)
    name = f"weblog-lab-{library.version()}"
    subprocess.run(
        ["tar", "-xzf", clone / "build" / "dist" / f"{name}.tar.gz"], cwd=tmp_path, check=True
    )
    folder = (tmp_path / name).rename(tmp_path / "unpacked here")
    env = without_maven(tmp_path / "bin")

    assert "13 checks passed" in make("run", cwd=folder, env=env, PARTS="4")
    (folder / "access.log").write_text(LINE)
    make("report", cwd=folder, env=env, LOG="access.log")
    assert read_json(folder / "build" / "report" / "report.json")["status"] == {"404": 1}
    with running_lab(folder, env) as server:
        assert_kernel_starts(server)


def test_a_maven_project_can_depend_on_the_artifact(clone, tmp_path):
    def maven(folder, *goals):
        subprocess.run(["mvn", "--batch-mode", "--quiet", *goals], cwd=folder, check=True)

    # Under a version of its own, so that it replaces no artifact that was installed in earnest.
    pom = clone / "lib" / "pom.xml"
    original, version = pom.read_text(), f"{library.version()}-test"
    pom.write_text(original.replace(library.version(), version, 1))
    try:
        maven(clone, "install", "-Dmaven.test.skip")
    finally:
        pom.write_text(original)
    (tmp_path / "pom.xml").write_text(POM % version)
    (tmp_path / "src/main/java").mkdir(parents=True)
    (tmp_path / "src/main/java/Status.java").write_text(PROGRAM)
    maven(tmp_path, "compile", "dependency:build-classpath", "-Dmdep.outputFile=path.txt")
    path = (tmp_path / "path.txt").read_text()
    command = [jvm.java(), "-cp", f"{tmp_path / 'target/classes'}:{path}", "Status", LINE]
    assert subprocess.check_output(command, text=True) == "404"

    jar = next(entry for entry in path.split(":") if "weblog-lab" in entry)
    assert "weblog/Lab.java" in zipfile.ZipFile(jar.replace(".jar", "-sources.jar")).namelist()
    pages = zipfile.ZipFile(jar.replace(".jar", "-javadoc.jar")).namelist()
    assert "weblog/check/Test.html" in pages and not [page for page in pages if "internal" in page]
    shutil.rmtree(jar.rsplit("/", 1)[0])


def test_clean_keeps_gradebooks_and_leaves_the_clone_as_it_was(clone):
    (clone / "build" / "grades").mkdir(parents=True)
    (clone / "build" / "grades" / "gradebook.db").touch()
    (clone / "build" / "run").mkdir()
    make("clean", cwd=clone)
    assert [path.name for path in (clone / "build").iterdir()] == ["grades"]
    assert subprocess.check_output(["git", "status", "--porcelain"], cwd=clone) == b""
    assert "make verify-nasa" in make("help", cwd=clone)
