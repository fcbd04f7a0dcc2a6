package weblog.kernel.jjava;

import java.util.List;
import org.dflib.jjava.jupyter.channels.JupyterSocket;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.channels.StdinChannel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.mime.MIMEType;
import org.dflib.jjava.jupyter.messages.ContentType;
import org.dflib.jjava.jupyter.messages.MessageContext;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.publish.PublishDisplayData;
import org.dflib.jjava.jupyter.messages.publish.PublishError;
import org.dflib.jjava.jupyter.messages.publish.PublishExecuteInput;
import org.dflib.jjava.jupyter.messages.publish.PublishExecuteResult;
import org.dflib.jjava.jupyter.messages.reply.ErrorReply;
import weblog.kernel.internal.Explainer;
import weblog.kernel.internal.Explanation;
import weblog.kernel.internal.OutputLimit;

/** All that one cell sends to Jupyter passes here, where errors are explained and output is cut. */
final class CellReplies extends ShellReplyEnvironment {
  private static final List<MIMEType> RICH_TYPES =
      List.of(MIMEType.TEXT_HTML, MIMEType.TEXT_MARKDOWN, MIMEType.IMAGE_PNG);

  private final Explainer explainer;
  private final OutputLimit limit = new OutputLimit();
  private int executionCount;
  private Explanation explanation;

  CellReplies(
      ShellChannel shell,
      StdinChannel stdin,
      JupyterSocket iopub,
      MessageContext request,
      Explainer explainer) {
    super(shell, stdin, iopub, request);
    this.explainer = explainer;
  }

  @Override
  public void writeToStdOut(String text) {
    String shown = limit.printed(text);
    if (!shown.isEmpty()) {
      super.writeToStdOut(shown);
    }
  }

  @Override
  public void writeToStdErr(String text) {
    String shown = limit.printed(text);
    if (!shown.isEmpty()) {
      super.writeToStdErr(shown);
    }
  }

  @Override
  public <T extends ContentType<T>> void publish(T content) {
    if (content instanceof PublishError error) {
      publishError(error);
    } else if (content instanceof PublishDisplayData display) {
      publishDisplay(display);
    } else {
      if (content instanceof PublishExecuteInput input) {
        executionCount = input.getCount();
      } else if (content instanceof PublishExecuteResult result) {
        cutText(result);
      }
      super.publish(content);
    }
  }

  /** This reply is what nbconvert and papermill print. JJava's holds only its own frames. */
  @Override
  public void replyError(MessageType<?> type, ErrorReply error) {
    if (explanation == null) {
      super.replyError(type, error);
      return;
    }
    super.replyError(type, explainedReply());
  }

  /** Ends the cell with a failure that JJava did not catch. */
  void endWith(Throwable crash) {
    explanation = explainer.explainCrash(crash);
    publishExplanation();
    super.replyError(MessageType.EXECUTE_REPLY.error(), explainedReply());
  }

  private ErrorReply explainedReply() {
    ErrorReply reply =
        new ErrorReply(explanation.name(), explanation.message(), explanation.lines());
    reply.setExecutionCount(executionCount);
    return reply;
  }

  private void publishError(PublishError error) {
    explanation = explainer.explain(error.getErrorName(), error.getErrorMessage()).orElse(null);
    if (explanation == null) {
      super.publish(error);
    } else {
      publishExplanation();
    }
  }

  private void publishExplanation() {
    super.publish(new PublishError(explanation.name(), explanation.message(), explanation.lines()));
    if (!explanation.wholeMessage().isEmpty()) {
      DisplayData folded = new DisplayData();
      explanation.wholeMessage().forEach(folded::putData);
      super.publish(new PublishDisplayData(folded));
    }
  }

  private void publishDisplay(PublishDisplayData display) {
    long characters = RICH_TYPES.stream().mapToLong(type -> text(display, type).length()).sum();
    if (characters == 0) {
      cutText(display);
    }
    switch (limit.displayed(characters + text(display, MIMEType.TEXT_PLAIN).length())) {
      case SHOW -> super.publish(display);
      case SAY_CUT ->
          super.publish(new PublishDisplayData(new DisplayData(OutputLimit.DISPLAYS_CUT)));
      case DROP -> {}
    }
  }

  private static void cutText(DisplayData data) {
    if (data.hasDataForType(MIMEType.TEXT_PLAIN)) {
      data.putText(OutputLimit.result(text(data, MIMEType.TEXT_PLAIN)));
    }
  }

  private static String text(DisplayData data, MIMEType type) {
    return data.getData(type) instanceof String text ? text : "";
  }
}
