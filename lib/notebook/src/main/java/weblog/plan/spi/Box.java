package weblog.plan.spi;

import java.util.List;
import java.util.stream.Stream;

/**
 * A piece of a plan whose steps run in the same tasks.
 *
 * @param steps in the order in which a row meets them
 * @param stages the stages that ran it: as a rule one, and several where a {@code limit} asks for
 *     more partitions bit by bit
 * @param samplings stages that ran it beforehand, so that a sort could choose its ranges
 * @param inputs the boxes whose rows it takes
 */
record Box(
    List<Step> steps,
    List<StageFigures> stages,
    List<StageFigures> samplings,
    Exit exit,
    List<Box> inputs) {

  /**
   * An operator, under the name that {@code explain()} gives it.
   *
   * @param rows how many rows it gave, or null if Spark does not count them
   */
  record Step(String name, List<String> details, Long rows) {}

  /** How rows leave a box. */
  record Exit(Kind kind, String detail) {
    enum Kind {
      SHUFFLE,
      BROADCAST,
      CACHE,
      SUBQUERY,
      RESULT
    }
  }

  Stream<Box> withInputs() {
    return Stream.concat(inputs.stream().flatMap(Box::withInputs), Stream.of(this));
  }

  Stream<StageFigures> allStages() {
    return Stream.concat(samplings.stream(), stages.stream());
  }
}
