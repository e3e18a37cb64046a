package dev.lockstep.dialect.internal.window;

import dev.lockstep.rel.LogicalFill;
import dev.lockstep.rel.LogicalTimeWindow;
import dev.lockstep.rel.LogicalUnpack;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that an aggregate with a {@link GroupingMarker} among its keys stands for, before any
 * FILL.
 *
 * @param columns for each column of the aggregate, its expression over the node
 * @param keys the node's columns that hold the real keys
 * @param start the node's column with the start of the window or the time of the row, or -1
 */
record MarkedAggregate(RelNode node, List<RexNode> columns, List<Integer> keys, int start) {

  /** Returns the call of an aggregate's shape, or null if it has none. */
  static @Nullable RexCall shapeOf(Aggregate aggregate) {
    if (aggregate.getInput() instanceof Project input) {
      for (int key : aggregate.getGroupSet()) {
        if (input.getProjects().get(key) instanceof RexCall call
            && call.getOperator() instanceof GroupingMarker) {
          return call;
        }
      }
    }
    return null;
  }

  static MarkedAggregate of(Aggregate aggregate, RexCall shape) {
    return new Builder(aggregate, shape).build();
  }

  /** Takes one aggregate apart. */
  private static final class Builder {
    private final Aggregate aggregate;
    private final RexCall marker;
    private final GroupingMarker shape;
    private final RexBuilder rexBuilder;
    private final List<RexNode> inputs;
    private final List<Integer> keys = new ArrayList<>();
    private final int markerColumn;

    Builder(Aggregate aggregate, RexCall marker) {
      this.aggregate = aggregate;
      this.marker = marker;
      this.shape = (GroupingMarker) marker.getOperator();
      this.rexBuilder = aggregate.getCluster().getRexBuilder();
      this.inputs = new ArrayList<>(((Project) aggregate.getInput()).getProjects());
      this.markerColumn = inputs.indexOf(marker);
      aggregate.getGroupSet().clear(markerColumn).forEach(keys::add);
      // The marker's place is as good as any for the time, and saves computing a useless column.
      RexNode time = shape.operand(marker, GroupingMarker.Role.TIME);
      inputs.set(markerColumn, time == null ? rexBuilder.makeLiteral(true) : time);
    }

    MarkedAggregate build() {
      return switch (shape.output()) {
        case WINDOWS, ROWS_OF_GROUP -> aggregated();
        case ROWS_OF_WINDOW -> rowsOfWindows();
        case ROW_BY_ROW, POINTS -> perRow();
      };
    }

    /** Returns the first input column with an operand of the shape, adding one if need be. */
    private int column(GroupingMarker.Role role) {
      return column(shape.operand(marker, role));
    }

    private int column(@Nullable RexNode operand) {
      if (operand != null && !inputs.contains(operand)) {
        inputs.add(operand);
      }
      return inputs.indexOf(operand);
    }

    private RelNode input() {
      return Plans.project(aggregate.getInput().getInput(0), inputs);
    }

    private static @Nullable AggregateDefinition functionOf(AggregateCall call) {
      return BoundAggregate.functionOf(call.getAggregation());
    }

    private static boolean hasRole(AggregateCall call, AggregateDefinition.Role role) {
      AggregateDefinition function = functionOf(call);
      return function != null && function.role() == role;
    }

    private MarkedAggregate aggregated() {
      List<AggregateCall> calls = new ArrayList<>();
      List<AggregateCall> unpacked = new ArrayList<>();
      for (AggregateCall call : aggregate.getAggCallList()) {
        if (hasRole(call, AggregateDefinition.Role.ROWS_OF_GROUP)) {
          unpacked.add(0, call);
        } else if (functionOf(call) == SeriesDefinitions.CURRENT_ROW) {
          unpacked.add(call);
        } else if (!PseudoColumns.describesWindow(call.getAggregation())) {
          calls.add(call);
        }
      }
      if (!unpacked.isEmpty()) {
        calls.add(packed(unpacked));
      }
      RelNode grouped =
          shape.output() == GroupingMarker.Output.WINDOWS ? windows(calls) : groups(calls);
      int width = grouped.getRowType().getFieldCount();
      Map<AggregateCall, Integer> places = new IdentityHashMap<>();
      calls.forEach(call -> places.put(call, width - calls.size() + places.size()));
      RelNode node =
          unpacked.isEmpty() ? grouped : unpack(grouped, unpacked.get(0), Util.last(calls));
      return finish(
          node,
          Util.range(keys.size()),
          shape.output() == GroupingMarker.Output.WINDOWS ? keys.size() : -1,
          call -> {
            Integer place = places.get(call);
            if (place != null) {
              return place;
            }
            return width + Util.last(calls).getArgList().indexOf(call.getArgList().get(0));
          });
    }

