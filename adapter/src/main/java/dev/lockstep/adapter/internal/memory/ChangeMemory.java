package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.MemoryBudget;
import dev.lockstep.engine.internal.key.KeyTable;

/** What a change to tables holds while it is made, beside the tables as they were. */
final class ChangeMemory implements AutoCloseable {
  private final MemoryBudget.Account account;
  private final Runnable checkCancelled;
  private long kept;

  /** What is kept, and room for the step in hand. */
  private long held;

  ChangeMemory(MemoryBudget budget, Runnable checkCancelled) {
    this.account = budget.openForTables(this);
    this.checkCancelled = checkCancelled;
  }

  /** Reserves for something that stays until the change ends, and ends the step in hand. */
  void reserve(long bytes) {
    resize(kept + bytes);
    kept += bytes;
  }

  /** Makes room for a step's work, until the next call of either kind. */
  void makeRoom(long bytes) {
    resize(kept + bytes);
  }

  /** Adds keys to an index, reserving for its growth, and returns their ids. */
  int[] addKeys(KeyTable index, Batch keys) {
    long before = index.bytesBesideStrings();
    makeRoom(index.growthBytes(keys.size()));
    int[] ids = new int[keys.size()];
    index.add(keys, ids);
    reserve(index.bytesBesideStrings() - before);
    return ids;
  }

  private void resize(long bytes) {
    checkCancelled.run();
    if (bytes > held) {
      account.take(bytes - held, "The change to the tables", checkCancelled);
    } else if (bytes < held) {
      account.adjust(bytes - held);
    }
    held = bytes;
  }

  @Override
  public void close() {
    account.close();
    kept = 0;
    held = 0;
  }
}
