package weblog.check.internal;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import weblog.settings.spi.Settings;

/**
 * The evidence that a check ran: a line of JSON, sent to the program that runs the notebook. That
 * program answers each line with the ledger's state, and a grader opens it only while one of its
 * own check cells runs. Neither printed text nor a file can fake a line or an answer.
 */
public final class Ledger {
  public static final String PASSED = "PASSED";

  // The answers of the class Ledger in execution.py.
  private static final int CLOSED = 'c';
  private static final int OPEN = 'o';
  private static final int GRANTS_RIGHT_RESULTS = 'r';

  private static Socket connection;

  private Ledger() {}

  /**
   * Connects, unless that was done or nobody keeps a ledger. A grader calls this before a student's
   * first cell, which could rewrite the file with the port and the password.
   */
  public static synchronized void connect() throws IOException {
    if (connection == null && Settings.ledger() != null) {
      String[] portAndPassword = Files.readString(Path.of(Settings.ledger())).split(" ", 2);
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      connection = new Socket(loopback, Integer.parseInt(portAndPassword[0]));
      connection.setTcpNoDelay(true);
      connection.getOutputStream().write(portAndPassword[1].getBytes(StandardCharsets.UTF_8));
    }
  }

  public static boolean isOpen() {
    int state = send("");
    return state == OPEN || state == GRANTS_RIGHT_RESULTS;
  }

  /** Tells whether a grader has opened it for its own cell, which needs a right result. */
  public static boolean grantsRightResults() {
    return send("") == GRANTS_RIGHT_RESULTS;
  }

  /**
   * Records a check, if the ledger is open.
   *
   * @param answer the id of the answer that it compared with, or null
   * @param code {@link #PASSED}, or the name of a fault's code
   * @param message for people only
   */
  public static void record(String answer, String code, String message) {
    ObjectNode line = JsonNodeFactory.instance.objectNode();
    send(line.put("answer", answer).put("code", code).put("message", message).toString());
  }

  private static synchronized int send(String line) {
    try {
      connect();
      if (connection == null) {
        return CLOSED;
      }
      connection.getOutputStream().write((line + "\n").getBytes(StandardCharsets.UTF_8));
      return connection.getInputStream().read();
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot reach the program that runs this notebook", e);
    }
  }
}
