package weblog.kernel.jjava;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.dflib.jjava.jupyter.channels.JupyterSocket;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.StdinChannel;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.dflib.jjava.jupyter.kernel.display.mime.MIMEType;
import org.dflib.jjava.jupyter.messages.ContentType;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageContext;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.publish.PublishClearOutput;
import org.dflib.jjava.jupyter.messages.publish.PublishDisplayData;
import org.dflib.jjava.jupyter.messages.publish.PublishError;
import org.dflib.jjava.jupyter.messages.publish.PublishExecuteInput;
import org.dflib.jjava.jupyter.messages.publish.PublishExecuteResult;
import org.dflib.jjava.jupyter.messages.publish.PublishStatus;
import org.dflib.jjava.jupyter.messages.publish.PublishStream;
import org.dflib.jjava.jupyter.messages.publish.PublishStream.StreamType;
import org.dflib.jjava.jupyter.messages.reply.ErrorReply;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;
import org.dflib.jjava.shaded.com.google.gson.JsonObject;
import weblog.kernel.cell.internal.OutputLimit;
import weblog.kernel.cell.internal.RunningCell;
import weblog.kernel.errors.internal.ErrorExplainer;
import weblog.kernel.errors.internal.Explanation;

/** All that one cell sends to Jupyter passes here, where errors are explained and output is cut. */
final class CellReplies extends Replies {
  private static final List<MIMEType> RICH_TYPES =
      List.of(MIMEType.TEXT_HTML, MIMEType.TEXT_MARKDOWN, MIMEType.IMAGE_PNG);

  private final ExecuteRequest request;
  private final RunningCell cell;
  private final ErrorExplainer explainer;
  private final OutputLimit limit = new OutputLimit();
  private final List<ContentType<?>> shown = new ArrayList<>();
  private int executionCount;
  private Explanation explanation;
  private JsonObject reply;

  CellReplies(
      ShellChannel shell,
      StdinChannel stdin,
      JupyterSocket iopub,
      MessageContext context,
      ExecuteRequest request,
      ErrorExplainer explainer) {
    super(shell, stdin, iopub, context);
    this.request = request;
    this.explainer = explainer;
    // A silent request comes from a tool, and does not tell whether a person is there.
    boolean hasKeyboard =
        request.isSilent() ? RunningCell.current().hasKeyboard() : request.isStdinEnabled();
    cell = new RunningCell(request.getCode(), hasKeyboard);
  }

  RunningCell cell() {
    return cell;
  }

  @Override
  public void writeToStdOut(String text) {
    print(StreamType.OUT, text);
  }

  @Override
  public void writeToStdErr(String text) {
    print(StreamType.ERR, text);
  }

  private void print(StreamType stream, String text) {
    String fitting = limit.printed(text);
    if (!fitting.isEmpty()) {
      publish(new PublishStream(stream, fitting));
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

  /** A silent request shows nothing, and says only that the kernel is busy. */
  @Override
  public void publish(Message<?> message) {
    if (!request.isSilent() || message.getContent() instanceof PublishStatus) {
      synchronized (cell) {
        // ZeroMQ gives up in mid-message on a thread that was interrupted, which spoils the next.
        boolean wasInterrupted = Thread.interrupted();
        try {
          super.publish(message);
        } finally {
          if (wasInterrupted) {
            Thread.currentThread().interrupt();
          }
        }
        if (cell.hasKeyboard()) {
          remember(message.getContent());
        }
      }
    }
  }

  private void remember(Object content) {
    if (content instanceof PublishStream || content instanceof DisplayData) {
      shown.add((ContentType<?>) content);
    }
  }

  /** Keeps the reply for {@link #sendReply}. */
  @Override
  public void reply(Message<?> message) {
    reply = withStatus(message.getContent(), "ok");
  }

  void sendReply() {
    send(MessageType.EXECUTE_REPLY, reply);
  }

  /** Adds the values that a client asked for beside the cell, as for a prompt or a side panel. */
  void addUserExpressions(Function<String, JsonObject> valueOf) {
    if (!hasFailed() && request.getUserExpr() != null) {
      JsonObject values = reply.getAsJsonObject("user_expressions");
      request.getUserExpr().forEach((name, code) -> values.add(name, valueOf.apply(code)));
    }
  }

  boolean stopsQueuedCells() {
    return hasFailed() && request.shouldStopOnError() && !request.isSilent();
  }

  private boolean hasFailed() {
    return !reply.get("status").getAsString().equals("ok");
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
    explanation = explainer.explainCrash(cell, crash);
    publishExplanation();
    super.replyError(MessageType.EXECUTE_REPLY.error(), explainedReply());
  }

  private ErrorReply explainedReply() {
    ErrorReply error =
        new ErrorReply(explanation.name(), explanation.message(), explanation.lines());
    error.setExecutionCount(executionCount);
    return error;
  }

  private void publishError(PublishError error) {
    explanation =
        explainer.explain(cell, error.getErrorName(), error.getErrorMessage()).orElse(null);
    if (explanation == null) {
      super.publish(error);
    } else {
      publishExplanation();
    }
  }

  /** Below many screens of output nobody would see it, so then it goes above them. */
  private void publishExplanation() {
    synchronized (cell) {
      publishExplanation(cell.hasKeyboard() && limit.isLong());
    }
  }

  private void publishExplanation(boolean goesAbove) {
    List<ContentType<?>> again = goesAbove ? List.copyOf(shown) : List.of();
    if (goesAbove) {
      super.publish(PublishClearOutput.NOW);
    }
    super.publish(new PublishError(explanation.name(), explanation.message(), explanation.lines()));
    if (!explanation.wholeMessage().isEmpty()) {
      DisplayData folded = new DisplayData();
      explanation.wholeMessage().forEach(folded::putData);
      super.publish(new PublishDisplayData(folded));
    }
    publishJoined(again);
  }

  /** Joins what was printed, so that showing it again takes few messages. */
  private void publishJoined(List<ContentType<?>> contents) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < contents.size(); i++) {
      if (contents.get(i) instanceof PublishStream printed) {
        text.append(printed.getText());
        boolean goesOn =
            i + 1 < contents.size()
                && contents.get(i + 1) instanceof PublishStream next
                && next.getStreamType() == printed.getStreamType();
        if (!goesOn) {
          publishAgain(new PublishStream(printed.getStreamType(), text.toString()));
          text.setLength(0);
        }
      } else {
        publishAgain(contents.get(i));
      }
    }
  }

  private <T> void publishAgain(ContentType<T> content) {
    super.publish(
        new Message<>(
            getContext(), content.getType(), content.getType().getContentType().cast(content)));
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
