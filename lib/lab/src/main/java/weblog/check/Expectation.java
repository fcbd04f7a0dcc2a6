package weblog.check;

/** Only holds a record that release 0.1 made public, and that therefore stays. */
interface Expectation {
  record Difference(String kind, String detail) {}
}
