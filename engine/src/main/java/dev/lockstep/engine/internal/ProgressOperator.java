package dev.lockstep.engine.internal;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts a table's rows towards the query's {@link Progress}. */
public record ProgressOperator(Operator input) implements Operator {
  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return Readers.map(
        input.open(execution, range),
        batch -> {
          execution.progress().addRows(batch.size());
          return batch;
        });
  }

  @Override
  public @Nullable Timeline timeline() {
    return input.timeline();
  }

  @Override
  public Operator hinted(Supplier<List<ColumnHint>> hints) {
    return new ProgressOperator(input.hinted(hints));
  }

  @Override
  public Summary.@Nullable Split summarized(List<Summary> summaries) {
    Summary.Split split = input.summarized(summaries);
    return split == null
        ? null
        : new Summary.Split(split.stated(), new ProgressOperator(split.rest()));
  }
}
