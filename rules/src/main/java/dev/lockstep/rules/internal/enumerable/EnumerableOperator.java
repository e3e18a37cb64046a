package dev.lockstep.rules.internal.enumerable;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.rel.internal.type.RuntimeValues;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext.Variable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.rel.type.TimeFrames;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;

/**
 * Feeds batches to a program of Calcite's row by row, and collects its rows into batches.
 *
 * @param buffers whether the program may keep its input rows, which then count as memory
 */
public record EnumerableOperator(
    EnumerableProgram program,
    @Nullable SchemaPlus rootSchema,
    List<Input> inputs,
    boolean buffers,
    List<RexDynamicParam> parameters,
    RowForm output)
    implements Operator {
  /** How much larger rows are as boxed values than as columns. */
  private static final int BOXING_FACTOR = 6;

  /** An input, and the form in which the program expects its rows. */
  public record Input(Operator operator, RowForm form) {}

  @Override
  public List<Type> types() {
    return output.types().stream().map(Types::of).toList();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return new Reader(execution);
  }

  /** One run of the program, which starts when the first batch is wanted. */
  private final class Reader implements BatchReader {
    private final Execution execution;
    private final MemoryPool.Reservation memory;
    private final BatchBuilder batch = new BatchBuilder(types(), 16);

    /** Calcite's operators do not always close their inputs after a failure. */
    private final List<BatchReader> opened = new ArrayList<>();

    private @Nullable Enumerator<?> rows;
    private boolean ended;
    private long inputBytes;

    Reader(Execution execution) {
      this.execution = execution;
      this.memory = execution.memory().reserve("A step that runs in Calcite");
    }

    @Override
    public @Nullable Batch next() {
      execution.checkCancelled();
      return program.<@Nullable Batch>guarded(this::fill);
    }

    private @Nullable Batch fill() {
      while (!ended && batch.size() < execution.batchSize()) {
        if (rows == null) {
          rows = program.run(rootSchema, variables());
        }
        if (rows.moveNext()) {
          output.add(rows.current(), batch);
        } else {
          close();
        }
      }
      return batch.size() == 0 ? null : batch.build();
    }

    private Map<String, @Nullable Object> variables() {
      ZoneId zone = output.zone();
      long now = execution.now().toEpochMilli();
      long local = now + 1000L * zone.getRules().getOffset(execution.now()).getTotalSeconds();
      Map<String, @Nullable Object> variables = new HashMap<>();
      variables.put(Variable.UTC_TIMESTAMP.camelName, now);
      variables.put(Variable.CURRENT_TIMESTAMP.camelName, local);
      variables.put(Variable.LOCAL_TIMESTAMP.camelName, local);
      variables.put(Variable.TIME_ZONE.camelName, TimeZone.getTimeZone(zone));
      variables.put(Variable.LOCALE.camelName, Locale.ROOT);
      variables.put(Variable.TIME_FRAME_SET.camelName, TimeFrames.CORE);
      variables.put(Variable.CANCEL_FLAG.camelName, new AtomicBoolean());
      for (RexDynamicParam parameter : parameters) {
        RuntimeValues values = output.values();
        variables.put(
            parameter.getName(),
            new RowForm(List.of(parameter.getType()), values, zone)
                .toCalcite(execution.parameter(parameter.getIndex()), 0));
      }
      for (int i = 0; i < inputs.size(); i++) {
        Input input = inputs.get(i);
        variables.put(InputRows.variable(i), input.form().enumerable(() -> read(input.operator())));
      }
      return variables;
    }

    private BatchReader read(Operator input) {
      BatchReader reader = input.open(execution, TimeRange.ALL);
      opened.add(reader);
      return Readers.map(
          reader,
          rowsRead -> {
            inputBytes += buffers ? BOXING_FACTOR * rowsRead.bytes() : 0;
            memory.resize(inputBytes);
            return rowsRead;
          });
    }

    @Override
    public void close() {
      ended = true;
      Enumerator<?> running = rows;
      rows = null;
      try (running;
          memory) {
        opened.forEach(BatchReader::close);
      }
    }
  }
}
