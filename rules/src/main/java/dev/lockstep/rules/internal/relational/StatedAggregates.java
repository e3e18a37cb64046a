package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Summary;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.AggregateOperator;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.GroupBySpec;
import dev.lockstep.engine.internal.aggregate.StandardAggregates;
import dev.lockstep.engine.internal.relational.UnionOperator;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/** Takes counts, minimums and maximums of whole tables from the statistics of their files. */
final class StatedAggregates {
  private StatedAggregates() {}

  /** Returns null unless every call is such a summary, and the input may state some. */
  static @Nullable Operator of(List<AggregateCall> calls, GroupBySpec grouping, Operator input) {
    List<Summary> summaries =
        calls.stream().map(StatedAggregates::summary).filter(Objects::nonNull).toList();
    boolean applies =
        grouping.keys().isEmpty() && !calls.isEmpty() && summaries.size() == calls.size();
    Summary.Split split = applies ? input.summarized(summaries) : null;
    if (split == null) {
      return null;
    }
    List<Type> types = split.stated().types();
    List<Aggregation> totals = new ArrayList<>();
    for (Summary summary : summaries) {
      Type type = types.get(totals.size());
      AggregateFunction total =
          switch (summary.kind()) {
            case ROWS, VALUES -> StandardAggregates.sum(type, type);
            case LEAST -> StandardAggregates.min(type);
            case GREATEST -> StandardAggregates.max(type);
          };
      totals.add(new Aggregation(total, List.of(totals.size())));
    }
    Operator parts =
        new UnionOperator(
            List.of(split.stated(), new AggregateOperator(split.rest(), grouping, -1)));
    return new AggregateOperator(parts, new GroupBySpec(types, List.of(), totals), -1);
  }

  private static @Nullable Summary summary(AggregateCall call) {
    List<Integer> arguments = call.getArgList();
    if (call.hasFilter()
        || call.isDistinct()
        || call.distinctKeys != null
        || call.hasCollation()
        || arguments.size() > 1) {
      return null;
    }
    if (call.getAggregation().equals(SqlStdOperatorTable.COUNT)) {
      return arguments.isEmpty()
          ? new Summary(Summary.Kind.ROWS, -1)
          : new Summary(Summary.Kind.VALUES, arguments.get(0));
    }
    boolean least = call.getAggregation().equals(SqlStdOperatorTable.MIN);
    return least || call.getAggregation().equals(SqlStdOperatorTable.MAX)
        ? new Summary(least ? Summary.Kind.LEAST : Summary.Kind.GREATEST, arguments.get(0))
        : null;
  }
}
