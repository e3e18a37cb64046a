package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import dev.lockstep.rel.internal.node.StatementZone;
import dev.lockstep.rel.internal.type.Types;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlUnknownLiteral;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Splits a select list with {@link FillMethod} in two, and fills its items between them by OVER.
 */
final class FillMethodLowering {
  private final FillMethod.Terms terms;
  private final RexBuilder rexBuilder;
  private final ZoneId zone;
  private final List<RexNode> items;
  private final List<RexNode> groups = new ArrayList<>();
  private final @Nullable RexNode time;

  private FillMethodLowering(FillMethod.Terms terms, RelNode rows, int itemCount) {
    this.terms = terms;
    this.rexBuilder = rows.getCluster().getRexBuilder();
    this.zone = StatementZone.of(rows.getCluster());
    this.items = Plans.columns(rows).subList(0, itemCount);
    terms.groups().forEach(place -> groups.add(item(place, "FILL_GROUP")));
    this.time =
        terms.time() >= 0
            ? item(terms.time(), "TIME_COLUMN")
            : items.stream().filter(FillMethodLowering::isTime).findFirst().orElse(null);
    if (time != null && !isTime(time)) {
      throw new StatementException(
          terms.position(), "TIME_COLUMN must be a TIMESTAMP, not " + time.getType());
    }
    if (time == null && (terms.kind() == FillMethod.Kind.LINEAR || terms.bound() != null)) {
      throw new StatementException(
          terms.position(), "This FILL METHOD needs a time; select a TIMESTAMP");
    }
  }

  /** Returns a projection as it is, unless it has filled items. */
  static RelNode lower(Project select) {
    List<RexNode> below = new ArrayList<>();
    FillMethod.Terms terms = null;
    for (RexNode expression : select.getProjects()) {
      if (!(expression instanceof RexCall call
          && call.getOperator() instanceof FillMethod.FilledItem item
          && item.place == below.size())) {
        break;
      }
      terms = item.terms;
      below.add(call.getOperands().get(0));
    }
    if (terms == null) {
      return select;
    }
    int itemCount = below.size();
    List<RexNode> rest = Util.skip(select.getProjects(), itemCount);
    // Further sort keys are computed above, unless they read no item.
    Map<RexNode, Integer> places = new HashMap<>();
    rest.forEach(key -> collect(key, below, places));
    RelNode rows = Plans.project(select.getInput(), below);
    FillMethodLowering lowering = new FillMethodLowering(terms, rows, itemCount);
    RexShuttle above =
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            return call.getOperator() instanceof FillMethod.FilledItem item
                ? lowering.filled(lowering.items.get(item.place))
                : places.containsKey(call) ? moved(call) : super.visitCall(call);
          }

          @Override
          public RexNode visitInputRef(RexInputRef column) {
            return moved(column);
          }

          @Override
          public RexNode visitOver(RexOver over) {
            return moved(over);
          }

          @Override
          public RexNode visitSubQuery(RexSubQuery subquery) {
            return places.containsKey(subquery) ? moved(subquery) : super.visitSubQuery(subquery);
          }

