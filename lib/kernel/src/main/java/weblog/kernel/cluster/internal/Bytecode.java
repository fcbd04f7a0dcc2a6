package weblog.kernel.cluster.internal;

import java.lang.invoke.MethodType;
import java.util.function.BiFunction;
import jdk.jshell.spi.ExecutionControl.ClassBytecodes;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.ClassWriter;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.Type;
import org.apache.xbean.asm9.commons.InstructionAdapter;

/** Changes the instructions of a class, with the ASM that Spark ships. */
final class Bytecode {
  private Bytecode() {}

  /** Tells whether the class is from a later JDK than Spark's ASM can read. */
  static boolean isTooNew(ClassBytecodes compiled) {
    try {
      ClassReader unused = new ClassReader(compiled.bytecodes());
      return false;
    } catch (IllegalArgumentException e) {
      return true;
    }
  }

  /**
   * No field or method is added, so all copies of a class have the same serialVersionUID.
   *
   * @param editor takes a method's name, and the visitor that writes the method
   */
  static ClassBytecodes rewrite(
      ClassBytecodes compiled, BiFunction<String, MethodVisitor, Editor> editor) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    ClassVisitor methods =
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String type, String signature, String[] exceptions) {
            return editor.apply(name, super.visitMethod(access, name, type, signature, exceptions));
          }
        };
    new ClassReader(compiled.bytecodes()).accept(methods, 0);
    return new ClassBytecodes(compiled.name(), writer.toByteArray());
  }

  /** Passes a method's instructions on. What it adds leaves the method's stack frames valid. */
  abstract static class Editor extends MethodVisitor {
    final InstructionAdapter code;

    Editor(MethodVisitor writer) {
      super(Opcodes.ASM9, writer);
      code = new InstructionAdapter(writer);
    }

    /** Adds a call of a static method. */
    void call(Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
      String type = MethodType.methodType(result, parameters).descriptorString();
      code.invokestatic(Type.getInternalName(owner), name, type, false);
    }
  }
}
