package dev.lockstep.session.internal.catalog;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.statement.TableFunctions;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.Timestamps;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The numbers or times from a first one towards an end, each made of the one before it.
 *
 * @param step gives the next value, and throws ArithmeticException if there can be none
 */
record SequenceSource(
    Column column,
    long first,
    long end,
    boolean includesEnd,
    boolean ascends,
    LongUnaryOperator step)
    implements Source {

  /** Returns the sequence that the arguments of {@link TableFunctions#SEQUENCE} describe. */
  static SequenceSource of(List<String> arguments, Language language) {
    String name = arguments.get(0);
    boolean includesEnd = Boolean.parseBoolean(arguments.get(3));
    long amount = Long.parseLong(arguments.get(4));
    if (amount == 0) {
      throw new LockstepException(Code.INVALID_VALUE, "The step of " + name + " cannot be 0");
    }
    if (arguments.size() == 5) {
      return new SequenceSource(
          new Column(name, Type.BIGINT),
          Long.parseLong(arguments.get(1)),
          Long.parseLong(arguments.get(2)),
          includesEnd,
          amount > 0,
          value -> Math.addExact(value, amount));
    }
    Span span = new Span(amount, Span.Unit.valueOf(arguments.get(5)));
    boolean isFiner =
        span.unit() == Span.Unit.NANOS
            && amount % Timestamps.nanosPerTick(language.timeDigits()) != 0;
    int digits = isFiner ? 9 : language.timeDigits();
    return new SequenceSource(
        new Column(name, Type.timestamp(digits)),
        Timestamps.parse(arguments.get(1), digits, language.zone()),
        Timestamps.parse(arguments.get(2), digits, language.zone()),
        includesEnd,
        amount > 0,
        time -> span.addTo(time, digits, language.zone()));
  }

  @Override
  public List<Column> columns() {
    return List.of(column);
  }

  @Override
  public int timeColumn() {
    return column.type().kind() == Type.Kind.TIMESTAMP ? 0 : -1;
  }

  @Override
  public boolean isOrdered() {
    return ascends && timeColumn() == 0;
  }

  @Override
  public BatchReader read(ScanRequest request) {
    return new BatchReader() {
      private long next = first;
      private boolean finished = isPast(first);

      @Override
      public @Nullable Batch next() {
        long[] values = new long[finished ? 0 : request.batchSize()];
        int size = 0;
        while (!finished && size < values.length) {
          values[size++] = next;
          advance();
        }
        return size == 0
            ? null
            : new Batch(size, new LongVector(values, null, size)).select(request.columns());
      }

      private void advance() {
        try {
          long previous = next;
          next = step.applyAsLong(previous);
          finished = isPast(next) || next == previous;
        } catch (ArithmeticException e) {
          finished = true;
        }
      }
    };
  }

  private boolean isPast(long value) {
    return value == end ? !includesEnd : (value > end) == ascends;
  }
}