    /** Returns the first call, made to pack its own arguments and those of the others. */
    private AggregateCall packed(List<AggregateCall> calls) {
      List<Integer> arguments = new ArrayList<>(calls.get(0).getArgList());
      BoundAggregate function = (BoundAggregate) calls.get(0).getAggregation();
      BoundAggregate packing = function.packed(arguments.size());
      Util.skip(calls).forEach(call -> arguments.add(call.getArgList().get(0)));
      return packed(packing, arguments, calls.get(0).filterArg, calls.get(0).name);
    }

    private AggregateCall packed(
        BoundAggregate packing, List<Integer> arguments, int filter, @Nullable String name) {
      RelDataTypeFactory types = rexBuilder.getTypeFactory();
      return AggregateCall.create(
          packing,
          false,
          false,
          false,
          List.of(),
          arguments,
          filter,
          null,
          RelCollations.EMPTY,
          types.createTypeWithNullability(types.createSqlType(SqlTypeName.ANY), true),
          name);
    }

    private RelNode unpack(RelNode grouped, AggregateCall call, AggregateCall packed) {
      List<RelDataType> types = new ArrayList<>();
      packed.getArgList().forEach(argument -> types.add(inputs.get(argument).getType()));
      types.set(0, call.type);
      return LogicalUnpack.create(grouped, grouped.getRowType().getFieldCount() - 1, types);
    }

    /** Packs the rows of each window, unpacks them beside it, and runs the row functions there. */
    private MarkedAggregate rowsOfWindows() {
      List<AggregateCall> calls = new ArrayList<>();
      Set<Integer> read = new LinkedHashSet<>(List.of(column(GroupingMarker.Role.TIME)));
      List<AggregateCall> functions = rowFunctions();
      for (AggregateCall call : aggregate.getAggCallList()) {
        if (functions.contains(call) || functionOf(call) == SeriesDefinitions.CURRENT_ROW) {
          read.addAll(call.getArgList());
        } else if (!PseudoColumns.describesWindow(call.getAggregation())) {
          calls.add(call);
        }
      }
      List<Integer> arguments = List.copyOf(read);
      calls.add(packed(SeriesDefinitions.ALL_ROWS.unbound().packed(1), arguments, -1, null));
      RelNode windows = windows(calls);
      int packed = windows.getRowType().getFieldCount() - 1;
      RelNode filled = shape.fill() == null ? windows : withEmptyWindows(windows);
      RelNode rows = unpackedRows(filled, packed, arguments);
      int firstArgument = rows.getRowType().getFieldCount() - arguments.size();
      IntUnaryOperator place = column -> firstArgument + arguments.indexOf(column);
      List<Integer> window = new ArrayList<>(Util.range(keys.size() + 1));
      window.add(firstArgument - 1);
      List<AggregateCall> moved =
          functions.stream()
              .map(
                  call ->
                      call.withArgList(call.getArgList().stream().map(place::applyAsInt).toList()))
              .toList();
      return finish(
          RowShifts.along(rows, window, firstArgument, moved),
          Util.range(keys.size()),
          keys.size(),
          call -> {
            if (functionOf(call) == SeriesDefinitions.IS_FILLED) {
              return packed + 1;
            }
            if (functions.contains(call)) {
              return firstArgument + arguments.size() + functions.indexOf(call);
            }
            return calls.contains(call)
                ? packed + 1 - calls.size() + calls.indexOf(call)
                : place.applyAsInt(call.getArgList().get(0));
          });
    }

    private RelNode withEmptyWindows(RelNode windows) {
      List<RexNode> columns = Plans.columns(windows);
      columns.subList(keys.size() + 1, columns.size() - 1).clear();
      return FillLowering.fill(
          Plans.project(windows, columns),
          keys.size(),
          marker,
          List.of(new LogicalFill.Column(LogicalFill.Method.NULL, null)));
    }

