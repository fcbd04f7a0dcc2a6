package weblog.kernel.jjava;

import java.security.GeneralSecurityException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellHandler;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.kernel.KernelConnectionProperties;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;
import weblog.kernel.internal.Audience;
import weblog.kernel.internal.Explainer;

/** Waits for each request of Jupyter, where JJava's own loop sleeps for 50 ms between looks. */
final class Connection extends JupyterConnection {
  private static final int SEND_MILLIS = 50;

  Connection(KernelConnectionProperties ports) throws GeneralSecurityException {
    super(ports);
    String host = ports.getTransport() + "://" + ports.getIp() + ":";
    shell.bind(host + ports.getShellPort());
    control.bind(host + ports.getControlPort());
    heartbeat.bind(ports);
    stdin.bind(ports);
    iopub.bind(ports);
  }

  /**
   * Answers requests until one says to shut down. Cells run on a thread of their own, so that Stop
   * is heard while one runs.
   */
  void serve(Explainer explainer, StopButton stop) {
    CompletableFuture<Void> end = new CompletableFuture<>();
    for (ShellChannel channel : List.of(shell, control)) {
      Thread thread =
          new Thread(
              () -> {
                answerUntilShutdown(channel, explainer, stop);
                end.complete(null);
              },
              channel == shell ? "jupyter-shell" : "jupyter-control");
      thread.setUncaughtExceptionHandler((failed, error) -> end.completeExceptionally(error));
      thread.start();
    }
    end.join();
    // ZeroMQ sends the last reply from a thread of its own.
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(SEND_MILLIS));
  }

  private void answerUntilShutdown(ShellChannel channel, Explainer explainer, StopButton stop) {
    boolean shutDown = false;
    while (!shutDown) {
      try {
        Message<?> request = channel.readMessage();
        ShellReplyEnvironment replies = repliesTo(request, channel, explainer);
        if (request.getContent() instanceof ExecuteRequest) {
          stop.whileCellRuns(() -> handle(request, replies));
        } else {
          if (request.getHeader().getType().equals(MessageType.INTERRUPT_REQUEST)) {
            stop.press();
          }
          handle(request, replies);
        }
        shutDown = replies.isMarkedForShutdown();
      } catch (RuntimeException e) {
        System.err.println("The kernel could not answer a request: " + e);
      }
    }
  }

  private ShellReplyEnvironment repliesTo(
      Message<?> request, ShellChannel channel, Explainer explainer) {
    if (request.getContent() instanceof ExecuteRequest cell) {
      Audience.setHasKeyboard(cell.isStdinEnabled());
      explainer.startCell(cell.getCode());
      return new CellReplies(channel, stdin, iopub, request, explainer);
    }
    return prepareReplyEnv(channel, request);
  }

  /** Jupyter's protocol says to ignore a kind of request that the kernel does not know. */
  private <T> void handle(Message<T> request, ShellReplyEnvironment replies) {
    ShellHandler<T> handler = getHandler(request.getHeader().getType());
    try {
      if (handler != null) {
        handler.handle(replies, request);
      }
    } catch (RuntimeException | Error crash) {
      // JJava lets an Error through, and Jupyter would wait for ever for the cell's end.
      if (replies instanceof CellReplies cell) {
        cell.endWith(crash);
      } else {
        crash.printStackTrace();
      }
    } finally {
      replies.resolveDeferrals();
    }
  }
}
