package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;

/**
 * Frees the strings of rows that have been replaced or dropped, by giving a column a new
 * dictionary. It changes no value, so it follows a statement rather than being part of it, and can
 * be left out.
 */
public final class DictionaryRenewal {
  private static final long LEAST_GAIN = 1 << 16;

  /** Looking costs a pass over the rows, which is repaid by this share of their size. */
  private static final int ROW_BYTES_PER_WASTED_BYTE = 16;

  /** A new code for each old one, and the new dictionary's arrays. */
  private static final int WORK_BYTES_PER_STRING = 32;

  private final FamilyMemory family;
  private final List<BaseTable> tables;
  private final long rows;

  private DictionaryRenewal(MemoryTable table) {
    SuperTable parent = table instanceof BaseTable base ? base.parent() : (SuperTable) table;
    this.family = table.layout().memory();
    this.tables = parent == null ? List.of((BaseTable) table) : parent.children();
    this.rows = tables.stream().mapToLong(each -> each.chunks().size()).sum();
  }

  /**
   * Renews the dictionaries of a table, or of its whole family, if that is due and there is room.
   *
   * @param publisher runs a step that no query may see half done
   */
  public static void runIfDue(
      MemoryTable table, MemoryBudget budget, Consumer<Runnable> publisher) {
    FamilyMemory family = table.layout().memory();
    long waste = family.possibleWaste();
    if (waste < Math.max(LEAST_GAIN, family.dictionaryBytes() / 8)
        || waste < family.rowBytes() / ROW_BYTES_PER_WASTED_BYTE) {
      return;
    }

    try (ChangeMemory memory = new ChangeMemory(budget, () -> {})) {
      DictionaryRenewal renewal = new DictionaryRenewal(table);
      family.dictionaries().forEach((column, old) -> renewal.renew(column, old, memory, publisher));
      family.noteNoWaste();
    } catch (LockstepException | OutOfMemoryError e) {
      // The statement has taken effect and must not seem to have failed. The next one tries again.
    } finally {
      family.recharge();
    }
  }

  private void renew(
      int column, Dictionary old, ChangeMemory memory, Consumer<Runnable> publisher) {

    BitSet used = new BitSet(old.size());
    for (BaseTable table : tables) {
      for (Batch chunk : table.chunks().batches()) {
        TextVector text = (TextVector) chunk.column(column);
        for (int row = 0; row < text.size(); row++) {
          used.set(text.isNull(row) ? 0 : text.codes()[row]);
        }
      }
    }
    used.set(0);
    if (used.cardinality() == old.size()) {
      return;
    }
    memory.makeRoom(Integer.BYTES * rows + (long) WORK_BYTES_PER_STRING * used.cardinality());
    Dictionary renewed = Footprint.newTableDictionary();
    int[] codes = new int[old.size()];
    used.stream().forEach(code -> codes[code] = renewed.add(old.get(code)));
    List<TableChunks> next = new ArrayList<>();
    for (BaseTable table : tables) {
      List<Batch> chunks = new ArrayList<>();
      table.chunks().batches().forEach(chunk -> chunks.add(recode(chunk, column, codes, renewed)));
      next.add(new TableChunks(chunks, table.chunks().ascendingColumn()));
    }
    publisher.accept(
        () -> {
          family.dictionaries().replace(column, renewed);
          for (int i = 0; i < tables.size(); i++) {
            tables.get(i).show(next.get(i));
          }
        });
  }

  private static Batch recode(Batch chunk, int column, int[] newCodes, Dictionary dictionary) {
    TextVector text = (TextVector) chunk.column(column);
    int[] codes = new int[chunk.size()];
    Arrays.setAll(codes, row -> newCodes[text.codes()[row]]);
    Vector[] columns = new Vector[chunk.width()];
    Arrays.setAll(columns, chunk::column);
    columns[column] = new TextVector(codes, dictionary, text.nulls(), codes.length);
    return new Batch(chunk.size(), columns);
  }
}
