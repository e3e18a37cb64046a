package dev.lockstep.rules.internal.join;

import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;

/** Expressions over a pair of rows, in which the driver's columns come before the probe's. */
final class Pairs {
  private Pairs() {}

  static int width(RelNode node) {
    return node.getRowType().getFieldCount();
  }

  static ImmutableBitSet columns(RexNode expression) {
    return RelOptUtil.InputFinder.bits(expression);
  }

  /** Returns whether an expression reads only columns in {@code [from, to)} and is repeatable. */
  static boolean isWithin(RexNode expression, int from, int to) {
    return ImmutableBitSet.range(from, to).contains(columns(expression))
        && RexUtil.isDeterministic(expression);
  }

  static RexNode and(RelNode node, List<RexNode> conjuncts) {
    return RexUtil.composeConjunction(node.getCluster().getRexBuilder(), conjuncts);
  }

  static RexNode renumber(RexNode expression, IntUnaryOperator place) {
    return replace(
        expression,
        column -> new RexInputRef(place.applyAsInt(column.getIndex()), column.getType()));
  }

  /** Replaces each column in an expression by what a function gives for its number. */
  static RexNode substitute(RexNode expression, IntFunction<RexNode> value) {
    return replace(expression, column -> value.apply(column.getIndex()));
  }

  /** Filters an input by conditions whose columns are counted from {@code offset}. */
  static RelNode filter(RelNode input, List<RexNode> conditions, int offset) {
    IntFunction<RexNode> own = column -> RexInputRef.of(column - offset, input.getRowType());
    return Nodes.filter(input, conditions.stream().map(part -> substitute(part, own)).toList());
  }

  private static RexNode replace(RexNode expression, Function<RexInputRef, RexNode> replacement) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            return replacement.apply(column);
          }
        });
  }

  /** Cuts a timestamp down to fewer digits. */
  static RexNode withDigits(RexBuilder builder, RexNode time, int digits) {
    RelDataTypeFactory types = builder.getTypeFactory();
    RelDataType type = types.createSqlType(SqlTypeName.TIMESTAMP, digits);
    return builder.makeAbstractCast(
        types.createTypeWithNullability(type, time.getType().isNullable()), time, false);
  }

  /** Returns where the columns of a pair go when its two rows change places. */
  static IntUnaryOperator swapped(int driverWidth, int probeWidth) {
    return column -> column < driverWidth ? column + probeWidth : column - driverWidth;
  }
}
