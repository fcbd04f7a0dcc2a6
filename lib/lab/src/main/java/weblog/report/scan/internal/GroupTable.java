package weblog.report.scan.internal;

import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;

/**
 * The groups of one grouping in one task. A group is known by the 64-bit hash of its key.
 *
 * <p>Groups travel in blocks of bytes, as records of: the grouping's number, the hash, the key, the
 * totals, how many different values are counted already, and the hashes of those that are not.
 */
final class GroupTable {
  /** One group. Its values are null until it has one. */
  static final class Entry {
    final long hash;
    final byte[] key;
    final Totals totals;
    long counted;
    private HashIndex values;

    Entry(long hash, byte[] key, Totals totals) {
      this.hash = hash;
      this.key = key;
      this.totals = totals;
    }

    /** Tells whether the value is new. */
    boolean addValue(long valueHash) {
      if (values == null) {
        values = new HashIndex();
      }
      int before = values.size();
      return values.add(valueHash) == before;
    }

    long differentValues() {
      return counted + (values == null ? 0 : values.size());
    }
  }

  private static final Comparator<Entry> BY_KEY = (a, b) -> Arrays.compareUnsigned(a.key, b.key);
  private static final Comparator<Entry> MOST_REQUESTS =
      (a, b) -> Long.compare(b.totals.requests(), a.totals.requests());
  private static final Comparator<Entry> SLOWEST =
      (a, b) -> Long.compare(meanInTenths(b), meanInTenths(a));

  private final int number;
  private final BoundGrouping grouping;
  private final HashIndex index = new HashIndex();
  private final List<Entry> entries = new ArrayList<>();

  private GroupTable(int number, BoundGrouping grouping) {
    this.number = number;
    this.grouping = grouping;
  }

  static GroupTable[] forEach(BoundGrouping[] groupings) {
    GroupTable[] tables = new GroupTable[groupings.length];
    Arrays.setAll(tables, number -> new GroupTable(number, groupings[number]));
    return tables;
  }

  /** Returns the group, or null if it is new, and then {@link #append} must be called next. */
  Entry findOrReserve(long hash) {
    int position = index.add(hash);
    return position < entries.size() ? entries.get(position) : null;
  }

  Entry append(Entry entry) {
    entries.add(entry);
    return entry;
  }

  int size() {
    return entries.size();
  }

  /** Returns all groups in the order of their keys, or under a limit the best, best first. */
  List<Entry> result() {
    if (grouping.limit == Grouping.ALL) {
      return entries.stream().sorted(BY_KEY).toList();
    }
    Comparator<Entry> order =
        (grouping.slowestFirst ? SLOWEST : MOST_REQUESTS).thenComparing(BY_KEY);
    PriorityQueue<Entry> worstFirst = new PriorityQueue<>(order.reversed());
    for (Entry entry : entries) {
      if (worstFirst.size() < grouping.limit) {
        worstFirst.add(entry);
      } else if (order.compare(entry, worstFirst.element()) < 0) {
        worstFirst.remove();
        worstFirst.add(entry);
      }
    }
    return worstFirst.stream().sorted(order).toList();
  }

  /**
   * Deals the groups out to partitions. Totals go where their group's hash says, and each value
   * where its own hash says, so that a group with millions of values is spread over all.
   */
  void deal(Output[] partitions) {
    for (Entry entry : entries) {
      int home = partitionOf(entry.hash, partitions.length);
      if (entry.values == null) {
        writeHead(partitions[home], entry, entry.totals, 0, 0);
      } else {
        dealWithValues(entry, home, partitions);
      }
    }
  }

  /** Writes the groups that the driver needs, with their values counted. */
  void writeResult(Output out) {
    for (Entry entry : grouping.limit == Grouping.ALL ? entries : result()) {
      writeHead(out, entry, entry.totals, entry.differentValues(), 0);
    }
  }

  /** Adds the groups of a block to their tables. */
  static void merge(byte[] block, GroupTable[] tables) {
    Input in = new Input(block);
    while (in.position() < block.length) {
      GroupTable table = tables[in.readVarInt(true)];
      long hash = in.readLong();
      byte[] key = in.readBytes(in.readVarInt(true));
      Totals totals = Totals.read(in);
      Entry entry = table.findOrReserve(hash);
      if (entry == null) {
        entry = table.append(new Entry(hash, key, totals));
      } else {
        entry.totals.add(totals);
      }
      entry.counted += in.readVarLong(true);
      for (int values = in.readVarInt(true); values > 0; values--) {
        entry.addValue(in.readLong());
      }
    }
  }

  private void dealWithValues(Entry entry, int home, Output[] partitions) {
    int[] shares = new int[partitions.length];
    for (int i = 0; i < entry.values.size(); i++) {
      shares[partitionOf(entry.values.get(i), partitions.length)]++;
    }
    for (int partition = 0; partition < partitions.length; partition++) {
      if (partition == home) {
        writeHead(partitions[partition], entry, entry.totals, 0, shares[partition]);
      } else if (shares[partition] > 0) {
        writeHead(partitions[partition], entry, new Totals(), 0, shares[partition]);
      }
    }
    for (int i = 0; i < entry.values.size(); i++) {
      long value = entry.values.get(i);
      partitions[partitionOf(value, partitions.length)].writeLong(value);
    }
  }

  private void writeHead(Output out, Entry entry, Totals totals, long counted, int values) {
    out.writeVarInt(number, true);
    out.writeLong(entry.hash);
    out.writeVarInt(entry.key.length, true);
    out.writeBytes(entry.key);
    totals.write(out);
    out.writeVarLong(counted, true);
    out.writeVarInt(values, true);
  }

  /** Uses the high bits of a hash, as {@link HashIndex} uses the low ones. */
  private static int partitionOf(long hash, int partitions) {
    return (int) (hash >>> 33) % partitions;
  }

  private static long meanInTenths(Entry entry) {
    return Math.round(10 * Objects.requireNonNullElse(entry.totals.meanMs(), -1.0));
  }
}
