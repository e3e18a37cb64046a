package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.SinkWriter;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.Sorter;
import dev.lockstep.session.internal.catalog.SinkTable;
import dev.lockstep.session.internal.command.CommandRun;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One statement's rows on their way into a sink: checked, and sorted if it wants that. */
final class SinkLoad implements Consumer<Batch>, AutoCloseable {
  private final SinkTable table;
  private final CommandRun run;
  private final @Nullable Sorter sorter;
  private @Nullable SinkWriter writer;

  SinkLoad(SinkTable table, CommandRun run) {
    this.table = table;
    this.run = run;
    int column = table.sink().sortColumn();
    List<Type> types = table.layout().columns().stream().map(Column::type).toList();
    this.sorter =
        column < 0
            ? null
            : new Sorter(run.execution(List.of()), RowOrder.ascending(types, List.of(column)));
  }

  @Override
  public void accept(Batch rows) {
    Batch checked = table.layout().checked(table.name(), rows);
    if (sorter != null) {
      sorter.add(checked);
    } else {
      write(checked);
    }
  }

  void commit() {
    if (sorter != null) {
      try (BatchReader sorted = sorter.sorted()) {
        Readers.iterator(sorted).forEachRemaining(this::write);
      }
    }
    call(SinkWriter::commit);
  }

  private void write(Batch rows) {
    if (rows.size() > 0) {
      call(open -> open.write(rows));
    }
  }

  private void call(Consumer<SinkWriter> step) {
    run.cancellation().check();
    try {
      if (writer == null) {
        writer = table.sink().begin(run.cancellation()::check);
      }
      step.accept(writer);
    } catch (LockstepException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new LockstepException(Code.STORAGE, "Cannot write " + table.name() + ": " + e, e);
    }
  }

  @Override
  public void close() {
    try (sorter) {
      if (writer != null) {
        writer.close();
      }
    }
  }
}
