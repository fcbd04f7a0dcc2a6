package weblog.exercises.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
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
  private record Slip<T>(
      List<String> rules, Function<Requests, T> answer, Predicate<Request> example) {}

  private final Function<Requests, T> answer;
  private final Function<T, Expected> form;
  private final List<Slip<T>> slips = new ArrayList<>();
  private String reminder = "";

  private Task(Function<Requests, T> answer, Function<T, Expected> form) {
    this.answer = answer;
    this.form = form;
  }

  /** The form says how a student's result is held against the answer. */
  static <T> Task<T> of(Function<Requests, T> answer, Function<T, Expected> form) {
    return new Task<>(answer, form);
  }

  /** Returns a task that names no slips. */
  static Task<Expected> expecting(Function<Requests, Expected> expected) {
    return of(expected, Function.identity());
  }

  Task<T> slip(String rule, Function<Requests, T> answerWithoutIt) {
    return slip(List.of(rule), answerWithoutIt);
  }

  /** For an answer that lacks several rules at once. */
  Task<T> slip(List<String> rules, Function<Requests, T> answerWithoutThem) {
    slips.add(new Slip<>(rules, answerWithoutThem, request -> false));
    return this;
  }

  /** On a student's own log, the message also shows the first request that is an example. */
  Task<T> slip(String rule, Function<Requests, T> answerWithoutIt, Predicate<Request> example) {
    slips.add(new Slip<>(List.of(rule), answerWithoutIt, example));
    return this;
  }

  /** Sets what a wrong result is told when it is none of the slips: the task's rules in brief. */
  Task<T> otherwise(String rules) {
    reminder = rules;
    return this;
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
    Set<String> rules = new LinkedHashSet<>();
    Set<String> examples = new LinkedHashSet<>();
    for (Slip<T> slip : slips) {
      if (form.apply(slip.answer.apply(log)).faultOf(result).isEmpty()) {
        rules.addAll(slip.rules);
        log.where(slip.example)
            .first()
            .ifPresent(request -> examples.add("\n  A request that shows it: " + request.shown()));
      }
    }
    String advice = rules.isEmpty() ? reminder : String.join(" ", rules);
    return new Fault(
        (fault.kind() + " " + advice).strip(), fault.detail() + String.join("", examples));
  }
}
