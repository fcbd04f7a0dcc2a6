package weblog.kernel.jjava;

import java.util.UUID;
import org.dflib.jjava.jupyter.channels.JupyterSocket;
import org.dflib.jjava.jupyter.channels.ShellChannel;
import org.dflib.jjava.jupyter.channels.ShellReplyEnvironment;
import org.dflib.jjava.jupyter.channels.StdinChannel;
import org.dflib.jjava.jupyter.messages.ContentType;
import org.dflib.jjava.jupyter.messages.Header;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageContext;
import org.dflib.jjava.jupyter.messages.MessageType;
import org.dflib.jjava.jupyter.messages.request.InputRequest;
import org.dflib.jjava.shaded.com.google.gson.Gson;
import org.dflib.jjava.shaded.com.google.gson.JsonObject;

/**
 * What is sent in answer to one request. It adds what Jupyter's protocol asks for and JJava leaves
 * out: a status in every reply, and the kernel's own session id, by which a client notices a
 * restart.
 */
class Replies extends ShellReplyEnvironment {
  private static final String SESSION = UUID.randomUUID().toString();
  private static final Gson GSON = new Gson();

  private final StdinChannel stdin;

  Replies(ShellChannel shell, StdinChannel stdin, JupyterSocket iopub, MessageContext request) {
    super(shell, stdin, iopub, request);
    this.stdin = stdin;
  }

  /** Returns the fields of an object, with a status unless it has one. */
  static JsonObject withStatus(Object content, String status) {
    JsonObject fields = GSON.toJsonTree(content).getAsJsonObject();
    if (!fields.has("status")) {
      fields.addProperty("status", status);
    }
    return fields;
  }

  /** {@link Connection} says "busy" and "idle", also around requests that JJava ignores. */
  @Override
  public void setBusyDeferIdle() {}

  /** No message is held back, as the only one that must come last is "idle". */
  @Override
  public ShellReplyEnvironment defer() {
    return this;
  }

  @Override
  public void publish(Message<?> message) {
    super.publish(fromThisKernel(message.getHeader().getType(), message.getContent()));
  }

  @Override
  public void reply(Message<?> message) {
    send(message.getHeader().getType(), withStatus(message.getContent(), "ok"));
  }

  final void send(MessageType<?> type, JsonObject reply) {
    super.reply(fromThisKernel(type, reply));
  }

  @Override
  public String readFromStdIn(String prompt, boolean isPassword) {
    ContentType<?> question = new InputRequest(prompt, isPassword);
    synchronized (stdin) {
      stdin.sendMessage(fromThisKernel(question.getType(), question));
      return stdin.readMessage(MessageType.INPUT_REPLY).getContent().getValue() + "\n";
    }
  }

  @SuppressWarnings("unchecked") // The content is only turned into JSON, whatever its class.
  private Message<Object> fromThisKernel(MessageType<?> type, Object content) {
    Header<Object> header = new Header<>(SESSION, (MessageType<Object>) type);
    MessageContext request = getContext();
    if (request == null) {
      return new Message<>(header, content);
    }
    return new Message<>(request.getIdentities(), header, request.getHeader(), null, content, null);
  }
}