          private RexNode moved(RexNode part) {
            return RexInputRef.of(Objects.requireNonNull(places.get(part)), rows.getRowType());
          }
        };
    return Plans.project(rows, above.apply(select.getProjects()), select.getRowType());
  }

  /** Adds the largest parts of a sort key that have no filled item in them. */
  private static void collect(RexNode key, List<RexNode> below, Map<RexNode, Integer> places) {
    if (key instanceof RexCall call && hasItem(call)) {
      if (!(call.getOperator() instanceof FillMethod.FilledItem)) {
        call.getOperands().forEach(operand -> collect(operand, below, places));
      }
    } else if (!(key instanceof RexLiteral) && places.putIfAbsent(key, below.size()) == null) {
      below.add(key);
    }
  }

  private static boolean hasItem(RexNode node) {
    return node instanceof RexCall call
        && !(node instanceof RexOver)
        && (call.getOperator() instanceof FillMethod.FilledItem
            || call.getOperands().stream().anyMatch(FillMethodLowering::hasItem));
  }

  private RexNode item(int place, String clause) {
    if (place >= items.size()) {
      throw new StatementException(
          terms.position(),
          "%s names item %s, but the query selects %s".formatted(clause, place + 1, items.size()));
    }
    return items.get(place);
  }

  private static boolean isTime(RexNode item) {
    return item.getType().getSqlTypeName() == SqlTypeName.TIMESTAMP;
  }

  private RexNode filled(RexNode item) {
    RelDataType type = item.getType();
    if (!type.isNullable() || groups.contains(item)) {
      return item;
    }
    RexNode value =
        switch (terms.kind()) {
          case CONSTANT -> constant(Objects.requireNonNull(terms.constant()), type);
          case PREVIOUS -> previous(item);
          case LINEAR -> linear(item);
        };
    return value == null
        ? item
        : rexBuilder.makeCall(type, SqlStdOperatorTable.COALESCE, List.of(item, value));
  }

  /** Returns a literal as a value of a type, or null if it is of another kind or does not fit. */
  private @Nullable RexNode constant(SqlLiteral literal, RelDataType type) {
    RexNode value = null;
    if (literal instanceof SqlNumericLiteral number && SqlTypeUtil.isNumeric(type)) {
      BigDecimal amount = number.getValueAs(BigDecimal.class);
      Object stored = Values.castLoosely(amount.toString(), Type.TEXT, Types.of(type), zone);
      boolean fits =
          SqlTypeUtil.isApproximateNumeric(type)
              ? stored instanceof Double near && Double.isFinite(near)
              : stored != null && new BigDecimal(stored.toString()).compareTo(amount) == 0;
      value =
          fits
              ? rexBuilder.makeLiteral(
                  SqlTypeUtil.isIntType(type) ? String.valueOf(stored) : amount.toString())
              : null;
    } else if (literal.getValue() instanceof Boolean truth && SqlTypeUtil.isBoolean(type)) {
      value = rexBuilder.makeLiteral(truth);
    } else if (literal instanceof SqlCharStringLiteral || literal instanceof SqlUnknownLiteral) {
      String text = String.valueOf(literal.toValue());
      boolean fits =
          SqlTypeUtil.isCharacter(type)
              ? literal instanceof SqlCharStringLiteral
                  && (type.getPrecision() < 0
                      || text.codePointCount(0, text.length()) <= type.getPrecision())
              : SqlTypeUtil.isDatetime(type) && isReadable(text, type);
      value = fits ? rexBuilder.makeLiteral(text) : null;
    }
    return value == null ? null : rexBuilder.makeAbstractCast(type, value, false);
  }

  private boolean isReadable(String text, RelDataType type) {
    try {
      return Values.cast(text, Type.TEXT, Types.of(type), zone) != null;
    } catch (LockstepException e) {
      return false;
    }
  }

  private @Nullable RexNode previous(RexNode item) {
    if (item.equals(time)) {
      return null;
    }
    RexNode value = neighbour(SqlStdOperatorTable.LAG, item);
    DurationLiteral bound = terms.bound();
    if (bound == null || time == null) {
      return value;
    }
    RexNode earliest =
        rexBuilder.makeCall(
            time.getType(), SqlStdOperatorTable.MINUS, List.of(time, bound.toRex(rexBuilder)));
    return onlyIf(
        rexBuilder.makeCall(
            SqlStdOperatorTable.GREATER_THAN_OR_EQUAL,
            timeOfNeighbour(SqlStdOperatorTable.LAG, item),
            earliest),
        value);
  }

  private @Nullable RexNode linear(RexNode item) {
    RelDataType type = item.getType();
    if (item.equals(time) || !(SqlTypeUtil.isNumeric(type) || SqlTypeUtil.isDatetime(type))) {
      return null;
    }
    return rexBuilder.makeCall(
        type,
        NumberDefinitions.ON_LINE,
        List.of(
            Objects.requireNonNull(time),
            timeOfNeighbour(SqlStdOperatorTable.LAG, item),
            neighbour(SqlStdOperatorTable.LAG, item),
            timeOfNeighbour(SqlStdOperatorTable.LEAD, item),
            neighbour(SqlStdOperatorTable.LEAD, item)));
  }

  private RexNode timeOfNeighbour(SqlAggFunction shift, RexNode item) {
    return neighbour(
        shift,
        onlyIf(
            rexBuilder.makeCall(SqlStdOperatorTable.IS_NOT_NULL, item),
            Objects.requireNonNull(time)));
  }

  private RexNode neighbour(SqlAggFunction shift, RexNode value) {
    return RowShifts.over(
        rexBuilder, shift, List.of(value), true, groups, terms.inTimeOrder() ? time : null);
  }

  private RexNode onlyIf(RexNode condition, RexNode value) {
    RelDataType type = rexBuilder.getTypeFactory().createTypeWithNullability(value.getType(), true);
    return rexBuilder.makeCall(
        type,
        SqlStdOperatorTable.CASE,
        List.of(condition, value, rexBuilder.makeNullLiteral(type)));
  }
}
