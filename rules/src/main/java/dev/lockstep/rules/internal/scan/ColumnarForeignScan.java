package dev.lockstep.rules.internal.scan;

import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.rel.internal.cluster.Clusters;
import dev.lockstep.rel.internal.type.RuntimeValues;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarConvention;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.enumerable.EnumerableOperator;
import dev.lockstep.rules.internal.enumerable.EnumerableProgram;
import dev.lockstep.rules.internal.enumerable.ForeignRowsOperator;
import dev.lockstep.rules.internal.enumerable.RowForm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.ViewExpanders;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.util.mapping.Mappings;
import org.jspecify.annotations.Nullable;

/**
 * Reads another adapter's table, which is told the columns, the conditions and the order. Calcite
 * plans that much with the adapter's own rules when the scan opens, since by then parameters and
 * the clock have values that can be written as literals.
 */
final class ColumnarForeignScan extends TableScan implements PushableScan {
  private final List<Integer> columns;

  /** Over the table's columns. They only save work: a filter above the scan still tests them. */
  private final List<RexNode> conditions;

  /** Over the table's columns. */
  private final RelCollation order;

  private final ForeignConditions dialect;
  private volatile @Nullable Compiled latest;

  /** The program for the conditions as they were last written. */
  private record Compiled(List<RexNode> conditions, EnumerableProgram program) {}

  private ColumnarForeignScan(
      TableScan original,
      ForeignConditions dialect,
      List<Integer> columns,
      List<RexNode> conditions,
      RelCollation order) {
    super(
        original.getCluster(),
        traits(original, columns, order),
        List.of(),
        ScannedTable.of(original.getTable()));
    this.dialect = dialect;
    this.columns = List.copyOf(columns);
    this.conditions = List.copyOf(conditions);
    this.order = order;
  }

  /** The rows come in the order that was asked for, or else in those that the table declares. */
  private static RelTraitSet traits(TableScan scan, List<Integer> columns, RelCollation order) {
    RelOptTable table = scan.getTable();
    List<RelCollation> declared =
        Objects.requireNonNullElse(ScannedTable.whole(table).getCollationList(), List.of());
    List<RelCollation> orders = new ArrayList<>();
    for (RelCollation known : order.getKeys().isEmpty() ? declared : List.of(order)) {
      List<RelFieldCollation> keys =
          known.getFieldCollations().stream()
              .takeWhile(key -> columns.contains(key.getFieldIndex()))
              .takeWhile(
                  key ->
                      Orders.isPortable(
                          table.getRowType(), Nodes.zone(scan), RelCollations.of(key)))
              .map(key -> key.withFieldIndex(columns.indexOf(key.getFieldIndex())))
              .toList();
      if (!keys.isEmpty()) {
        orders.add(RelCollations.of(keys));
      }
    }
    return Orders.traits(ColumnarConvention.traits(scan), orders);
  }

  /**
   * Returns the scan of all of a table, or null unless the scan can be made again from the table.
   */
  static @Nullable RelNode of(TableScan scan) {
    RelOptTable table = scan.getTable();
    if (scan instanceof ColumnarRel
        || table.unwrap(SourceTable.class) != null
        || !scan.deepEquals(table.toRel(ViewExpanders.simpleContext(scan.getCluster())))) {
      return null;
    }
    ForeignConditions dialect = new ForeignConditions(scan);
    return new ColumnarForeignScan(
        scan, dialect, ColumnTrimmer.allColumns(scan).asList(), List.of(), RelCollations.EMPTY);
  }

  @Override
  public PushableScan select(List<Integer> kept) {
    return new ColumnarForeignScan(
        this, dialect, kept.stream().map(columns::get).toList(), conditions, order);
  }

  @Override
  public @Nullable RelNode filter(List<RexNode> conjuncts) {
    List<RexNode> pushed =
        conjuncts.stream()
            .filter(dialect::mayPush)
            .map(
                part ->
                    RexUtil.apply(
                        Mappings.target(
                            columns::get, columns.size(), table.getRowType().getFieldCount()),
                        part))
            .toList();
    return pushed.isEmpty() || !conditions.isEmpty()
        ? null
        : Nodes.filter(new ColumnarForeignScan(this, dialect, columns, pushed, order), conjuncts);
  }

