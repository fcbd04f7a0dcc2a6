package weblog.kernel.errors.internal;

import com.google.common.base.Suppliers;
import java.util.Optional;
import java.util.function.Supplier;

/** What is known of a mistake, by name. docs/errors.md lists the names, and its hints ask them. */
interface Facts {
  Optional<String> get(String name);

  /** Returns these facts, and one more that outranks them. */
  default Facts with(String name, String value) {
    return asked -> asked.equals(name) ? Optional.of(value) : get(asked);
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
