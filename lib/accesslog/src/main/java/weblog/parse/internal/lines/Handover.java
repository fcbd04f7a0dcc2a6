package weblog.parse.internal.lines;

import java.util.EnumMap;
import java.util.Map;
import weblog.parse.internal.lines.ContainerPart.Stream;

/**
 * The lines just after a split in a container's log that still belong to the range before it.
 *
 * <pre>
 * stdout P a
 * ---------- the split
 * stderr F b    handed over
 * stdout F c    handed over
 * stdout F d    the later range's own
 * </pre>
 *
 * <p>The later range cannot tell that c continues a. So each stream's lines up to the first that
 * ends a message are handed over. Both ranges work this out from the same lines, and so agree.
 */
final class Handover {
  /**
   * For each stream that is still handed over, the offset before which its next line must start.
   */
  private final Map<Stream, Long> deadlines = new EnumMap<>(Stream.class);

  /** Takes the offset of the first line after the split. */
  void begin(long position) {
    for (Stream stream : Stream.values()) {
      deadlines.put(stream, position + ContainerPart.MAX_GAP_BYTES);
    }
  }

  void end() {
    deadlines.clear();
  }

  boolean isOver() {
    return deadlines.isEmpty();
  }

  /** Tells whether the line at {@code [start, next)} is handed over. Ask once for each line. */
  boolean includes(ContainerPart part, long start, long next) {
    if (!part.isFromContainer()) {
      end();
      return false;
    }
    deadlines.values().removeIf(deadline -> deadline <= start);
    Stream stream = part.stream();
    boolean included = deadlines.remove(stream) != null;
    if (included && part.continues()) {
      deadlines.put(stream, next + ContainerPart.MAX_GAP_BYTES);
    }
    return included;
  }
}
