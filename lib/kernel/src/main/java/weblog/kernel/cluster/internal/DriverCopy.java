package weblog.kernel.cluster.internal;

import java.util.Set;
import jdk.jshell.spi.ExecutionControl.ClassBytecodes;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSessionBuilder;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import weblog.session.spi.UserSessions;

/**
 * A cell's class as the kernel runs it. It tells {@link UserSessions} before it asks Spark for a
 * session, and {@link TaskNotes} when a method or a lambda assigns to a top-level variable.
 */
final class DriverCopy extends Bytecode.Editor {
  private static final Set<String> CONTEXTS =
      Set.of("org/apache/spark/SparkContext", "org/apache/spark/api/java/JavaSparkContext");
  private static final String FROM_CONF = "(Lorg/apache/spark/SparkConf;)";
  private static final String FROM_MASTER_AND_NAME = "(Ljava/lang/String;Ljava/lang/String;)V";

  private final boolean isStatement;

  private DriverCopy(String method, MethodVisitor writer) {
    super(writer);
    isStatement = method.equals("do_it$");
  }

  static ClassBytecodes of(ClassBytecodes compiled) {
    return Bytecode.rewrite(compiled, DriverCopy::new);
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String field, String type) {
    if (opcode == Opcodes.PUTSTATIC
        && !isStatement
        && new CellFields.Name(owner, field).isVariable()) {
      code.aconst(TaskNotes.changedInLocalMode(field));
      call(TaskNotes.class, "addIfInATask", void.class, String.class);
    }
    super.visitFieldInsn(opcode, owner, field, type);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String type, boolean isInterface) {
    String typeToCall = type;
    if (owner.endsWith("/SparkSession$Builder") && name.matches("getOrCreate|create")) {
      code.dup();
      call(UserSessions.class, "beforeBuilding", void.class, SparkSessionBuilder.class);
    } else if (owner.endsWith("/SparkSession") && name.matches("active|get\\w+Session")) {
      call(UserSessions.class, "beforeLookingUp", void.class);
    } else if (CONTEXTS.contains(owner) && name.equals("getOrCreate")) {
      beforeGettingContext(type);
    } else if (CONTEXTS.contains(owner) && name.equals("<init>")) {
      typeToCall = beforeNewContext(type);
    }
    super.visitMethodInsn(opcode, owner, name, typeToCall, isInterface);
  }

  private void beforeGettingContext(String type) {
    if (type.startsWith(FROM_CONF)) {
      call(UserSessions.class, "beforeGetting", SparkConf.class, SparkConf.class);
    } else {
      call(UserSessions.class, "beforeLookingUp", void.class);
    }
  }

  /** Returns the type of the constructor to call. A master and a name become a SparkConf. */
  private String beforeNewContext(String type) {
    if (type.equals(FROM_MASTER_AND_NAME)) {
      call(UserSessions.class, "confOf", SparkConf.class, String.class, String.class);
    } else if (!type.startsWith(FROM_CONF)) {
      call(UserSessions.class, "makeWay", void.class);
      return type;
    }
    call(UserSessions.class, "beforeStarting", SparkConf.class, SparkConf.class);
    return FROM_CONF + "V";
  }
}
