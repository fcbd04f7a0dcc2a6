package weblog.report.rules.internal;

/**
 * A number that decides whether something is a finding, and that the notebook can change.
 *
 * @param name the finding's kind and what is measured, such as {@code scanner.paths}
 */
public record Threshold(String name, double usual) {}
