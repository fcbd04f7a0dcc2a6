package weblog.kernel.errors.internal;

import com.google.common.base.Suppliers;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import jdk.jshell.Diag;
import jdk.jshell.Snippet;

/** What is known of an error of the compiler. Each fact is worked out when a hint asks for it. */
final class CompilerFacts implements Facts {
  private static final Pattern CONVERSION =
      Pattern.compile(
          "(?:types: |conversion from )(?<from>\\S+) (?:cannot be converted )?to (?<to>\\S+)");

  private final Diag error;
  private final CellScope scope;
  private final Map<String, Optional<String>> known = new HashMap<>();
  private final Supplier<ParsedStatement> parsed;
  private final Facts call = Facts.later(this::findCall);

  CompilerFacts(Snippet snippet, Diag error, CellScope scope) {
    parsed = Suppliers.memoize(() -> new ParsedStatement(snippet.source(), snippet.kind()));
    this.error = error;
    this.scope = scope;
  }

  @Override
  public Optional<String> get(String name) {
    return known.computeIfAbsent(name, this::workOut);
  }

  private Optional<String> workOut(String name) {
    return switch (name) {
      case "kind" -> Optional.of(error.getCode().replace("compiler.err.", ""));
      case "message" -> Optional.of(ShortMessages.withoutPackages(message()));
      case "from", "to" -> convertedType(name);
      case "variable" -> parsed.get().variableAt(error);
      case "call", "receiver", "arguments", "forms", "fits", "repair", "repaired" -> call.get(name);
      default -> MissingName.in(message(), scope).flatMap(missing -> missing.get(name));
    };
  }

  private Optional<String> convertedType(String end) {
    var conversion = CONVERSION.matcher(ShortMessages.of(error));
    return conversion.find() ? Optional.of(conversion.group(end)) : Optional.empty();
  }

  private String message() {
    return error.getMessage(Locale.ROOT);
  }

  private Facts findCall() {
    if (!error.getCode().matches(".*(cant\\.apply|prob\\.found|ambiguous).*")) {
      return Facts.none();
    }
    ParsedStatement statement = parsed.get();
    return statement
        .callAt(error)
        .<Facts>map(found -> WrongCall.of(found, statement, scope))
        .orElse(Facts.none());
  }
}
