package dev.lockstep.engine.internal.pattern;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the matches of a pattern in each partition of an input that is sorted by the partition
 * columns and then in the pattern's order. Rows are kept only while a try may need them.
 *
 * @param conditions for each variable, at most one that is fixed and one that is not
 * @param classifier a text column of the input that is read as each row's variable, or -1
 */
public record RowPatternOperator(
    Operator input,
    List<Integer> partition,
    PatternSearch search,
    List<PatternCondition> conditions,
    List<PatternReference> outputs,
    List<Aggregation> aggregations,
    int classifier)
    implements Operator {

  @Override
  public List<Type> types() {
    return typesOf(outputs);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return new PatternReader(this, execution);
  }

  List<Type> typesOf(List<PatternReference> references) {
    List<Type> columns = input.types();
    return references.stream()
        .map(
            reference ->
                switch (reference.kind()) {
                  case ROW, FIRST, LAST -> columns.get(reference.source());
                  case AGGREGATE -> aggregations.get(reference.source()).type();
                  case MATCH_NUMBER -> Type.BIGINT;
                })
        .toList();
  }

  ReferenceCursor[] cursors(List<PatternReference> references, PatternBlock block) {
    List<Type> columns = input.types();
    return references.stream()
        .map(reference -> new ReferenceCursor(reference, block, aggregations, columns))
        .toArray(ReferenceCursor[]::new);
  }

  /** Returns how far each reference looks from a row of the match, forwards or backwards. */
  IntStream shifts() {
    return Stream.concat(
            outputs.stream(), conditions.stream().flatMap(each -> each.references().stream()))
        .mapToInt(PatternReference::shift);
  }
}
