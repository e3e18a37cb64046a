package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.ColumnRules.Nulls;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks new rows against their columns' rules, and moves their strings to the dictionaries. */
final class RowEncoder {
  /** A table of codes is not worth making for a dictionary this much longer than a batch. */
  private static final int MAX_CODES_PER_ROW = 256;

  private final String table;
  private final TableLayout layout;
  private final @Nullable Dictionary[] lastDictionaries;

  /** For each column, the table's code for each code of its last dictionary; 0 if not yet known. */
  private final int[][] translations;

  RowEncoder(String table, TableLayout layout) {
    this.table = table;
    this.layout = layout;
    this.lastDictionaries = new Dictionary[layout.storedWidth()];
    this.translations = new int[layout.storedWidth()][0];
  }

  /** Returns the stored columns, with which the batch begins, as the table keeps them. */
  Batch encode(Batch rows) {
    Vector[] vectors = new Vector[layout.storedWidth()];
    for (int column = 0; column < vectors.length; column++) {
      Vector checked = check(table, layout.fields().get(column), rows.column(column));
      vectors[column] = checked instanceof TextVector text ? recode(column, text) : checked;
    }
    return new Batch(rows.size(), vectors);
  }

  /** Returns the values that a column stores for the given ones, or throws if it refuses any. */
  static Vector check(String table, DeclaredColumn field, Vector vector) {
    ColumnRules rules = field.rules();
    if (rules.unsignedBits() > 0) {
      checkUnsigned(table, field, (LongVector) vector);
    }
    if (rules.nulls() == Nulls.ALLOWED || vector.nulls() == null) {
      return vector;
    }
    if (rules.nulls() == Nulls.ZERO) {
      long[] given = ((LongVector) vector).values();
      long[] values = new long[vector.size()];
      Arrays.setAll(values, row -> vector.isNull(row) ? 0 : given[row]);
      return new LongVector(values, null, values.length);
    }
    for (int row = 0; row < vector.size(); row++) {
      if (vector.isNull(row)) {
        throw new LockstepException(
            Code.CONSTRAINT, "The column " + field.name() + " of " + table + " cannot be NULL");
      }
    }
    return vector;
  }

  private static void checkUnsigned(String table, DeclaredColumn field, LongVector vector) {
    long most = -1L >>> Math.max(1, Long.SIZE - field.rules().unsignedBits());
    for (int row = 0; row < vector.size(); row++) {
      long value = vector.values()[row];
      if (!vector.isNull(row) && (value < 0 || value > most)) {
        throw new LockstepException(
            Code.INVALID_VALUE,
            "The column "
                + field.name()
                + " of "
                + table
                + " holds 0 to "
                + most
                + ", not "
                + value);
      }
    }
  }

  private TextVector recode(int column, TextVector vector) {
    Dictionary from = vector.dictionary();
    Dictionary to = Objects.requireNonNull(layout.memory().dictionaries().get(column));
    if (from == to) {
      return vector;
    }
    if (from != lastDictionaries[column]) {
      lastDictionaries[column] = from;
      translations[column] = new int[0];
    }
    int needed = from.size();
    if (translations[column].length < needed && needed / MAX_CODES_PER_ROW <= vector.size()) {
      translations[column] = Arrays.copyOf(translations[column], needed + needed / 2);
    }
    int[] translation = translations[column];
    int[] given = vector.codes();
    int[] codes = new int[vector.size()];
    for (int row = 0; row < codes.length; row++) {
      int code = given[row];
      if (vector.isNull(row)) {
        codes[row] = 0;
      } else if (code >= translation.length) {
        codes[row] = to.add(from.get(code));
      } else if (code > 0) {
        if (translation[code] == 0) {
          translation[code] = to.add(from.get(code));
        }
        codes[row] = translation[code];
      }
    }
    return new TextVector(codes, to, vector.nulls(), codes.length);
  }
}
