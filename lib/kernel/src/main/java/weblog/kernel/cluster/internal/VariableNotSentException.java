package weblog.kernel.cluster.internal;

/** A task needs a top-level variable, and cannot have it. The message names it, and the cure. */
final class VariableNotSentException extends RuntimeException {
  private static final long serialVersionUID = 1;

  VariableNotSentException(String message) {
    super(message);
  }

  static String outsideATask(String variable) {
    return "On an executor, only a running task's own thread can use the variable %s."
            .formatted(variable)
        + " Copy it into a local variable before you start a thread or a parallel stream, or make"
        + " it a static final field of a class.";
  }

  static String ofTheDriver(String variable, Object value) {
    return "A task uses the variable %s, but only the driver can use its %s."
            .formatted(variable, value.getClass().getSimpleName())
        + " Use a join, or collect what the task needs into a variable before the job.";
  }

  /** The culprit is the name of the value's class, or of one that the value holds. */
  static String notSerialisable(String variable, Object value, String culprit) {
    String start = "The variable " + variable + " cannot be sent to the executors: ";
    if (culprit.contains("$$Lambda")) {
      return start
          + "it holds a lambda whose interface is not Serializable. Make it a method, or use an"
          + " interface of Spark's, such as org.apache.spark.api.java.function.Function.";
    }
    String type = culprit.replaceFirst("^(?:\\w+\\.)*(?:\\$JShell\\$\\w+\\$)?", "");
    boolean isPart = !value.getClass().getName().equals(culprit);
    return start
        + (isPart ? "its " + value.getClass().getSimpleName() + " holds a " : "it is a ")
        + type
        + ", which is not Serializable. "
        + (culprit.startsWith("REPL.")
            ? "Let that class say \"implements java.io.Serializable\"."
            : "Make it inside the task, or make it a static final field of a class,"
                + " so that each executor makes its own.");
  }
}
