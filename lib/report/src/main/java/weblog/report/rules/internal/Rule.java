package weblog.report.rules.internal;

import java.util.List;
import weblog.report.Finding;

/** Looks for one kind of finding. In doubt, it says nothing. */
public interface Rule {
  /** Returns what it looks for, as words for a list: "pages that broke". */
  String topic();

  default List<Threshold> thresholds() {
    return List.of();
  }

  /** Returns the columns of the reader without which it cannot look. */
  default List<String> needs() {
    return List.of();
  }

  /** Returns its findings, the worst first. */
  List<Finding> find(Inquiry inquiry);
}
