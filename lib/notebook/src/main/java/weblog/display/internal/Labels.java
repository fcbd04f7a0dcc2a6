package weblog.display.internal;

/** A chart's title and those of its axes. */
public record Labels(String title, String x, String y) {}
