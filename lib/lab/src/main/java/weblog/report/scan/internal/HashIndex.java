package weblog.report.scan.internal;

import java.io.Serializable;
import java.util.Arrays;

/** A set of 64-bit hashes, which numbers them 0, 1, 2 ... as they are added, and boxes none. */
final class HashIndex implements Serializable {
  private static final long serialVersionUID = 1;

  private long[] hashes = new long[2];

  /** The number of a hash plus one, so that 0 is a free slot. At least half of them are free. */
  private int[] slots = new int[4];

  private int size;

  int size() {
    return size;
  }

  long get(int number) {
    return hashes[number];
  }

  boolean contains(long hash) {
    return slots[slotOf(hash)] != 0;
  }

  /** Returns the number of a hash, which for a new one is the size before the call. */
  int add(long hash) {
    int slot = slotOf(hash);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    if (size == hashes.length) {
      grow();
      slot = slotOf(hash);
    }
    hashes[size++] = hash;
    slots[slot] = size;
    return size - 1;
  }

  private int slotOf(long hash) {
    int mask = slots.length - 1;
    int slot = (int) hash & mask;
    while (slots[slot] != 0 && hashes[slots[slot] - 1] != hash) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    hashes = Arrays.copyOf(hashes, 2 * size);
    slots = new int[4 * size];
    for (int number = 0; number < size; number++) {
      slots[slotOf(hashes[number])] = number + 1;
    }
  }
}