    /** Returns the windows' columns, a number for the window, and the packed arguments. */
    private RelNode unpackedRows(RelNode windows, int packed, List<Integer> arguments) {
      RelDataTypeFactory factory = rexBuilder.getTypeFactory();
      List<RelDataType> types = new ArrayList<>(List.of(factory.createSqlType(SqlTypeName.BIGINT)));
      arguments.forEach(argument -> types.add(inputs.get(argument).getType()));
      if (shape.fill() != null) {
        types.replaceAll(type -> factory.createTypeWithNullability(type, true));
      }
      RelNode rows = LogicalUnpack.create(windows, packed, types);
      // Nothing above may hold on to a whole window, or try to spill one.
      List<RexNode> columns = Plans.columns(rows);
      columns.set(packed, rexBuilder.makeLiteral(true));
      return Plans.project(rows, columns);
    }

    private RelNode windows(List<AggregateCall> calls) {
      List<Integer> triggers =
          shape.operands(marker, GroupingMarker.Role.TRIGGER).stream().map(this::column).toList();
      int time = column(GroupingMarker.Role.TIME);
      List<AggregateCall> sharingTime = new ArrayList<>();
      for (AggregateCall call : calls) {
        sharingTime.add(
            call.withArgList(
                call.getArgList().stream().map(i -> inputs.indexOf(inputs.get(i))).toList()));
      }
      return LogicalTimeWindow.create(
          input(),
          keys,
          time,
          shape.window(),
          triggers,
          shape.operand(marker, GroupingMarker.Role.ORIGIN),
          sharingTime);
    }

    private RelNode groups(List<AggregateCall> calls) {
      return LogicalAggregate.create(input(), List.of(), ImmutableBitSet.of(keys), null, calls);
    }

    private MarkedAggregate perRow() {
      int time = column(GroupingMarker.Role.TIME);
      RelNode input = input();
      List<AggregateCall> calls = rowFunctions();
      RelNode node =
          shape.output() == GroupingMarker.Output.POINTS
              ? input
              : RowShifts.along(input, keys, descends(input, time) ? -1 : time, calls);
      return finish(
          node,
          keys,
          time,
          call ->
              calls.contains(call)
                  ? inputs.size() + calls.indexOf(call)
                  : call.getArgList().get(0));
    }

    /** Returns the calls of row-by-row functions, with the shifts first. */
    private List<AggregateCall> rowFunctions() {
      return aggregate.getAggCallList().stream()
          .filter(call -> hasRole(call, AggregateDefinition.Role.ROW_BY_ROW))
          .sorted(Comparator.comparing(call -> !RowShifts.isShift(call)))
          .toList();
    }

    /** Returns whether a subquery has ordered the rows by a column, latest first. */
    private static boolean descends(RelNode node, int column) {
      if (node instanceof Project project && column >= 0) {
        return project.getProjects().get(column) instanceof RexInputRef source
            && descends(project.getInput(), source.getIndex());
      }
      if (node instanceof Sort sort && !sort.getCollation().getFieldCollations().isEmpty()) {
        RelFieldCollation first = sort.getCollation().getFieldCollations().get(0);
        return first.getFieldIndex() == column && first.getDirection().isDescending();
      }
      return (node instanceof Filter || node instanceof Sort) && descends(node.getInput(0), column);
    }

    private MarkedAggregate finish(
        RelNode node, List<Integer> keyColumns, int start, ToIntFunction<AggregateCall> place) {
      List<RexNode> columns = new ArrayList<>();
      for (int key : aggregate.getGroupSet()) {
        columns.add(
            key == markerColumn
                ? rexBuilder.makeZeroLiteral(marker.getType())
                : rexBuilder.makeInputRef(node, keyColumns.get(keys.indexOf(key))));
      }
      for (AggregateCall call : aggregate.getAggCallList()) {
        int offset = windowColumn(call);
        columns.add(
            functionOf(call) == SeriesDefinitions.IS_FILLED
                    && (shape.fill() == null
                        || shape.output() != GroupingMarker.Output.ROWS_OF_WINDOW)
                ? rexBuilder.makeLiteral(false)
                : rexBuilder.makeInputRef(
                    node, offset >= 0 ? start + offset : place.applyAsInt(call)));
      }
      return new MarkedAggregate(node, columns, keyColumns, start);
    }
  }

  /** Returns how far after a window's start the column for a call is, or -1 for other calls. */
  static int windowColumn(AggregateCall call) {
    return Arrays.asList(
            SeriesDefinitions.WINDOW_START,
            SeriesDefinitions.WINDOW_END,
            SeriesDefinitions.WINDOW_DURATION)
        .indexOf(BoundAggregate.functionOf(call.getAggregation()));
  }
}
