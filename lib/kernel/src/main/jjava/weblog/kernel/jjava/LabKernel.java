package weblog.kernel.jjava;

import java.util.List;
import jdk.jshell.JShell;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.HelpLink;
import org.dflib.jjava.jupyter.kernel.JupyterIO;
import org.dflib.jjava.jupyter.kernel.LanguageInfo;
import org.dflib.jjava.jupyter.kernel.ReplacementOptions;
import org.dflib.jjava.jupyter.kernel.comm.CommManager;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.Renderer;
import org.dflib.jjava.jupyter.kernel.display.mime.MIMEType;
import org.dflib.jjava.jupyter.kernel.magic.MagicsRegistry;
import org.dflib.jjava.jupyter.kernel.magic.MagicsResolver;
import org.dflib.jjava.jupyter.kernel.util.StringStyler;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.reply.ErrorReply;
import org.dflib.jjava.jupyter.messages.reply.HistoryReply;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;
import org.dflib.jjava.jupyter.messages.request.HistoryRequest;
import org.dflib.jjava.kernel.JavaKernel;
import org.dflib.jjava.kernel.JavaKernelBuilder;
import org.dflib.jjava.kernel.execution.CodeEvaluator;
import org.dflib.jjava.shaded.com.google.gson.JsonObject;
import weblog.kernel.cell.internal.StopButton;
import weblog.kernel.errors.internal.EditorHelp;
import weblog.kernel.warmup.internal.WarmUp;

/** JJava's kernel, with the requests mended that it answers otherwise than the protocol says. */
final class LabKernel extends JavaKernel {
  private static final List<HelpLink> HELP =
      List.of(
          new HelpLink("Spark's Java API", "https://spark.apache.org/docs/latest/api/java/"),
          new HelpLink("JJava", "https://github.com/dflib/jjava"));

  private final StopButton stop = new StopButton(super::interrupt);

  private LabKernel(
      String name,
      String version,
      LanguageInfo language,
      JupyterIO io,
      CommManager comms,
      Renderer renderer,
      MagicsResolver magicsResolver,
      MagicsRegistry magics,
      StringStyler styler,
      JShell shell,
      CodeEvaluator evaluator) {
    super(
        name,
        version,
        language,
        HELP,
        /* historyManager= */ null,
        io,
        comms,
        renderer,
        magicsResolver,
        magics,
        /* extensionsEnabled= */ true,
        styler,
        shell,
        evaluator);
  }

  @Override
  protected synchronized void handleExecuteRequest(
      ShellReplyEnvironment replies, Message<ExecuteRequest> request) {
    ExecuteRequest cell = request.getContent();
    if (cell.isSilent() || !cell.shouldStoreHistory()) {
      // Such a request gets the number of the cell before it.
      executionCount.decrementAndGet();
    }
    CellReplies cellReplies = (CellReplies) replies;
    cellReplies.cell().start(executionCount.get());
    WarmUp.OF_THIS_KERNEL.cellStarts(cell.isSilent() || cell.isStdinEnabled());
    try {
      stop.whileCellRuns(
          () -> {
            super.handleExecuteRequest(replies, request);
            cellReplies.addUserExpressions(this::valueOf);
          });
    } finally {
      WarmUp.OF_THIS_KERNEL.kernelIsIdle();
    }
  }

  private JsonObject valueOf(String expression) {
    try {
      // In an array, a DataFrame is no last value, which would be run and shown.
      Object[] held = this.<Object[]>evalBuilder("new Object[] {" + expression + "\n}").eval();
      DisplayData value = held[0] == null ? null : getRenderer().render(held[0]);
      return Replies.withStatus(DisplayData.emptyIfNull(value), "ok");
    } catch (RuntimeException e) {
      return Replies.withStatus(ErrorReply.of(e), "error");
    }
  }

  @Override
  public void interrupt() {
    stop.press();
  }

  /** JJava leaves this request unanswered, and a plain JupyterLab then shows "Unknown". */
  @Override
  protected void handleHistoryRequest(
      ShellReplyEnvironment replies, Message<HistoryRequest> request) {
    replies.reply(new HistoryReply(List.of()));
  }

  /** For Shift-Tab, JJava looks one character past the cursor, so there must be one. */
  @Override
  public DisplayData inspect(String code, int cursor, boolean extraDetail) {
    DisplayData found = super.inspect(code + " ", code.offsetByCodePoints(0, cursor), extraDetail);
    // Its HTML is not escaped, so only the text is kept.
    return found == null
        ? null
        : new DisplayData(EditorHelp.described((String) found.getData(MIMEType.TEXT_PLAIN)));
  }

  /** Jupyter counts an emoji as one character, and Java as two. */
  @Override
  public ReplacementOptions complete(String code, int cursor) {
    ReplacementOptions found = super.complete(code, code.offsetByCodePoints(0, cursor));
    if (found == null) {
      return null;
    }
    int start = code.codePointCount(0, found.getSourceStart());
    String typed = code.substring(found.getSourceStart(), found.getSourceEnd());
    return new ReplacementOptions(
        EditorHelp.javaNames(typed, found.getReplacements()), start, cursor);
  }

  /** Chooses the parts that JJava's own builder does, but for the evaluator. */
  static final class Builder extends JavaKernelBuilder<Builder, LabKernel> {
    @Override
    public LabKernel build() {
      CodeEvaluator evaluator = buildCodeEvaluator(buildName());
      return new LabKernel(
          buildName(),
          buildVersion(),
          buildLanguageInfo(),
          buildJupyterIO(buildJupyterIOEncoding()),
          buildCommManager(),
          buildRenderer(),
          buildMagicsResolver(buildMagicTranspiler()),
          buildMagicsRegistry(),
          // With no colours, as in an Explanation.
          new StringStyler.Builder().build(),
          buildJShell(evaluator),
          evaluator);
    }

    @Override
    protected CodeEvaluator buildCodeEvaluator(String name) {
      return new StatementEvaluator(name);
    }
  }
}