  /** Returns the scan in an order, or null unless the table's adapter does the sorting itself. */
  @Nullable RelNode sorted(RelCollation wanted) {
    if (!Orders.isPortable(this, wanted) || !dialect.maySort(getRowType(), wanted)) {
      return null;
    }
    RelCollation overTable =
        RelCollations.of(
            wanted.getFieldCollations().stream()
                .map(key -> key.withFieldIndex(columns.get(key.getFieldIndex())))
                .toList());
    ColumnarForeignScan sorted =
        new ColumnarForeignScan(this, dialect, columns, conditions, overTable);
    return sortsInCalcite(EnumerableProgram.choose(sorted.plan(List.of()))) ? null : sorted;
  }

  private static boolean sortsInCalcite(RelNode node) {
    return (node instanceof Sort && node instanceof EnumerableRel)
        || node.getInputs().stream().anyMatch(ColumnarForeignScan::sortsInCalcite);
  }

  /** Returns the table's part of the plan, in a cluster of its own. */
  private RelNode plan(List<RexNode> written) {
    RelOptCluster cluster = Clusters.create(Contexts.empty(), getCluster().getTypeFactory());
    RelNode rows = Nodes.filter(table.toRel(ViewExpanders.simpleContext(cluster)), written);
    List<Integer> read = columnsToRead();
    rows = Nodes.select(rows, read);
    List<RelFieldCollation> keys =
        order.getFieldCollations().stream()
            .map(key -> key.withFieldIndex(read.indexOf(key.getFieldIndex())))
            .toList();
    return keys.isEmpty() ? rows : LogicalSort.create(rows, RelCollations.of(keys), null, null);
  }

  /** Not every adapter can give rows without columns. */
  private List<Integer> columnsToRead() {
    return columns.isEmpty() ? List.of(0) : columns;
  }

  @Override
  public Operator implement(Implementor implementor) {
    Map<RexNode, Expression> values = new HashMap<>();
    for (RexNode condition : conditions) {
      ForeignConditions.valuesOf(condition)
          .forEach(value -> values.put(value, implementor.expression(value)));
    }
    SchemaPlus rootSchema = implementor.host().rootSchema();
    RowForm form =
        new RowForm(
            RelOptUtil.getFieldTypeList(getRowType()),
            RuntimeValues.WALL_CLOCK,
            implementor.zone());
    return new ForeignRowsOperator(
        "The table " + name(),
        getRowType(),
        Orders.of(this),
        execution -> {
          Function<RexNode, @Nullable Object> evaluator =
              value ->
                  Objects.requireNonNull(values.get(value))
                      .bind(execution)
                      .evaluate(new Batch(1))
                      .get(0);
          EnumerableProgram program = program(dialect.write(conditions, evaluator));
          return new EnumerableOperator(program, rootSchema, List.of(), false, List.of(), form)
              .open(execution, TimeRange.ALL);
        });
  }

  private EnumerableProgram program(List<RexNode> written) {
    Compiled compiled = latest;
    if (compiled == null || !compiled.conditions().equals(written)) {
      compiled = new Compiled(written, new EnumerableProgram(plan(written), "the table " + name()));
      latest = compiled;
    }
    return compiled.program();
  }

  private String name() {
    return String.join(".", table.getQualifiedName());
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
    List<RexNode> changed = shuttle.visitList(conditions);
    return changed.equals(conditions)
        ? this
        : new ColumnarForeignScan(this, dialect, columns, changed, order);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return writer
        .item("table", name())
        .item("columns", String.join(", ", getRowType().getFieldNames()))
        .itemIf("conditions", conditions, !conditions.isEmpty())
        .itemIf(
            "order",
            ColumnarSort.keysAsSql(order.getFieldCollations(), table.getRowType()),
            !order.getKeys().isEmpty());
  }
}
