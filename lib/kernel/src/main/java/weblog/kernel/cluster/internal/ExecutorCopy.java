package weblog.kernel.cluster.internal;

import jdk.jshell.spi.ExecutionControl.ClassBytecodes;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;
import org.apache.xbean.asm9.commons.GeneratorAdapter;
import weblog.kernel.cluster.internal.CellFields.Name;

/**
 * A cell's class as executors run it. The field of a top-level variable is empty there, so this
 * copy uses {@link TaskVariables} instead. It also tells of what works otherwise in local mode.
 */
final class ExecutorCopy extends Bytecode.Editor {
  private final CellFields fields;
  private final boolean isStaticInitialiser;

  private ExecutorCopy(CellFields fields, String method, MethodVisitor writer) {
    super(writer);
    this.fields = fields;
    isStaticInitialiser = method.equals("<clinit>");
  }

  static ClassBytecodes of(ClassBytecodes compiled, CellFields fields) {
    return Bytecode.rewrite(compiled, (method, writer) -> new ExecutorCopy(fields, method, writer));
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String field, String type) {
    Name name = new Name(owner, field);
    if (name.isVariable()) {
      useVariable(opcode == Opcodes.GETSTATIC, name, Type.getType(type));
      return;
    }
    super.visitFieldInsn(opcode, owner, field, type);
    if (owner.equals("java/lang/System")) {
      note(TaskNotes.PRINTED);
    } else if (!isStaticInitialiser && opcode != Opcodes.PUTFIELD) {
      fields.isConstant(name).ifPresent(isConstant -> afterStaticField(name, isConstant, type));
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String type, boolean isInterface) {
    if (owner.equals("java/lang/System") && name.equals("getProperty")) {
      note(TaskNotes.READ_A_PROPERTY);
    }
    super.visitMethodInsn(opcode, owner, name, type, isInterface);
  }

  private void useVariable(boolean isRead, Name variable, Type type) {
    GeneratorAdapter boxes = new GeneratorAdapter(mv, Opcodes.ACC_STATIC, "", "()V");
    if (!isRead) {
      note(TaskNotes.changedACopy(variable.field()));
      boxes.valueOf(type);
    } else if (isStaticInitialiser) {
      note(TaskNotes.readByAStaticField(variable.field()));
    }
    code.iconst(fields.numberOf(variable));
    code.aconst(variable.field());
    if (isRead) {
      call(TaskVariables.class, "read", Object.class, int.class, String.class);
      boxes.unbox(type);
    } else {
      call(TaskVariables.class, "write", void.class, Object.class, int.class, String.class);
    }
  }

  private void afterStaticField(Name name, boolean isConstant, String type) {
    String text = TaskNotes.usedAStaticField(name.owner().replaceAll(".*\\$", ""), name.field());
    if (!isConstant) {
      note(text);
    } else if (type.startsWith("Ljava/util/") && !type.startsWith("Ljava/util/regex/")) {
      code.dup();
      code.aconst(text);
      call(TaskVariables.class, "noteIfFilledLater", void.class, Object.class, String.class);
    }
  }

  private void note(String text) {
    code.aconst(text);
    call(TaskVariables.class, "note", void.class, String.class);
  }
}
