package weblog.report.scan.internal;

import com.esotericsoftware.kryo.io.Output;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Queue;
import org.apache.spark.sql.catalyst.InternalRow;
import scala.Tuple2;
import weblog.report.scan.internal.BoundGrouping.RowHashes;
import weblog.report.scan.internal.GroupTable.Entry;

/**
 * The task before the shuffle. It adds rows to their groups until its share of memory is full, then
 * gives out a block of groups for each partition, and starts afresh.
 */
final class PartialGroups implements Iterator<Tuple2<Integer, byte[]>> {
  private static final int BYTES_PER_GROUP = 160;
  private static final int BYTES_PER_VALUE = 24;

  private final Iterator<InternalRow> rows;
  private final BoundGrouping[] groupings;
  private final RowHashes hashes;
  private final long memoryBytes;
  private final Output[] partitions;
  private final Output scratch = new Output(256, -1);
  private final Queue<Tuple2<Integer, byte[]>> blocks = new ArrayDeque<>();

  PartialGroups(
      Iterator<InternalRow> rows,
      int columns,
      BoundGrouping[] groupings,
      int partitionCount,
      long memoryBytes) {
    this.rows = rows;
    this.groupings = groupings;
    this.memoryBytes = memoryBytes;
    hashes = new RowHashes(columns);
    partitions = new Output[partitionCount];
    Arrays.setAll(partitions, partition -> new Output(1024, -1));
  }

  @Override
  public boolean hasNext() {
    if (blocks.isEmpty()) {
      fill();
    }
    return !blocks.isEmpty();
  }

  @Override
  public Tuple2<Integer, byte[]> next() {
    if (blocks.isEmpty()) {
      fill();
    }
    return blocks.remove();
  }

  private void fill() {
    GroupTable[] tables = GroupTable.forEach(groupings);
    long used = 0;
    while (used < memoryBytes && rows.hasNext()) {
      used += add(rows.next(), tables);
    }
    for (GroupTable table : tables) {
      table.deal(partitions);
    }
    for (int partition = 0; partition < partitions.length; partition++) {
      if (partitions[partition].position() > 0) {
        blocks.add(new Tuple2<>(partition, partitions[partition].toBytes()));
        partitions[partition].clear();
      }
    }
  }

  /** Returns about how many more bytes the tables take with this row. */
  private long add(InternalRow row, GroupTable[] tables) {
    hashes.moveTo(row);
    long grown = 0;
    for (int i = 0; i < groupings.length; i++) {
      BoundGrouping grouping = groupings[i];
      if (!grouping.accepts(row, hashes)) {
        continue;
      }
      long hash = grouping.groupHash(hashes);
      Entry entry = tables[i].findOrReserve(hash);
      if (entry == null) {
        entry = tables[i].append(new Entry(hash, grouping.writeKey(row, scratch), new Totals()));
        grown += BYTES_PER_GROUP + entry.key.length;
      }
      entry.totals.add(row);
      if (grouping.hasValueToCount(row) && entry.addValue(grouping.valueHash(hashes))) {
        grown += BYTES_PER_VALUE;
      }
    }
    return grown;
  }
}
