package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.Pairs.width;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.join.JoinOperator;
import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.JoinType;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;

/**
 * A join that returns pairs of rows: a merge if it has a window, else a hash or nested-loop join.
 */
final class ColumnarJoin extends BiRel implements ColumnarRel {
  private final JoinShape shape;
  private final List<Integer> output;
  private final boolean filtersDerived;

  /**
   * Creates a join.
   *
   * @param output columns of the driver and then the probe; the next one is the driver row's number
   * @param filtersDerived whether each input has been given what follows from the other's filter
   */
  private ColumnarJoin(
      RelNode driver,
      RelNode probe,
      JoinShape shape,
      List<Integer> output,
      RelDataType type,
      boolean filtersDerived) {
    super(driver.getCluster(), Nodes.columnar(driver), driver, probe);
    this.shape = shape;
    this.output = output;
    this.rowType = type;
    this.filtersDerived = filtersDerived;
  }

  static ColumnarJoin of(LogicalTimeJoin join) {
    List<Integer> all = ColumnTrimmer.allColumns(join).asList();
    return new ColumnarJoin(
        join.getLeft(), join.getRight(), JoinShape.of(join), all, join.getRowType(), false);
  }

  JoinShape shape() {
    return shape;
  }

  List<Integer> output() {
    return output;
  }

  int numberColumn() {
    return width(left) + width(right);
  }

  boolean filtersDerived() {
    return filtersDerived;
  }

  ColumnarJoin with(RelNode driver, RelNode probe, JoinShape newShape, List<Integer> newOutput) {
    return new ColumnarJoin(driver, probe, newShape, newOutput, getRowType(), filtersDerived);
  }

  ColumnarJoin withDerivedFilters(RelNode driver, RelNode probe) {
    return new ColumnarJoin(driver, probe, shape, output, getRowType(), true);
  }

  ColumnarJoin select(List<Integer> columns, RelDataType type) {
    List<Integer> selected = columns.stream().map(output::get).toList();
    return new ColumnarJoin(left, right, shape, selected, type, filtersDerived);
  }

  /** Returns whether {@link #swap} is possible. */
  boolean canSwap() {
    return shape.isSymmetric() && !output.contains(numberColumn());
  }

  /** Returns the same rows, in another order, with the probe driving. */
  ColumnarJoin swap() {
    IntUnaryOperator place = Pairs.swapped(width(left), width(right));
    JoinType type =
        switch (shape.type()) {
          case LEFT -> JoinType.RIGHT;
          case RIGHT -> JoinType.LEFT;
          default -> shape.type();
        };
    JoinShape swapped =
        new JoinShape(
            type,
            shape.pick(),
            null,
            -1,
            shape.keys().stream()
                .map(k -> new JoinSpec.Key(k.probe(), k.driver(), k.nullsMatch()))
                .toList(),
            shape.conditions().stream().map(part -> Pairs.renumber(part, place)).toList());
    return with(right, left, swapped, output.stream().map(place::applyAsInt).toList());
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return with(inputs.get(0), inputs.get(1), shape, output);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    List<RexNode> changed = shuttle.visitList(shape.conditions());
    return changed.equals(shape.conditions())
        ? this
        : with(left, right, shape.withConditions(changed), output);
  }

  @Override
  public int requiredOrder(int input) {
    return shape.requiredOrder(input);
  }

  @Override
  public boolean isAscending(int column) {
    int source = output.get(column);
    if (shape.pick().kind() == Pick.Kind.SPLICE) {
      return false;
    }
    if (source < width(left)) {
      return Nodes.isAscending(left, source);
    }
    TimeWindow window = shape.window();
    return source == numberColumn()
        || (window != null
            && source - width(left) == window.probe().column()
            && probeTimeAscends(window));
  }

  @Override
  public boolean isNeverNull(int column) {
    int source = output.get(column);
    TimeWindow window = shape.window();
    boolean isMatchedTime =
        window != null
            && shape.type() == JoinType.INNER
            && (source == window.driver().column()
                || source - width(left) == window.probe().column());
    boolean isDriverValue = source < width(left) && Nodes.isNeverNull(left, source);
    return ColumnarRel.super.isNeverNull(column)
        || (shape.followsDriver() && (isMatchedTime || isDriverValue));
  }

  private boolean probeTimeAscends(TimeWindow window) {
    Pick pick = shape.pick();
    if (!shape.followsDriver() || !window.lowAscends() || !window.highAscends()) {
      return false;
    }
    boolean exact =
        window.probe().grid() == null
            && window.low() != null
            && window.low().equals(window.high())
            && pick.kind() != Pick.Kind.PREVAILING;
    boolean sameChoiceForAll =
        shape.keys().isEmpty()
            && shape.conditions().isEmpty()
            && pick.limit() == 1
            && !pick.withTies();
    return exact || sameChoiceForAll || pick.kind() == Pick.Kind.INTERPOLATE;
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new JoinOperator(shape.implement(implementor, left, right), output);
  }

  @Override
  public String getRelTypeName() {
    if (shape.window() != null) {
      return "ColumnarMergeJoin";
    }
    return shape.keys().isEmpty() ? "ColumnarNestedLoopJoin" : "ColumnarHashJoin";
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    super.explainTerms(writer).item("type", shape.type().name().toLowerCase(Locale.ROOT));
    return new JoinText(shape, left, right)
        .explain(writer)
        .item("columns", String.join(", ", getRowType().getFieldNames()));
  }
}
