package dev.lockstep.rel;

import com.google.common.collect.Sets;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.rel.internal.node.NodeTerms;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Gives each partition a row at the start of each interval of a range. The input is the keys, a
 * time that ascends within each partition, and the columns to fill. The output is the keys; the
 * interval's start, end and length; the filled columns; and whether the row was missing.
 */
public final class LogicalFill extends SeriesRel {
  private final int keyCount;
  private final WindowClause.Interval intervals;
  private final Range range;
  private final List<Column> columns;
  private final Set<Option> options;

  /** Where the value for a gap comes from. */
  public enum Method {
    NULL,
    VALUE,
    PREV,
    /** The same, but a NULL in a row counts as a gap. */
    PREV_NOT_NULL,
    NEXT,
    NEAR,
    LINEAR
  }

  /** A variation on what is filled. */
  public enum Option {
    /** A NULL in a row counts as a gap. */
    NULL_IS_A_GAP,
    /** Without keys, the range is filled even if there is no row at all. */
    FORCED,
    /** The rows lie at any times, and not only on the points. */
    ROWS_LIE_ANYWHERE,
    /** A point is left out if no row is at or before it. */
    NEEDS_EARLIER,
    /** A point is left out if no row is at or after it. */
    NEEDS_LATER,
    /** Before a partition's first row and after its last, LINEAR goes on from the nearest two. */
    EXTRAPOLATES,
    /** Only points with a row of their own are output. */
    EXACT_ONLY,
    /** Rows before the first point and after the last are output too, partition by partition. */
    KEEPS_OUTER_ROWS,
    /** The output is in order of time rather than partition by partition. */
    IN_TIME_ORDER
  }

  /**
   * How one column is filled.
   *
   * @param value a constant of any type; beside another method than VALUE, it serves where that
   *     lacks a neighbour
   * @param reach how far away a neighbour may be, or null for any distance
   */
  public record Column(Method method, @Nullable RexNode value, @Nullable TemporalAmount reach) {
    public Column(Method method, @Nullable RexNode value) {
      this(method, value, null);
    }
  }

  /**
   * Constant times: one at which an interval starts, and the ends, by default those of the rows.
   */
  public record Range(@Nullable RexNode origin, @Nullable RexNode first, @Nullable RexNode last) {}

  private LogicalFill(
      RelNode input,
      int keyCount,
      WindowClause.Interval intervals,
      Range range,
      List<Column> columns,
      Set<Option> options) {
    super(input);
    this.keyCount = keyCount;
    this.intervals = intervals;
    this.range = range;
    this.columns = List.copyOf(columns);
    this.options = Sets.immutableEnumSet(options);
  }

  /** Reads the node from JSON. */
  public LogicalFill(RelInput input) {
    this(
        input.getInput(),
        NodeTerms.integers(input, "keys").size(),
        (WindowClause.Interval) WindowClauseText.parse(input.getString("points")),
        new Range(
            input.getExpression("origin"),
            input.getExpression("first"),
            input.getExpression("last")),
        readColumns(input),
        NodeTerms.list(input, "options", String.class).stream()
            .map(Option::valueOf)
            .collect(Collectors.toSet()));
  }

  /** Creates the node, whose input has {@code keyCount} keys before its time. */
  public static LogicalFill create(
      RelNode input,
      int keyCount,
      WindowClause.Interval intervals,
      Range range,
      List<Column> columns,
      Set<Option> options) {
    return new LogicalFill(input, keyCount, intervals, range, columns, options);
  }

  private static List<Column> readColumns(RelInput input) {
    List<Column> columns = new ArrayList<>();
    for (String method : NodeTerms.list(input, "fill", String.class)) {
      String reach = input.getString("reach" + columns.size());
      columns.add(
          new Column(
              Method.valueOf(method),
              input.getExpression("value" + columns.size()),
              reach == null ? null : Span.parse(reach).toTemporal()));
    }
    return columns;
  }

  public int keyCount() {
    return keyCount;
  }

  public WindowClause.Interval intervals() {
    return intervals;
  }

  public Range range() {
    return range;
  }

  public List<Column> columns() {
    return columns;
  }

  public Set<Option> options() {
    return options;
  }

  /** Windows already come in order within each partition; rows may not. */
  @Override
  public int timeColumn() {
    return options.contains(Option.ROWS_LIE_ANYWHERE) ? keyCount : -1;
  }

  @Override
  int inputColumn(int column) {
    return column < keyCount ? column : -1;
  }

  @Override
  SeriesRel withInput(RelNode newInput) {
    return new LogicalFill(newInput, keyCount, intervals, range, columns, options);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    Range newRange =
        new Range(
            accept(range.origin, shuttle),
            accept(range.first, shuttle),
            accept(range.last, shuttle));
    List<Column> newColumns =
        columns.stream()
            .map(column -> new Column(column.method, accept(column.value, shuttle), column.reach))
            .toList();
    return newRange.equals(range) && newColumns.equals(columns)
        ? this
        : new LogicalFill(input, keyCount, intervals, newRange, newColumns, options);
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory.Builder row = windowColumns(Util.range(keyCount), keyCount);
    for (RelDataTypeField field : Util.skip(input.getRowType().getFieldList(), keyCount + 1)) {
      row.add(field.getName(), field.getType()).nullable(true);
    }
    return row.add("_isfilled", SqlTypeName.BOOLEAN).uniquify().build();
  }

  @Override
  RelWriter describe(RelWriter writer) {
    writer
        .item("points", intervals.toString())
        .itemIf("keys", Util.range(keyCount), keyCount > 0)
        .itemIf("origin", range.origin, range.origin != null)
        .itemIf("first", range.first, range.first != null)
        .itemIf("last", range.last, range.last != null)
        .item("fill", columns.stream().map(column -> column.method.name()).toList());
    for (int i = 0; i < columns.size(); i++) {
      writer.itemIf("value" + i, columns.get(i).value, columns.get(i).value != null);
      TemporalAmount reach = columns.get(i).reach;
      if (reach != null) {
        writer.item("reach" + i, Span.of(reach).toString());
      }
    }
    return writer.item("options", options.stream().map(Option::name).toList());
  }
}
