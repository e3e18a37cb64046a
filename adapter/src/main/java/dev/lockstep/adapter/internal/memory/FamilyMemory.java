package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Column;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryBudget;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * What a table, or a supertable and its children, hold together: a dictionary for each text column,
 * so that joins and groups can work on codes, and an account in the budget. Only a writer uses it.
 */
final class FamilyMemory {
  /** While a dictionary's arrays double, the old and the new are alive together. */
  private static final int GROWTH_BYTES_PER_STRING = 16;

  private final Map<Integer, Dictionary> dictionaries = new TreeMap<>();
  private final AtomicBoolean isChanging = new AtomicBoolean();
  private MemoryBudget.@Nullable Account account;
  private int tables;
  private long rowBytes;
  private long charged;

  /** What the dictionaries took when every string was last known to be in use. */
  private long usefulBytes;

  private boolean hasLostRows;
  private long droppedBytes;

  FamilyMemory(List<Column> stored) {
    for (int column = 0; column < stored.size(); column++) {
      if (stored.get(column).type().storage() == Type.Storage.TEXT) {
        dictionaries.put(column, Footprint.newTableDictionary());
      }
    }
  }

  /** Returns the dictionaries by column. */
  Map<Integer, Dictionary> dictionaries() {
    return dictionaries;
  }

  long dictionaryBytes() {
    long total = 0;
    for (Dictionary dictionary : dictionaries.values()) {
      total += dictionary.bytes();
    }
    return total;
  }

  /** Returns what adding so many strings to each dictionary may take, beside the strings. */
  long dictionaryGrowth(int strings) {
    long most = 0;
    for (Dictionary dictionary : dictionaries.values()) {
      long size = dictionary.size() + (long) strings;
      if (Long.highestOneBit(size) >= dictionary.size()) {
        most += GROWTH_BYTES_PER_STRING * size;
      }
    }
    return most;
  }

  /** Returns the dictionaries' sizes, for {@link #abandonChange}. */
  int[] beginChange() {
    int[] sizes = dictionaries.values().stream().mapToInt(Dictionary::size).toArray();
    // One catalog runs one writer at a time, but a host can put a schema in two catalogs.
    if (!isChanging.compareAndSet(false, true)) {
      throw new LockstepException(
          Code.LIMIT, "Another connection is changing the table; try again when it has finished");
    }
    return sizes;
  }

  void endChange() {
    isChanging.set(false);
  }

  /** Forgets the strings that were added since the dictionaries had the given sizes. */
  void abandonChange(int[] sizes) {
    try {
      int index = 0;
      for (Dictionary dictionary : dictionaries.values()) {
        dictionary.truncate(sizes[index++]);
      }
      recharge();
    } finally {
      endChange();
    }
  }

  /** Notes that the tables or their rows have become more, or with negative numbers fewer. */
  void charge(MemoryBudget budget, int moreTables, long moreBytes) {
    if (account == null) {
      account = budget.openForTables(this);
    }
    if (moreTables < 0 && rowBytes > 0) {
      droppedBytes += (long) ((double) dictionaryBytes() * -moreBytes / (double) rowBytes);
    }
    tables += moreTables;
    rowBytes += moreBytes;
    recharge();
  }

  void recharge() {
    long bytes = tables == 0 ? 0 : rowBytes + dictionaryBytes();
    if (account != null) {
      account.adjust(bytes - charged);
      charged = bytes;
    }
  }

  long rowBytes() {
    return rowBytes;
  }

  /** Notes that some rows have been replaced by others. */
  void noteLostRows() {
    hasLostRows = true;
  }

  void noteNoWaste() {
    usefulBytes = dictionaryBytes();
    hasLostRows = false;
    droppedBytes = 0;
  }

  /** Returns a guess at how many bytes of strings no row uses. */
  long possibleWaste() {
    return tables == 0 ? 0 : droppedBytes + (hasLostRows ? dictionaryBytes() - usefulBytes : 0);
  }
}
