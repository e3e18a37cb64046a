package dev.lockstep.rules.internal.over;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.over.Frame;
import dev.lockstep.engine.internal.over.FrameAggregate;
import dev.lockstep.engine.internal.over.OverFunction;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rel.internal.function.OverDefinitions;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.aggregate.Aggregations;
import dev.lockstep.rules.internal.base.Nodes;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Translates calls with OVER for the engine, and collects the columns that they read. */
final class OverCalls implements OverDefinitions.Input {
  private final RelNode input;
  private final RexBuilder rex;
  private final RelDataTypeFactory types;
  private final RelDataType bigint;

  /** The columns that the functions read, as expressions over the input. */
  private final List<RexNode> columns = new ArrayList<>();

  /** Those of them that move another by a constant, and the columns that they move. */
  private final Map<RexNode, RexNode> limits = new HashMap<>();

  /** Makes a function once a node that gives the collected columns is known. */
  interface Factory {
    OverFunction create(RelNode rows, ZoneId zone);
  }

  OverCalls(RelNode input) {
    this.input = input;
    this.rex = input.getCluster().getRexBuilder();
    this.types = rex.getTypeFactory();
    this.bigint = types.createSqlType(SqlTypeName.BIGINT);
  }

  /**
   * Returns the collected columns as expressions over those that have to be carried.
   *
   * @param keys the columns that must be carried even if they are constant
   * @param carried is given those, as expressions over the input
   */
  List<RexNode> view(List<Integer> keys, List<RexNode> carried) {
    Function<RexNode, RexNode> carry =
        value -> new RexInputRef(Nodes.placeIn(carried, value), value.getType());
    List<RexNode> view = new ArrayList<>();
    for (RexNode column : columns) {
      RexNode moved = limits.get(column);
      if (keys.contains(view.size()) || (moved == null && !Nodes.isFixed(column))) {
        view.add(carry.apply(column));
      } else if (moved != null && column instanceof RexCall limit) {
        view.add(
            limit.clone(limit.getType(), List.of(carry.apply(moved), limit.getOperands().get(1))));
      } else {
        view.add(column);
      }
    }
    return view;
  }

  int column(RexNode expression) {
    return Nodes.placeIn(columns, expression);
  }

  @Override
  public RexBuilder builder() {
    return rex;
  }

  @Override
  public int column(RexNode expression, RelDataType type) {
    return column(Nodes.cast(rex, expression, type));
  }

  Factory translate(RexOver call) {
    OverFunction function = FunctionCatalog.over(call, this);
    return function == null ? aggregate(call) : (rows, zone) -> function;
  }

  private Factory aggregate(RexOver call) {
    Frame frame = frame(call.getWindow());
    AggregateCall aggregate =
        AggregateCall.create(
            SqlParserPos.ZERO,
            call.getAggOperator(),
            call.isDistinct(),
            false,
            call.ignoreNulls(),
            List.of(),
            call.getOperands().stream().map(this::column).toList(),
            -1,
            null,
            RelCollations.EMPTY,
            call.getType(),
            null);
    List<RexFieldCollation> order = call.getWindow().orderKeys;
    int ascending =
        order.isEmpty() || order.get(0).getDirection().isDescending()
            ? -1
            : columns.indexOf(order.get(0).getKey());
    return (rows, zone) ->
        new FrameAggregate(Aggregations.inAnyOrder(aggregate, rows, ascending, zone), frame);
  }

  @Override
  public Frame frame(RexWindow window) {
    List<RexNode> offsets =
        Stream.of(window.getLowerBound(), window.getUpperBound())
            .map(RexWindowBound::getOffset)
            .filter(Objects::nonNull)
            .toList();
    int key = window.isRows() || offsets.isEmpty() ? -1 : rangeKey(window, offsets);
    return new Frame(
        bound(window, window.getLowerBound(), key),
        bound(window, window.getUpperBound(), key),
        key,
        Frame.Exclusion.valueOf(window.getExclude().name().substring("EXCLUDE_".length())),
        // A time of day wraps round at midnight.
        offsets.stream().allMatch(this::isSteady)
            && (key < 0 || columns.get(key).getType().getSqlTypeName() != SqlTypeName.TIME));
  }

  /** A month, or a day where clocks change, taken from a later time can give an earlier one. */
  private boolean isSteady(RexNode offset) {
    SqlTypeName name = offset.getType().getSqlTypeName();
    return RexUtil.isConstant(offset)
        && !SqlTypeName.YEAR_INTERVAL_TYPES.contains(name)
        && (name != SqlTypeName.INTERVAL_DAY || Nodes.zone(input).getRules().isFixedOffset());
  }

  /** Returns the order key in a type that can hold it with either offset added. */
  private int rangeKey(RexWindow window, List<RexNode> offsets) {
    if (window.orderKeys.isEmpty()) {
      throw new LockstepException(
          Code.INVALID_STATEMENT, "A RANGE frame with an offset needs an ORDER BY key");
    }
    RexNode key = window.orderKeys.get(0).getKey();
    RelDataType type = key.getType();
    if (SqlTypeUtil.isNumeric(type)) {
      List<RelDataType> all = new ArrayList<>(List.of(type, bigint));
      offsets.forEach(offset -> all.add(offset.getType()));
      type = Objects.requireNonNull(types.leastRestrictive(all));
    } else if (type.getSqlTypeName() != SqlTypeName.TIME) {
      boolean fine = offsets.stream().anyMatch(offset -> !isWholeMilliseconds(offset));
      int digits = fine ? 9 : Math.max(3, Types.of(type).precision());
      type = types.createSqlType(SqlTypeName.TIMESTAMP, digits);
    }
    return column(key, type);
  }

  private static boolean isWholeMilliseconds(RexNode interval) {
    return interval instanceof RexLiteral literal
        && literal.getValue() instanceof BigDecimal amount
        && amount.stripTrailingZeros().scale() <= 0;
  }

  private Frame.Bound bound(RexWindow window, RexWindowBound bound, int key) {
    RexNode offset = bound.getOffset();
    if (offset == null) {
      Frame.Kind current = window.isRows() ? Frame.Kind.CURRENT_ROW : Frame.Kind.PEERS;
      return new Frame.Bound(bound.isUnbounded() ? Frame.Kind.PARTITION : current, -1);
    }
    if (window.isRows()) {
      return new Frame.Bound(
          bound.isPreceding() ? Frame.Kind.ROWS_PRECEDING : Frame.Kind.ROWS_FOLLOWING,
          column(offset, bigint));
    }
    RexNode value = columns.get(key);
    boolean adds = bound.isPreceding() == window.orderKeys.get(0).getDirection().isDescending();
    RexNode amount =
        SqlTypeUtil.isNumeric(value.getType()) ? Nodes.cast(rex, offset, value.getType()) : offset;
    RexNode limit =
        rex.makeCall(
            value.getType(),
            adds ? SqlStdOperatorTable.PLUS : SqlStdOperatorTable.MINUS,
            List.of(value, amount));
    if (Nodes.isFixed(amount)) {
      limits.put(limit, value);
    }
    return new Frame.Bound(Frame.Kind.VALUE, column(limit));
  }
}
