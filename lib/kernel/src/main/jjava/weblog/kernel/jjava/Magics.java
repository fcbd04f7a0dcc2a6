package weblog.kernel.jjava;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dflib.jjava.jupyter.kernel.magic.LineMagic;
import org.dflib.jjava.jupyter.kernel.magic.MagicTranspiler;
import org.dflib.jjava.jupyter.kernel.magic.MagicsResolver;
import org.dflib.jjava.jupyter.kernel.magic.ParsedLineMagic;
import org.dflib.jjava.kernel.JavaKernel;
import org.dflib.jjava.kernel.magics.ClasspathMagic;
import org.dflib.jjava.kernel.magics.LoadMagic;
import org.dflib.jjava.kernel.magics.TimeMagic;
import org.dflib.jjava.maven.MavenDependencyResolver;
import org.dflib.jjava.maven.magics.LoadFromPomCellMagic;
import org.dflib.jjava.maven.magics.LoadFromPomLineMagic;
import org.dflib.jjava.maven.magics.MavenMagic;
import org.dflib.jjava.maven.magics.MavenRepoMagic;
import weblog.kernel.cell.internal.SqlCell;

/** JJava's commands, such as %time and %maven, and the lab's %%sql. */
final class Magics {
  private static MavenDependencyResolver maven;

  private Magics() {}

  static LabKernel.Builder addTo(LabKernel.Builder builder) {
    TimeMagic time = new TimeMagic();
    Map<String, LineMagic<?, JavaKernel>> byName = new HashMap<>();
    byName.put("time", time);
    byName.put("load", new LoadMagic());
    byName.put("classpath", new ClasspathMagic());
    byName.put("maven", (kernel, args) -> new MavenMagic(maven()).eval(kernel, args));
    byName.put("mavenRepo", (kernel, args) -> new MavenRepoMagic(maven()).eval(kernel, args));
    byName.put(
        "loadFromPOM", (kernel, args) -> new LoadFromPomLineMagic(maven()).eval(kernel, args));
    byName.put("jars", byName.get("classpath"));
    byName.put("addMavenDependency", byName.get("maven"));
    byName.forEach(builder::lineMagic);

    // Only these names count, so that a line of a text block may start with "%d" or "%s".
    String lineStart = "(?<=(?:^|=))\\s*%(?=(?:sql|" + String.join("|", byName.keySet()) + ")\\b)";
    return builder
        .magicsResolver(
            new MagicsResolver(lineStart, "%%", new KeepsQuotes()) {
              @Override
              public String resolve(String cell) {
                String java = SqlCell.toJava(cell);
                return java.equals(cell) ? super.resolve(cell) : java;
              }
            })
        .cellMagic("time", time)
        .cellMagic(
            "loadFromPOM",
            (kernel, args, body) ->
                new LoadFromPomCellMagic(maven()).eval((JavaKernel) kernel, args, body));
  }

  /** JJava splits a line into words and drops its quotes, which SQL and Java code need. */
  private static final class KeepsQuotes extends MagicTranspiler {
    @Override
    public String transpileLine(ParsedLineMagic line) {
      String rest = line.unparsedMagic.strip().substring(1 + line.name.length()).strip();
      String java = super.transpileLine(line);
      if (java.equals(line.unparsedMagic)) {
        return java;
      } else if (line.name.equals("sql")) {
        String call = SqlCell.call(rest);
        return line.magicLinePrefix.endsWith("=")
            ? call + ";"
            : "weblog.display.Display.display(" + call + ");";
      }
      return line.name.equals("time")
          ? super.transpileLine(new ParsedLineMagic("time", List.of(rest), "", ""))
          : java;
    }
  }

  /** Made on first use, which spares every other start its classes. */
  private static synchronized MavenDependencyResolver maven() {
    if (maven == null) {
      maven = new MavenDependencyResolver();
    }
    return maven;
  }
}
