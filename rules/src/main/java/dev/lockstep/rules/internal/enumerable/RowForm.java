package dev.lockstep.rules.internal.enumerable;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import dev.lockstep.rel.internal.type.RuntimeValues;
import dev.lockstep.rel.internal.type.Types;
import java.math.BigDecimal;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactoryImpl;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * How rows look in Calcite's generated code: arrays of values or, with one column, the values.
 *
 * @param exact whether a timestamp that would lose digits is an error
 */
public record RowForm(List<RelDataType> types, RuntimeValues values, ZoneId zone, boolean exact) {
  public RowForm(List<RelDataType> types, RuntimeValues values, ZoneId zone) {
    this(types, values, zone, true);
  }

  /** Returns the form of rows in a host's plan, which is known to keep only milliseconds. */
  public static RowForm ofHost(List<Type> types, ZoneId zone) {
    LockstepTypeFactory factory = new LockstepTypeFactory(3);
    List<RelDataType> sqlTypes = types.stream().map(type -> Types.toSql(type, factory)).toList();
    return new RowForm(sqlTypes, RuntimeValues.WALL_CLOCK, zone, false);
  }

  /** Returns the form of a host's node's rows. */
  public static RowForm ofHost(RelDataType rowType, ZoneId zone) {
    return new RowForm(RelOptUtil.getFieldTypeList(rowType), RuntimeValues.WALL_CLOCK, zone, false);
  }

  /** Returns rows in batches. Closing the reader closes the enumerator. */
  public BatchReader reader(Enumerator<?> rows, int batchSize) {
    BatchBuilder builder = new BatchBuilder(types.stream().map(Types::of).toList(), 16);
    BatchReader batches =
        new BatchReader() {
          private boolean more = true;

          @Override
          public @Nullable Batch next() {
            while (builder.size() < batchSize && more) {
              more = rows.moveNext();
              if (more) {
                add(rows.current(), builder);
              }
            }
            return builder.size() == 0 ? null : builder.build();
          }
        };
    return Readers.onClose(batches, rows::close);
  }

  /** Returns the rows of a reader, which is opened anew for each enumerator. */
  public Enumerable<@Nullable Object> enumerable(Supplier<BatchReader> opener) {
    return new AbstractEnumerable<@Nullable Object>() {
      @Override
      public Enumerator<@Nullable Object> enumerator() {
        return new Rows(opener.get());
      }
    };
  }

  /** Adds a row that generated code has returned. */
  public void add(@Nullable Object row, BatchBuilder output) {
    for (int column = 0; column < types.size(); column++) {
      Object value = types.size() == 1 ? row : ((Object[]) Objects.requireNonNull(row))[column];
      output.column(column).add(fromCalcite(value, column));
    }
    output.endRow();
  }

  public @Nullable Object fromCalcite(@Nullable Object value, int column) {
    if (!exact && value instanceof BigDecimal && SqlTypeUtil.isDecimal(types.get(column))) {
      // Calcite does not hold its decimals to their declared scale.
      return value;
    }
    Object plain = value instanceof Date date ? asNumber(date) : value;
    return values.fromCalcite(plain, types.get(column), zone);
  }

  /**
   * The tables of some adapters hold JDBC's own classes, which stand for times in the JVM's zone.
   */
  private static Object asNumber(Date date) {
    if (date instanceof java.sql.Date day) {
      return SqlFunctions.toInt(day);
    }
    return date instanceof Time time
        ? (Object) SqlFunctions.toInt(time)
        : (Object) SqlFunctions.toLong(date);
  }

  @Nullable Object toCalcite(@Nullable Object value, int column) {
    Type type = Types.of(types.get(column));
    if (exact
        && values == RuntimeValues.WALL_CLOCK
        && type.kind() == Type.Kind.TIMESTAMP
        && value instanceof Long ticks
        && ticks % (1_000_000 / Timestamps.nanosPerTick(type.precision())) != 0) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "This part of the query runs in Calcite, which would cut "
              + Values.format(ticks, type, zone)
              + " to milliseconds; cast it to TIMESTAMP(3) first if that is enough");
    }
    Object plain = values.toCalcite(value, types.get(column), zone);
    return plain != null && types.get(column) instanceof RelDataTypeFactoryImpl.JavaType java
        ? asDeclared(plain, java.getJavaClass())
        : plain;
  }

  /** A column that stems from a field of one of JDBC's classes must still hold that class. */
  private static Object asDeclared(Object value, Class<?> declared) {
    if (declared == Timestamp.class) {
      return SqlFunctions.internalToTimestamp((long) (Long) value);
    }
    if (declared == java.sql.Date.class) {
      return SqlFunctions.internalToDate((int) (Integer) value);
    }
    return declared == Time.class ? SqlFunctions.internalToTime((int) (Integer) value) : value;
  }

  /** Walks through batches row by row. */
  private final class Rows implements Enumerator<@Nullable Object> {
    private final BatchReader reader;
    private Batch batch = new Batch(0);
    private int row = -1;
    private @Nullable Object current;

    Rows(BatchReader reader) {
      this.reader = reader;
    }

    @Override
    public boolean moveNext() {
      while (row + 1 == batch.size()) {
        Batch next = reader.next();
        if (next == null) {
          return false;
        }
        batch = next;
        row = -1;
      }
      row++;
      @Nullable Object[] fields = new Object[types.size()];
      Arrays.setAll(fields, column -> toCalcite(batch.column(column).get(row), column));
      current = fields.length == 1 ? fields[0] : fields;
      return true;
    }

    @Override
    public @Nullable Object current() {
      return current;
    }

    @Override
    public void reset() {
      throw new UnsupportedOperationException("batches are read once");
    }

    @Override
    public void close() {
      reader.close();
    }
  }
}
