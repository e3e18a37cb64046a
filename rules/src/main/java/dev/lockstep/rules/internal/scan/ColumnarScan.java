package dev.lockstep.rules.internal.scan;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.adapter.internal.scan.PartitionedSource;
import dev.lockstep.adapter.internal.scan.Restriction;
import dev.lockstep.adapter.internal.scan.ScanOperator;
import dev.lockstep.adapter.internal.scan.TimeBound;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;

/** Reads some columns of a Lockstep table, and only the rows that its conditions leave. */
public final class ColumnarScan extends TableScan implements ColumnarRel {
  private final SourceTable sourceTable;
  private final List<Integer> columns;
  private final ScanConditions conditions;

  ColumnarScan(
      TableScan original,
      SourceTable sourceTable,
      List<Integer> columns,
      ScanConditions conditions) {
    super(original.getCluster(), Nodes.columnar(original), List.of(), original.getTable());
    this.sourceTable = sourceTable;
    this.columns = List.copyOf(columns);
    this.conditions = conditions;
  }

  public Source source() {
    return sourceTable.source();
  }

  /** Returns the source's number for each output column. */
  public List<Integer> columns() {
    return columns;
  }

  int sourceColumn(RexInputRef column) {
    return columns.get(column.getIndex());
  }

  boolean isRestricted() {
    return !conditions.isEmpty();
  }

  ColumnarScan restrict(ScanConditions newConditions) {
    return new ColumnarScan(this, sourceTable, columns, newConditions);
  }

  @Override
  public RelDataType deriveRowType() {
    List<RelDataTypeField> fields = table.getRowType().getFieldList();
    return getCluster()
        .getTypeFactory()
        .createStructType(columns.stream().map(fields::get).toList());
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return this;
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    ScanConditions changed = conditions.accept(shuttle);
    return changed.equals(conditions) ? this : restrict(changed);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return table.getRowCount();
  }

  @Override
  public boolean isAscending(int column) {
    return source().isOrdered() && columns.get(column) == source().timeColumn();
  }

  @Override
  public boolean isNeverNull(int column) {
    return isAscending(column);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    String time = source().timeColumn() < 0 ? "" : nameOf(source().timeColumn());
    return writer
        .item("table", sourceTable.name())
        .item("columns", String.join(", ", getRowType().getFieldNames()))
        .itemIf("order", time, source().isOrdered())
        .itemIf(
            "range",
            conditions.bounds().stream()
                .map(bound -> time + " " + bound.kind().sql + " " + bound.value())
                .collect(Collectors.joining(" AND ")),
            !conditions.bounds().isEmpty())
        .itemIf(
            "keys",
            conditions.keys().entrySet().stream()
                .map(key -> nameOf(key.getKey()) + " IN " + key.getValue())
                .collect(Collectors.joining(" AND ")),
            !conditions.keys().isEmpty())
        .itemIf("partitions", describePartitionTests(), !conditions.partitionTests().isEmpty());
  }

  private String describePartitionTests() {
    if (!(source() instanceof PartitionedSource partitioned)) {
      return "";
    }
    List<String> names = partitioned.partitionColumns().stream().map(this::nameOf).toList();
    return conditions.partitionTests().stream()
            .map(RexNode::toString)
            .collect(Collectors.joining(" AND "))
        + " over "
        + names;
  }

  private String nameOf(int sourceColumn) {
    return source().columns().get(sourceColumn).name();
  }

  @Override
  public Operator implement(Implementor implementor) {
    List<TimeBound> bounds = new ArrayList<>();
    List<TimeBound> foreseeable = new ArrayList<>();
    for (ScanConditions.Comparison comparison : conditions.bounds()) {
      List<TimeBound> own = toBounds(comparison.kind(), implementor.expression(comparison.value()));
      bounds.addAll(own);
      if (hasNoVariables(comparison.value())) {
        foreseeable.addAll(own);
      }
    }
    Map<Integer, List<Expression>> keys = new HashMap<>();
    conditions
        .keys()
        .forEach(
            (column, values) ->
                keys.put(column, values.stream().map(implementor::expression).toList()));
    Expression partitionFilter =
        conditions.partitionTests().isEmpty()
            ? null
            : implementor.expression(
                RexUtil.composeConjunction(
                    getCluster().getRexBuilder(), conditions.partitionTests()));
    return new ScanOperator(
        sourceTable.name(),
        source(),
        columns,
        new Restriction(bounds, keys, partitionFilter),
        foresee(foreseeable));
  }

  private static List<TimeBound> toBounds(SqlKind kind, Expression value) {
    return switch (kind) {
      case GREATER_THAN -> List.of(new TimeBound(value, true, false));
      case GREATER_THAN_OR_EQUAL -> List.of(new TimeBound(value, true, true));
      case LESS_THAN -> List.of(new TimeBound(value, false, false));
      case LESS_THAN_OR_EQUAL -> List.of(new TimeBound(value, false, true));
      default -> List.of(new TimeBound(value, true, true), new TimeBound(value, false, true));
    };
  }

  private static boolean hasNoVariables(RexNode value) {
    return value instanceof RexLiteral
        || (value instanceof RexCall call
            && call.getOperands().stream().allMatch(ColumnarScan::hasNoVariables));
  }

  /** Returns the range that some bounds give at the time of planning. */
  private TimeRange foresee(List<TimeBound> bounds) {
    if (bounds.isEmpty()) {
      return TimeRange.ALL;
    }
    Execution now =
        new Execution(
            Resources.defaults(), List.of(), Instant.now(), new Cancellation(Duration.ZERO));
    return new Restriction(bounds, Map.of(), null).range(source(), now);
  }
}
