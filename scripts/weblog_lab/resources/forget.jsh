// Lets one JVM grade several notebooks of a student: running it leaves the kernel as it is now,
// without the variables, methods, classes and imports of later cells, and stops their Spark session.
Runnable weblog$forget =
    new Runnable() {
      final jdk.jshell.JShell shell =
          ((org.dflib.jjava.kernel.JavaKernel)
                  org.dflib.jjava.jupyter.kernel.BaseKernel.notebookKernel())
              .getJShell();
      final java.util.List<jdk.jshell.Snippet> kept = shell.snippets().toList();

      @Override
      public void run() {
        weblog.Lab.startLocal().stop();
        var later = new java.util.ArrayList<>(shell.snippets().toList());
        later.removeAll(kept);
        // The newest go first, so that JShell does not compile them again for those that they use.
        java.util.Collections.reverse(later);
        for (var snippet : later) {
          if (snippet.kind().isPersistent() && shell.status(snippet).isActive()) {
            shell.drop(snippet);
          }
        }
        // A cell that repeated one of the kernel's own imports had replaced it.
        for (var snippet : kept) {
          if (snippet instanceof jdk.jshell.ImportSnippet
              && shell.imports().noneMatch(active -> active.source().equals(snippet.source()))) {
            shell.eval(snippet.source());
          }
        }
      }
    };
