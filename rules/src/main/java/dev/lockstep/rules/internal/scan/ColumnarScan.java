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
import dev.lockstep.rel.internal.node.StatementZone;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarConvention;
import dev.lockstep.rules.internal.base.ColumnarCosts;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalTableScan;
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
import org.jspecify.annotations.Nullable;

/** Reads some columns of a Lockstep table, and only the rows that its conditions leave. */
public final class ColumnarScan extends TableScan implements PushableScan {
  private final String name;
  private final Source source;
  private final List<Integer> columns;
  private final ScanConditions conditions;
  private final boolean anyOrder;

  private ColumnarScan(
      TableScan original,
      String name,
      Source source,
      List<Integer> columns,
      ScanConditions conditions,
      boolean anyOrder) {
    super(
        original.getCluster(),
        ColumnarConvention.traits(original)
            .replace(Orders.by(anyOrder ? -1 : ascendingColumn(source, columns))),
        List.of(),
        ScannedTable.of(original.getTable()));
    this.name = name;
    this.source = source;
    this.columns = List.copyOf(columns);
    this.conditions = conditions;
    this.anyOrder = anyOrder;
  }

  private static int ascendingColumn(Source source, List<Integer> columns) {
    int time = columns.indexOf(source.timeColumn());
    return time >= 0 && source.isOrdered() ? time : -1;
  }

  private int ascendingColumn() {
    return anyOrder ? -1 : ascendingColumn(source, columns);
  }

  /** Returns a scan of all columns that promises no order, or null unless the table is in files. */
  static @Nullable ColumnarScan inAnyOrder(TableScan scan) {
    ColumnarScan none = ofColumns(scan, List.of());
    return none == null || !ScanOperator.decodesPieces(none.source)
        ? null
        : new ColumnarScan(
            scan,
            none.name,
            none.source,
            ColumnTrimmer.allColumns(scan).asList(),
            ScanConditions.NONE,
            true);
  }

  /** Returns the scan of all of a table, or null unless it is Lockstep's. */
  static @Nullable ColumnarScan of(TableScan scan) {
    return ofColumns(scan, ColumnTrimmer.allColumns(scan).asList());
  }

  /** Does the same for some columns. Without the time, nobody need find out whether it ascends. */
  static @Nullable ColumnarScan ofColumns(TableScan scan, List<Integer> columns) {
    SourceTable table = scan.getTable().unwrap(SourceTable.class);
    if (table == null || !(scan instanceof LogicalTableScan)) {
      return null;
    }
    Source source = table.sourceAs(scan.getRowType(), StatementZone.isDeclared(scan.getCluster()));
    return new ColumnarScan(scan, table.name(), source, columns, ScanConditions.NONE, false);
  }

  public Source source() {
    return source;
  }

  /** Returns the source's number for each output column. */
  public List<Integer> columns() {
    return columns;
  }

  int sourceColumn(RexInputRef column) {
    return columns.get(column.getIndex());
  }

  @Override
  public PushableScan select(List<Integer> kept) {
    return new ColumnarScan(
        this, name, source, kept.stream().map(columns::get).toList(), conditions, anyOrder);
  }

  @Override
  public @Nullable RelNode filter(List<RexNode> conjuncts) {
    if (!conditions.isEmpty()) {
      return null;
    }
    ScanConditions.Split split = ScanConditions.split(conjuncts, this);
    return split.pushed().isEmpty()
        ? null
        : Nodes.filter(restrict(split.pushed()), split.remaining());
  }

  private ColumnarScan restrict(ScanConditions newConditions) {
    return new ColumnarScan(this, name, source, columns, newConditions, anyOrder);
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
    return table.getRowCount() / (conditions.isEmpty() ? 1 : 2);
  }

  /** Always less than Calcite's own scan, and less for each column that it leaves out. */
  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    double share = (columns.size() + 1.0) / (source.columns().size() + 1);
    return ColumnarCosts.ofRows(planner, estimateRowCount(metadata) * share / 2);
  }

  @Override
  public boolean isNeverNull(int column) {
    return columns.get(column) == source.timeColumn() && column == ascendingColumn();
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return describeRows(super.explainTerms(writer)).itemIf("anyOrder", true, anyOrder);
  }

  @Override
  public void describe(RelWriter writer) {
    describeRows(writer.item("table", name));
  }

  private RelWriter describeRows(RelWriter writer) {
    String time = source().timeColumn() < 0 ? "" : nameOf(source().timeColumn());
    return writer
        .item("columns", String.join(", ", getRowType().getFieldNames()))
        .itemIf("order", time, ascendingColumn() >= 0)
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
        name,
        source(),
        columns,
        new Restriction(bounds, keys, partitionFilter),
        foresee(foreseeable),
        anyOrder);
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
