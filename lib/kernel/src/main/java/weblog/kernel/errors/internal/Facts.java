package weblog.kernel.errors.internal;

import com.google.common.base.Suppliers;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What is known of a mistake, by name. docs/errors.md explains the names, and hints ask for them.
 */
interface Facts {
  Optional<String> get(String name);

  /** Returns every name that some error may have a fact of. */
  static Set<String> knownNames() {
    String own =
        """
        error code history kind message cause thrower
        missing name owner import similar method function home column holds lacks
        from to variable call receiver arguments forms fits repair repaired""";
    return Stream.concat(Arrays.stream(own.split("\\s")), ExceptionFacts.sparkParameterNames())
        .collect(Collectors.toSet());
  }

  /** Returns these facts, and one more that outranks them. */
  default Facts with(String name, String value) {
    return with(name, () -> value);
  }

  default Facts with(String name, Supplier<String> value) {
    return asked -> asked.equals(name) ? Optional.of(value.get()) : get(asked);
  }

  /** Returns facts that are worked out once, when the first of them is asked for. */
  static Facts later(Supplier<Facts> source) {
    Supplier<Facts> once = Suppliers.memoize(source::get);
    return name -> once.get().get(name);
  }

  static Facts none() {
    return name -> Optional.empty();
  }
}
