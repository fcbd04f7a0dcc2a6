package weblog.exercises.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import weblog.check.spi.Expected;
import weblog.check.spi.Fault;

/**
 * What one check wants of any log, and the slips that it can name.
 *
 * <pre>{@code
 * Task.of(log -> log.withStatus(404).count(), Expected::value)
 *     .slip("Only status 404 counts.", log -> log.where(r -> r.status() >= 400).count())
 * }</pre>
 *
 * A slip is the answer that lacks one rule of the task. A result that is wrong in just that way is
 * told the rule.
 *
 * @param <T> the answer in plain Java
 */
final class Task<T> {
  private static final String EMPTY_PATH = "Requests with the empty path count like any others.";

  /** A result has the slip if {@code sign} finds no fault in it. */
  private record Slip(
      List<String> rules, Function<Requests, Expected> sign, Predicate<Request> example) {}

  private final Function<Requests, T> answer;
  private final Function<T, Expected> form;
  private final List<Slip> slips = new ArrayList<>();
  private String reminder = "";

  private Task(Function<Requests, T> answer, Function<T, Expected> form) {
    this.answer = answer;
    this.form = form;
  }

  /**
   * The form says how a student's result is held against the answer. The task already knows one
   * slip that any query on the log can have: it leaves out the empty path.
   */
  static <T> Task<T> of(Function<Requests, T> answer, Function<T, Expected> form) {
    return withoutSlips(answer, form)
        .slip(EMPTY_PATH, log -> answer.apply(log.where(request -> !request.path().isEmpty())));
  }

  static <T> Task<T> withoutSlips(Function<Requests, T> answer, Function<T, Expected> form) {
    return new Task<>(answer, form);
  }

  /** Returns a task that names no slips. */
  static Task<Expected> expecting(Function<Requests, Expected> expected) {
    return withoutSlips(expected, Function.identity());
  }

  Task<T> slip(String rule, Function<Requests, T> answerWithoutIt) {
    return slip(List.of(rule), answerWithoutIt);
  }

  /** For an answer that lacks several rules at once. */
  Task<T> slip(List<String> rules, Function<Requests, T> answerWithoutThem) {
    slips.add(new Slip(rules, answerWithoutThem.andThen(form), request -> false));
    return this;
  }

  /** On a student's own log, the message also shows the first request that is an example. */
  Task<T> slip(String rule, Function<Requests, T> answerWithoutIt, Predicate<Request> example) {
    slips.add(new Slip(List.of(rule), answerWithoutIt.andThen(form), example));
    return this;
  }

  /** For a slip that has no one answer. Any result that the sign takes has it. */
  Task<T> slipShownBy(String rule, Function<Requests, Expected> sign) {
    slips.add(new Slip(List.of(rule), sign, request -> false));
    return this;
  }

  /** Sets what a wrong result is told when it is none of the slips: the task's rules in brief. */
  Task<T> otherwise(String rules) {
    reminder = rules;
    return this;
  }

  /** Returns this task with each verdict changed, those on its slips too. */
  Task<T> judged(UnaryOperator<Expected> change) {
    Task<T> changed = withoutSlips(answer, form.andThen(change)).otherwise(reminder);
    slips.forEach(
        slip -> changed.slips.add(new Slip(slip.rules, slip.sign.andThen(change), slip.example)));
    return changed;
  }

  /** Returns this task without its slips and its reminder. */
  Task<T> withoutAdvice() {
    return withoutSlips(answer, form);
  }

  Expected on(Requests log) {
    Expected right = form.apply(answer.apply(log));
    return new Expected() {
      @Override
      public Optional<Fault> faultOf(Object result) {
        Object fetched = right.fetch(result);
        return right.faultOf(fetched).map(fault -> explained(fault, fetched, log));
      }

      @Override
      public Object rightResult() {
        return right.rightResult();
      }
    };
  }

  /** Two slips may give the same result on a log, and then both rules are named. */
  private Fault explained(Fault fault, Object result, Requests log) {
    if (fault.cause() == Fault.Cause.NULL_FOR_ZERO) {
      return fault;
    }
    Set<String> rules = new LinkedHashSet<>();
    Set<String> examples = new LinkedHashSet<>();
    for (Slip slip : slips) {
      if (slip.sign.apply(log).faultOf(result).isEmpty()) {
        rules.addAll(slip.rules);
        log.where(slip.example)
            .first()
            .ifPresent(request -> examples.add("\n  A request that shows it: " + request.shown()));
      }
    }
    String advice = rules.isEmpty() ? reminder : String.join(" ", rules);
    return fault.reworded(
        (fault.kind() + " " + advice).strip(), fault.detail() + String.join("", examples));
  }
}
