package weblog.kernel.jjava;

import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.dflib.jjava.jupyter.channels.JupyterConnection;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellHandler;
import org.dflib.jjava.jupyter.kernel.KernelConnectionProperties;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.publish.PublishStatus;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;
import org.dflib.jjava.shaded.org.zeromq.ZMQ;
import weblog.kernel.errors.internal.ErrorExplainer;

/**
 * Waits for each request of Jupyter, where JJava's own loop sleeps for 50 ms between looks. After a
 * cell that fails, it skips the cells that are queued, which JJava would run.
 */
final class Connection extends JupyterConnection {
  /** How long a message may be under way inside ZeroMQ, which has a thread of its own. */
  private static final int TRANSIT_MILLIS = 50;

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
  void serve(ErrorExplainer explainer) {
    new Replies(shell, stdin, iopub, null).publish(PublishStatus.STARTING);
    CompletableFuture<Void> end = new CompletableFuture<>();
    new RequestLoop(shell, explainer, end).start("jupyter-shell");
    new RequestLoop(control, explainer, end).start("jupyter-control");
    end.join();
    awaitTransit();
  }

  private static void awaitTransit() {
    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(TRANSIT_MILLIS));
  }

  /** Answers the requests of one channel, in their order. */
  private final class RequestLoop {
    private final ShellChannel channel;
    private final ErrorExplainer explainer;
    private final CompletableFuture<Void> end;

    RequestLoop(ShellChannel channel, ErrorExplainer explainer, CompletableFuture<Void> end) {
      this.channel = channel;
      this.explainer = explainer;
      this.end = end;
    }

    void start(String name) {
      Thread thread = new Thread(this::answerUntilShutdown, name);
      thread.setUncaughtExceptionHandler((failed, error) -> end.completeExceptionally(error));
      thread.start();
    }

    private void answerUntilShutdown() {
      while (!end.isDone()) {
        try {
          Message<?> request = channel.readMessage();
          if (request.getContent() instanceof ExecuteRequest cell) {
            runCell(request, cell).forEach(this::answerAfterFailure);
          } else {
            answer(request);
          }
        } catch (RuntimeException e) {
          System.err.println("The kernel could not answer a request: " + e);
        }
      }
    }

    /** Returns the requests that were queued behind the cell, if its failure stops them. */
    private List<Message<?>> runCell(Message<?> request, ExecuteRequest cell) {
      CellReplies replies = new CellReplies(channel, stdin, iopub, request, cell, explainer);
      replies.setStatusBusy();
      try {
        handle(request, replies);
      } catch (RuntimeException | Error crash) {
        // JJava lets an Error through, and Jupyter would wait for ever for the cell's end.
        replies.endWith(crash);
      }
      try {
        // Before the reply goes out, so that a cell which is sent in answer to it does run.
        return replies.stopsQueuedCells() ? takeQueued() : List.of();
      } finally {
        replies.sendReply();
        replies.setStatusIdle();
      }
    }

    private List<Message<?>> takeQueued() {
      List<Message<?>> queued = new ArrayList<>();
      for (awaitTransit(); hasRequest(); awaitTransit()) {
        while (hasRequest()) {
          queued.add(channel.readMessage());
        }
      }
      return queued;
    }

    private boolean hasRequest() {
      return (channel.getEvents() & ZMQ.Poller.POLLIN) != 0;
    }

    private void answerAfterFailure(Message<?> request) {
      if (request.getContent() instanceof ExecuteRequest) {
        Replies replies = new Replies(channel, stdin, iopub, request);
        replies.setStatusBusy();
        replies.send(MessageType.EXECUTE_REPLY, Replies.withStatus(Map.of(), "aborted"));
        replies.setStatusIdle();
      } else {
        answer(request);
      }
    }

    private void answer(Message<?> request) {
      Replies replies = new Replies(channel, stdin, iopub, request);
      replies.setStatusBusy();
      try {
        handle(request, replies);
      } catch (RuntimeException | Error crash) {
        System.err.println("The kernel could not answer a request: " + crash);
      }
      replies.setStatusIdle();
      if (replies.isMarkedForShutdown()) {
        end.complete(null);
      }
    }

    /** Jupyter's protocol says to ignore a kind of request that the kernel does not know. */
    private <T> void handle(Message<T> request, Replies replies) {
      ShellHandler<T> handler = getHandler(request.getHeader().getType());
      try {
        if (handler != null) {
          handler.handle(replies, request);
        }
      } finally {
        replies.resolveDeferrals();
      }
    }
  }
}
