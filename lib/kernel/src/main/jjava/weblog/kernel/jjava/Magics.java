package weblog.kernel.jjava;

import java.util.HashMap;
import java.util.Map;
import org.dflib.jjava.jupyter.kernel.magic.LineMagic;
import org.dflib.jjava.jupyter.kernel.magic.MagicTranspiler;
import org.dflib.jjava.jupyter.kernel.magic.MagicsResolver;
import org.dflib.jjava.kernel.JavaKernel;
import org.dflib.jjava.kernel.magics.ClasspathMagic;
import org.dflib.jjava.kernel.magics.LoadMagic;
import org.dflib.jjava.kernel.magics.TimeMagic;
import org.dflib.jjava.maven.MavenDependencyResolver;
import org.dflib.jjava.maven.magics.LoadFromPomCellMagic;
import org.dflib.jjava.maven.magics.LoadFromPomLineMagic;
import org.dflib.jjava.maven.magics.MavenMagic;
import org.dflib.jjava.maven.magics.MavenRepoMagic;

/** JJava's commands, such as %time and %maven. */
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
    String lineStart = "(?<=(?:^|=))\\s*%(?=(?:" + String.join("|", byName.keySet()) + ")\\b)";
    return builder
        .magicsResolver(new MagicsResolver(lineStart, "%%", new MagicTranspiler()))
        .cellMagic("time", time)
        .cellMagic(
            "loadFromPOM",
            (kernel, args, body) ->
                new LoadFromPomCellMagic(maven()).eval((JavaKernel) kernel, args, body));
  }

  /** Made on first use, which spares every other start its classes. */
  private static synchronized MavenDependencyResolver maven() {
    if (maven == null) {
      maven = new MavenDependencyResolver();
    }
    return maven;
  }
}
