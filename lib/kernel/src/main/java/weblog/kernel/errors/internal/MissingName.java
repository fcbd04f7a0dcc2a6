package weblog.kernel.errors.internal;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.RelationalGroupedDataset;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.expressions.WindowSpec;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.DataStreamWriter;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.types.DataTypes;

/**
 * A name that the compiler did not find, and where it can be found instead.
 *
 * @param sort "class", "method" or "variable"
 * @param owner the type in which it was looked for, or empty for a name that stands alone
 */
record MissingName(String sort, String name, String owner, CellScope scope) implements Facts {
  /** As in "symbol: method show() location: variable rdd of type JavaRDD", on two lines. */
  private static final Pattern NOT_FOUND =
      Pattern.compile(
          "symbol: +(?<sort>class|method|variable) (?:<.*>)?(?<name>[\\w$]+).*"
              + "(?:\\s+location: (?:variable \\S+ of type|class|interface) (?<owner>[\\w.]+))?");

  private static final Pattern PRIVATE_FIELD =
      Pattern.compile("^(?<name>\\w+) has private access in (?<owner>[\\w.]+)");
  private static final Pattern NO_PACKAGE = Pattern.compile("^package (\\w+) does not exist");

  /** The types whose methods are mixed up with each other's. */
  private static final List<Class<?>> SPARK_TYPES =
      List.of(
          Dataset.class,
          JavaRDD.class,
          JavaPairRDD.class,
          Column.class,
          RelationalGroupedDataset.class,
          WindowSpec.class,
          DataStreamWriter.class,
          StreamingQuery.class,
          SparkSession.class);

  /** A name may be one letter wrong for each four that it has, and two at most. */
  private static final int LETTERS_FOR_A_SLIP = 4;

  private static final int MOST_SLIPS = 2;

  /** Reads the compiler's whole message. */
  static Optional<MissingName> in(String message, CellScope scope) {
    Matcher notFound = NOT_FOUND.matcher(message);
    Matcher field = PRIVATE_FIELD.matcher(message);
    Matcher noPackage = NO_PACKAGE.matcher(message);
    if (notFound.find()) {
      String owner = Optional.ofNullable(notFound.group("owner")).orElse("");
      return Optional.of(
          new MissingName(notFound.group("sort"), notFound.group("name"), owner, scope));
    } else if (field.find()) {
      return Optional.of(
          new MissingName("variable", field.group("name"), field.group("owner"), scope));
    } else if (noPackage.find()) {
      return Optional.of(new MissingName("variable", noPackage.group(1), "", scope));
    }
    return Optional.empty();
  }

  @Override
  public Optional<String> get(String fact) {
    return switch (fact) {
      case "missing" -> Optional.of(sort);
      case "name" -> Optional.of(name);
      case "owner" -> Optional.of(owner.replaceAll(".*\\.", ""));
      case "import" -> owner.isEmpty() ? importLine() : Optional.empty();
      case "similar" -> similarName();
      case "method" -> ownerClass().flatMap(type -> Signatures.describe(Signatures.of(type, name)));
      case "function" -> Signatures.describe(Signatures.of(functions.class, name));
      case "home" -> typeWithSuchAMethod();
      case "lacks" -> scope.whatIsLackedBy(name);
      case "holds" -> scope.valueOf(name).map(value -> value.getClass().getSimpleName());
      case "column" -> Optional.of(name).filter(scope.columnNames()::contains);
      default -> Optional.empty();
    };
  }

  private Optional<String> importLine() {
    if (sort.equals("method")) {
      return Signatures.classOfFunction(name)
          .map(type -> "import static " + type.getName() + ".*;");
    } else if (fieldNames(DataTypes.class).anyMatch(name::equals) && sort.equals("variable")) {
      return Optional.of("import static " + DataTypes.class.getName() + ".*;");
    } else if (Character.isUpperCase(name.charAt(0)) || name.equals("functions")) {
      return scope.fullNameOf(name).map(fullName -> "import " + fullName + ";");
    }
    return Optional.empty();
  }

  private Optional<String> typeWithSuchAMethod() {
    return SPARK_TYPES.stream()
        .filter(type -> !Signatures.of(type, name).isEmpty())
        .map(Class::getSimpleName)
        .findFirst();
  }

  /**
   * A variable with the next number, such as df2 beside df1, is more likely one that has not run.
   */
  private Optional<String> similarName() {
    int slips = Math.min(MOST_SLIPS, name.length() / LETTERS_FOR_A_SLIP);
    return namesInReach()
        .filter(other -> !other.replaceAll("\\d", "").equals(name.replaceAll("\\d", "")))
        .filter(other -> distanceTo(other) <= slips)
        .min(Comparator.comparingInt(this::distanceTo).thenComparing(Comparator.naturalOrder()));
  }

  private Stream<String> namesInReach() {
    if (!owner.isEmpty()) {
      return ownerClass().stream().flatMap(this::memberNames);
    } else if (sort.equals("method")) {
      Stream<String> imported = Signatures.FUNCTION_CLASSES.stream().flatMap(this::memberNames);
      return Stream.concat(scope.methodNames().stream(), imported);
    }
    Stream<String> types = SPARK_TYPES.stream().map(Class::getSimpleName);
    return Stream.concat(scope.variableNames().stream(), types);
  }

  private Stream<String> memberNames(Class<?> type) {
    Stream<String> methods = Signatures.of(type).map(Method::getName);
    return sort.equals("method")
        ? methods
        : Stream.concat(fieldNames(type), methods.map(m -> m + "()"));
  }

  private static Stream<String> fieldNames(Class<?> type) {
    return Arrays.stream(type.getFields()).map(Field::getName);
  }

  /** Capitals, underscores and "get" cost nothing: rowNumber is row_number, getHost is host. */
  private int distanceTo(String other) {
    return LevenshteinDistance.getDefaultInstance().apply(letters(name), letters(other));
  }

  private static String letters(String name) {
    return name.replaceAll("^get(?=[A-Z])|[_()]", "").toLowerCase(Locale.ROOT);
  }

  private Optional<Class<?>> ownerClass() {
    return owner.isEmpty() ? Optional.empty() : scope.classNamed(owner);
  }
}
