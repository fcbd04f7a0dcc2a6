package weblog.kernel.errors.internal;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import jdk.jshell.Snippet;
import weblog.html.Html;
import weblog.kernel.errors.internal.Argument.Change;
import weblog.kernel.errors.internal.Argument.Fitted;

/**
 * A call whose arguments fit no form of its method, and the least change that makes them fit.
 *
 * @param receiver the class that has the method, if that is known
 */
record WrongCall(String name, Optional<Class<?>> receiver, List<Argument> arguments)
    implements Facts {
  private static final int ARGUMENT_CHARACTERS = 60;

  static WrongCall of(MethodInvocationTree call, ParsedStatement statement, CellScope scope) {
    ColumnNames columns = new ColumnNames(scope, statement.code());
    List<Argument> arguments =
        call.getArguments().stream()
            .map(argument -> Argument.of(argument, statement.textOf(argument), scope, columns))
            .toList();
    ExpressionTree method = call.getMethodSelect();
    if (method instanceof MemberSelectTree member) {
      String left = statement.textOf(member.getExpression());
      Optional<Class<?>> receiver = scope.typeOf(left).or(() -> scope.classNamed(left));
      return new WrongCall(member.getIdentifier().toString(), receiver, arguments);
    }
    String name = method.toString();
    boolean isOfACell = scope.methodNames().contains(name);
    return new WrongCall(
        name, isOfACell ? Optional.empty() : Signatures.classOfFunction(name), arguments);
  }

  /** A lambda in a call that fits no form makes javac crash, and so say nothing of the place. */
  static Facts withALambdaIn(String code, CellScope scope) {
    ParsedStatement statement = new ParsedStatement(code, Snippet.Kind.STATEMENT);
    return statement
        .callsWithALambda()
        .map(call -> of(call, statement, scope))
        .filter(call -> !call.forms().isEmpty() && !fitsAsItIs(call.arguments, call.forms()))
        .map(Facts.class::cast)
        .findFirst()
        .orElse(Facts.none());
  }

  @Override
  public Optional<String> get(String fact) {
    return switch (fact) {
      case "call" -> Optional.of(name);
      case "receiver" -> receiver.map(Class::getSimpleName);
      case "arguments" ->
          Optional.of(arguments.stream().map(Argument::typeName).collect(Collectors.joining(",")));
      case "forms" -> Signatures.describe(forms());
      case "fits" -> Optional.of(fitsAsItIs(arguments, forms()) ? "yes" : "no");
      case "repair" -> repair().map(WrongCall::changes);
      case "repaired" -> repair().map(this::written);
      default -> Optional.empty();
    };
  }

  private List<Method> forms() {
    return receiver.map(type -> Signatures.of(type, name)).orElse(List.of());
  }

  /** Two arguments that only changed places come first: date_trunc(col("time"), "hour"). */
  private Optional<List<Fitted>> repair() {
    List<Method> forms = forms();
    if (fitsAsItIs(arguments, forms)) {
      return Optional.empty();
    }
    return swapped(forms)
        .or(
            () ->
                forms.stream()
                    .flatMap(form -> fit(arguments, form).stream())
                    .min(Comparator.comparingInt(WrongCall::cost).thenComparing(this::written)));
  }

  private Optional<List<Fitted>> swapped(List<Method> forms) {
    for (int second = 1; second < arguments.size(); second++) {
      List<Argument> other = new ArrayList<>(arguments);
      Collections.swap(other, second - 1, second);
      if (fitsAsItIs(other, forms) && other.stream().noneMatch(Argument::isWrappedValue)) {
        return Optional.of(
            other.stream().map(each -> new Fitted(each.text(), Change.SWAP)).toList());
      }
    }
    return Optional.empty();
  }

  private static boolean fitsAsItIs(List<Argument> arguments, List<Method> forms) {
    return forms.stream()
        .flatMap(form -> fit(arguments, form).stream())
        .anyMatch(fitted -> cost(fitted) == 0);
  }

  /** Returns the arguments as they must be written for one form of the method. */
  private static Optional<List<Fitted>> fit(List<Argument> arguments, Method form) {
    int count = form.getParameterCount();
    if (form.isVarArgs() ? arguments.size() < count - 1 : arguments.size() != count) {
      return Optional.empty();
    }
    List<Fitted> fitted =
        IntStream.range(0, arguments.size())
            .mapToObj(i -> arguments.get(i).fitTo(parameter(form, i)))
            .flatMap(Optional::stream)
            .toList();
    return fitted.size() == arguments.size() ? Optional.of(fitted) : Optional.empty();
  }

  private static Class<?> parameter(Method form, int position) {
    Class<?>[] types = form.getParameterTypes();
    boolean repeats = form.isVarArgs() && position >= types.length - 1;
    return repeats ? types[types.length - 1].getComponentType() : types[position];
  }

  private static int cost(List<Fitted> fitted) {
    return fitted.stream().mapToInt(argument -> argument.change().cost()).sum();
  }

  private static String changes(List<Fitted> fitted) {
    return fitted.stream()
        .map(Fitted::change)
        .filter(change -> change != Change.NONE)
        .map(Change::name)
        .distinct()
        .sorted()
        .collect(Collectors.joining(","));
  }

  private String written(List<Fitted> fitted) {
    return fitted.stream()
        .map(argument -> Html.shorten(argument.text(), ARGUMENT_CHARACTERS))
        .collect(Collectors.joining(", ", name + "(", ")"));
  }
}
