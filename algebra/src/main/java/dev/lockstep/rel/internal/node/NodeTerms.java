package dev.lockstep.rel.internal.node;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.externalize.RelJsonWriter;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Writes and reads the terms of nodes in forms that Calcite's JSON can hold. */
public final class NodeTerms {
  private NodeTerms() {}

  public static int integer(RelInput input, String name, int absent) {
    return input.get(name) instanceof Number number ? number.intValue() : absent;
  }

  public static List<Integer> integers(RelInput input, String name) {
    return list(input, name, Integer.class);
  }

  /** Returns a list, which is empty if the term is absent. */
  public static <T> List<T> list(RelInput input, String name, Class<T> type) {
    return input.get(name) instanceof List<?> items
        ? items.stream().map(type::cast).toList()
        : List.of();
  }

  public static <E extends Enum<E>> E choice(RelInput input, String name, Class<E> type) {
    return Objects.requireNonNull(input.getEnum(name, type), name);
  }

  public static List<RexNode> expressions(RelInput input, String name) {
    return Objects.requireNonNullElse(input.getExpressionList(name), List.of());
  }

  /** Writes aggregate calls. Calcite's JSON drops some of their parts, so those go beside them. */
  public static RelWriter writeCalls(List<AggregateCall> calls, RelWriter writer) {
    writer.item("calls", calls);
    for (int i = 0; writer instanceof RelJsonWriter && i < calls.size(); i++) {
      AggregateCall call = calls.get(i);
      writer
          .itemIf("filter" + i, call.filterArg, call.hasFilter())
          .itemIf("order" + i, call.collation, call.hasCollation())
          .itemIf("constants" + i, call.rexList, !call.rexList.isEmpty())
          .itemIf("approximate" + i, true, call.isApproximate())
          .itemIf("ignoreNulls" + i, true, call.ignoreNulls());
    }
    return writer;
  }

  public static List<AggregateCall> readCalls(RelInput input) {
    List<AggregateCall> calls = new ArrayList<>();
    for (AggregateCall call : input.getAggregateCalls("calls")) {
      int i = calls.size();
      calls.add(
          AggregateCall.create(
              SqlParserPos.ZERO,
              call.getAggregation(),
              call.isDistinct(),
              input.getBoolean("approximate" + i, false),
              input.getBoolean("ignoreNulls" + i, false),
              expressions(input, "constants" + i),
              call.getArgList(),
              integer(input, "filter" + i, -1),
              null,
              readOrder(input, "order" + i),
              call.getType(),
              call.getName()));
    }
    return calls;
  }

  private static RelCollation readOrder(RelInput input, String name) {
    List<RelFieldCollation> fields = new ArrayList<>();
    for (Map<?, ?> field : list(input, name, Map.class)) {
      fields.add(
          new RelFieldCollation(
              ((Number) Objects.requireNonNull(field.get("field"))).intValue(),
              RelFieldCollation.Direction.valueOf(String.valueOf(field.get("direction"))),
              RelFieldCollation.NullDirection.valueOf(String.valueOf(field.get("nulls")))));
    }
    return RelCollations.of(fields);
  }
}
