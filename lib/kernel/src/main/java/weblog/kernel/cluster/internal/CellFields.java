package weblog.kernel.cluster.internal;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import jdk.jshell.spi.ExecutionControl.ClassBytecodes;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.Opcodes;
import org.apache.xbean.asm9.tree.ClassNode;
import org.apache.xbean.asm9.tree.FieldNode;

/**
 * The static fields of cells' classes. JShell keeps each top-level variable in one. Executors ask
 * for a variable by its number here, and so can read no other field.
 */
final class CellFields {
  private static final Pattern WRAPPER = Pattern.compile("REPL/\\$JShell\\$[^$]+");

  /** The owner is a class, in the form {@code java/lang/System}. */
  record Name(String owner, String field) {
    boolean isVariable() {
      return WRAPPER.matcher(owner).matches() && !field.equals("$assertionsDisabled");
    }
  }

  private final ClassLoader loader;
  private final List<Name> variables = new ArrayList<>();
  private final Map<Name, Boolean> isConstant = new HashMap<>();

  CellFields(ClassLoader loader) {
    this.loader = loader;
  }

  void declare(ClassBytecodes compiled) {
    ClassNode type = new ClassNode();
    new ClassReader(compiled.bytecodes()).accept(type, ClassReader.SKIP_CODE);
    boolean isSingleton = type.fields.stream().anyMatch(field -> field.name.equals("INSTANCE"));
    for (FieldNode field : type.fields) {
      Name name = new Name(type.name, field.name);
      if ((field.access & (Opcodes.ACC_STATIC | Opcodes.ACC_SYNTHETIC)) == Opcodes.ACC_STATIC) {
        isConstant.put(name, (field.access & Opcodes.ACC_FINAL) != 0);
      } else if (isSingleton && (field.access & Opcodes.ACC_SYNTHETIC) == 0) {
        isConstant.put(name, true);
      }
    }
  }

  /** It is empty unless the field is a cell's, and exists once in each process. */
  Optional<Boolean> isConstant(Name name) {
    return Optional.ofNullable(isConstant.get(name));
  }

  synchronized int numberOf(Name variable) {
    if (!variables.contains(variable)) {
      variables.add(variable);
    }
    return variables.indexOf(variable);
  }

  synchronized Name variable(int number) {
    return variables.get(number);
  }

  Object valueOf(Name variable) throws ReflectiveOperationException {
    Class<?> wrapper = loader.loadClass(variable.owner().replace('/', '.'));
    Field field = wrapper.getDeclaredField(variable.field());
    field.setAccessible(true);
    return field.get(null);
  }
}
