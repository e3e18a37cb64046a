package dev.lockstep.rules.internal.scan;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.scan.PartitionedSource;
import dev.lockstep.adapter.internal.scan.ResidentSource;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.node.StatementZone;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a filter that a scan can use.
 *
 * @param bounds comparisons of the time column
 * @param keys for some of the source's columns, the values that they may equal
 * @param partitionTests conditions whose column numbers count the source's partition columns
 */
record ScanConditions(
    List<Comparison> bounds, Map<Integer, List<RexNode>> keys, List<RexNode> partitionTests) {
  static final ScanConditions NONE = new ScanConditions(List.of(), Map.of(), List.of());

  private static final Set<SqlKind> COMPARISONS =
      Set.of(
          SqlKind.EQUALS,
          SqlKind.LESS_THAN,
          SqlKind.LESS_THAN_OR_EQUAL,
          SqlKind.GREATER_THAN,
          SqlKind.GREATER_THAN_OR_EQUAL);

  /** A comparison of a column, on the left, with a value that is the same for every row. */
  record Comparison(RexInputRef column, SqlKind kind, RexNode value) {
    static @Nullable Comparison of(RexNode condition) {
      if (!(condition instanceof RexCall call) || !call.isA(COMPARISONS)) {
        return null;
      }
      for (int side = 0; side < 2; side++) {
        RexNode value = call.getOperands().get(1 - side);
        if (call.getOperands().get(side) instanceof RexInputRef column && Nodes.isFixed(value)) {
          return new Comparison(
              column, side == 0 ? call.getKind() : call.getKind().reverse(), value);
        }
      }
      return null;
    }
  }

  /** What goes to the scan, and what a filter above it must still test. */
  record Split(ScanConditions pushed, List<RexNode> remaining) {}

  static Split split(List<RexNode> conjuncts, ColumnarScan scan) {
    Source source = scan.source();
    List<Comparison> bounds = new ArrayList<>();
    Map<Integer, List<RexNode>> keys = new LinkedHashMap<>();
    List<RexNode> partitionTests = new ArrayList<>();
    List<RexNode> remaining = new ArrayList<>();
    boolean ownMeaning = StatementZone.isDeclared(scan.getCluster());
    for (RexNode conjunct : conjuncts) {
      if (Nodes.anyPart(
          conjunct, part -> Nodes.isBoundOutside(part) || (!ownMeaning && isComputed(part)))) {
        remaining.add(conjunct);
        continue;
      }
      Comparison comparison = Comparison.of(conjunct);
      RexNode partitionTest = overPartitions(conjunct, scan);
      if (comparison != null && isTimeBound(comparison, scan)) {
        bounds.add(comparison);
        if (!source.isOrdered()) {
          remaining.add(conjunct);
        }
      } else if (partitionTest != null) {
        partitionTests.add(partitionTest);
      } else {
        if (!(source instanceof ResidentSource)) {
          addKeys(conjunct, scan, keys);
        }
        remaining.add(conjunct);
      }
    }
    return new Split(new ScanConditions(bounds, keys, partitionTests), remaining);
  }

  /** A host's functions and casts may not mean what ours do, so the host must evaluate them. */
  private static boolean isComputed(RexNode part) {
    return part instanceof RexCall && !part.isA(COMPARISONS) && !part.isA(SqlKind.OR);
  }

  private static boolean isTimeBound(Comparison comparison, ColumnarScan scan) {
    return scan.sourceColumn(comparison.column()) == scan.source().timeColumn()
        && Types.of(comparison.value().getType()).kind() == Type.Kind.TIMESTAMP;
  }

  /** Returns a condition as one on the source's partitions, or null if it reads other columns. */
  private static @Nullable RexNode overPartitions(RexNode condition, ColumnarScan scan) {
    if (!(scan.source() instanceof PartitionedSource source)
        || !RexUtil.isDeterministic(condition)) {
      return null;
    }
    List<Integer> partitionColumns = source.partitionColumns();
    ImmutableBitSet read = RelOptUtil.InputFinder.bits(condition);
    if (read.isEmpty()
        || !read.asList().stream().map(scan.columns()::get).allMatch(partitionColumns::contains)) {
      return null;
    }
    return condition.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            int index = partitionColumns.indexOf(scan.sourceColumn(column));
            return new RexInputRef(index, column.getType());
          }
        });
  }

  /** Notes the values of {@code c = x OR c = y ...}, unless that column has a shorter list. */
  private static void addKeys(
      RexNode condition, ColumnarScan scan, Map<Integer, List<RexNode>> keys) {
    List<RexNode> values = new ArrayList<>();
    RexInputRef column = null;
    for (RexNode alternative : RelOptUtil.disjunctions(condition)) {
      Comparison comparison = Comparison.of(alternative);
      if (comparison == null
          || comparison.kind() != SqlKind.EQUALS
          || !storesEqualValuesAlike(comparison)
          || (column != null && column.getIndex() != comparison.column().getIndex())) {
        return;
      }
      column = comparison.column();
      values.add(comparison.value());
    }
    if (column != null) {
      keys.merge(
          scan.sourceColumn(column),
          values,
          (one, other) -> one.size() <= other.size() ? one : other);
    }
  }

  private static boolean storesEqualValuesAlike(Comparison comparison) {
    Type column = Types.of(comparison.column().getType());
    Type value = Types.of(comparison.value().getType());
    return column.equals(value)
        ? column.storage() == Type.Storage.LONG || column.storage() == Type.Storage.TEXT
        : SqlTypeUtil.isIntType(comparison.column().getType())
            && SqlTypeUtil.isIntType(comparison.value().getType())
            && column.storage() == value.storage();
  }

  boolean isEmpty() {
    return equals(NONE);
  }

  ScanConditions accept(RexShuttle shuttle) {
    Map<Integer, List<RexNode>> newKeys = new LinkedHashMap<>();
    keys.forEach((column, values) -> newKeys.put(column, shuttle.visitList(values)));
    return new ScanConditions(
        bounds.stream()
            .map(
                bound -> new Comparison(bound.column(), bound.kind(), shuttle.apply(bound.value())))
            .toList(),
        newKeys,
        shuttle.visitList(partitionTests));
  }
}
