package dev.lockstep.dialect.internal.over;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Sets;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.OperatorOverloads;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexWindowBound;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlOperandTypeInference;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.jspecify.annotations.Nullable;

/**
 * A function with its window. The operands of a call are the function's arguments and FILTER, the
 * partition keys, the sort keys and the frame's offsets, in that order.
 */
public final class OverMarker extends MarkerOperator {
  /** All other calls may be NULL, whatever their frame. */
  private static final Set<SqlKind> NEVER_NULL =
      Set.of(
          SqlKind.COUNT,
          SqlKind.REGR_COUNT,
          SqlKind.ROW_NUMBER,
          SqlKind.RANK,
          SqlKind.DENSE_RANK,
          SqlKind.NTILE,
          SqlKind.PERCENT_RANK,
          SqlKind.CUME_DIST);

  private final WindowedFunction function;
  private final int partitionKeys;

  /** For each sort key, which of DESCENDING, NULLS_FIRST and NULLS_LAST apply. */
  private final List<Set<SqlKind>> order;

  private final OverFrame frame;

  private OverMarker(
      WindowedFunction function, int partitionKeys, List<Set<SqlKind>> order, OverFrame frame) {
    // Calcite tells calls apart by their names.
    super(function + " OVER " + List.of(partitionKeys, order, frame), ReturnTypes.ARG0);
    this.function = function;
    this.partitionKeys = partitionKeys;
    this.order = order;
    this.frame = frame;
  }

  /** Returns the call for what stands before OVER, and a window that refers to no other. */
  static SqlCall call(SqlCall written, SqlWindow window, SelectValidator validator) {
    List<SqlNode> operands = new ArrayList<>();
    WindowedFunction function = WindowedFunction.read(written, operands);
    operands.addAll(window.getPartitionList());
    List<Set<SqlKind>> order = new ArrayList<>();
    for (SqlNode item : window.getOrderList()) {
      Set<SqlKind> flags = EnumSet.noneOf(SqlKind.class);
      SqlNode key = item;
      while (key.isA(Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST))) {
        flags.add(key.getKind());
        key = ((SqlCall) key).operand(0);
      }
      if (!flags.contains(SqlKind.NULLS_FIRST) && !flags.contains(SqlKind.NULLS_LAST)) {
        boolean descending = flags.contains(SqlKind.DESCENDING);
        boolean last = validator.config().defaultNullCollation().last(descending);
        flags.add(last ? SqlKind.NULLS_LAST : SqlKind.NULLS_FIRST);
      }
      order.add(flags);
      operands.add(key);
    }
    List<SqlOperator> overloads = OperatorOverloads.of(function.operator(), validator);
    boolean framed = overloads.isEmpty() || overloads.stream().anyMatch(SqlOperator::allowsFraming);
    OverFrame frame =
        framed ? OverFrame.read(window, operands) : OverFrame.unused(overloads.get(0));
    if (framed && validator.language().has(Dialect.Switch.FRAMES_END_AT_THE_ROW)) {
      frame = frame.endingAtTheRow();
    }
    return new OverMarker(function, window.getPartitionList().size(), order, frame)
        .createCall(written.getParserPosition(), operands);
  }

  /** Returns whether an expression has a function with OVER, outside its subqueries. */
  public static boolean occursIn(@Nullable SqlNode expression) {
    return SyntaxTrees.contains(
        expression, node -> node.getKind() == SqlKind.OVER || marksCall(node));
  }

  /** Returns whether a node is a call of any function with a window. */
  public static boolean marksCall(SqlNode node) {
    return node instanceof SqlCall call && call.getOperator() instanceof OverMarker;
  }

  /** Returns a new call of the function alone, on the arguments of a call of this operator. */
  public SqlCall function(SqlCall over) {
    return function.call(over);
  }

  /** Returns a call with the same window and clauses as another, but the given function. */
  public SqlCall withFunction(SqlCall over, SqlCall other) {
    List<SqlNode> operands = new ArrayList<>();
    WindowedFunction replacement = function.with(other, operands);
    operands.addAll(over.getOperandList().subList(function.arguments(), over.operandCount()));
    return new OverMarker(replacement, partitionKeys, order, frame)
        .createCall(over.getParserPosition(), operands);
  }

  /** Returns the sort keys of a call of this operator, without their directions. */
  public List<SqlNode> sortKeys(SqlCall over) {
    return over.getOperandList().subList(firstSortKey(), firstOffset());
  }

  private int firstSortKey() {
    return function.operands() + partitionKeys;
  }

  private int firstOffset() {
    return firstSortKey() + order.size();
  }

  @Override
  public RelDataType inferReturnType(SqlOperatorBinding binding) {
    SqlCallBinding call = (SqlCallBinding) binding;
    RelDataType key = order.isEmpty() ? null : call.getOperandType(firstSortKey());
    for (int i = firstOffset(); i < call.getOperandCount(); i++) {
      if (frame.isRange() && key != null) {
        call.getCall()
            .setOperand(
                i, ticksAsDuration(call.operand(i), key, (SelectValidator) call.getValidator()));
      }
      frame.checkOffset(call.operand(i), call.getOperandType(i), key);
    }
    SqlCall resolved = function.resolve(call.getCall(), call.getValidator(), call.getScope());
    RelDataType type = call.getValidator().getValidatedNodeType(resolved);
    return call.getTypeFactory().createTypeWithNullability(type, admitsNull(resolved.getKind()));
  }

  /** A whole number counts ticks from a time, as it does when it is added to one. */
  private static SqlNode ticksAsDuration(
      SqlNode offset, RelDataType key, SelectValidator validator) {
    if (key.getSqlTypeName() != SqlTypeName.TIMESTAMP
        || !(offset instanceof SqlNumericLiteral ticks)
        || !ticks.isInteger()) {
      return offset;
    }
    Language language = validator.language();
    int digits =
        language.has(Dialect.Switch.NUMBERS_ARE_COLUMN_TICKS)
            ? LockstepTypeFactory.storedDigits(key.getPrecision())
            : language.timeDigits();
    String unit = digits == 3 ? "ms" : digits == 6 ? "us" : "ns";
    return DurationLiteral.parse(ticks.toValue() + unit, offset.getParserPosition(), language);
  }

  private boolean admitsNull(SqlKind kind) {
    return !NEVER_NULL.contains(kind) || !frame.allowPartial();
  }

  /** A parameter is a count, unless it is the default of LAG or LEAD. */
  @Override
  public SqlOperandTypeInference getOperandTypeInference() {
    return (call, returnType, types) -> {
      RelDataType count = call.getTypeFactory().createSqlType(SqlTypeName.BIGINT);
      for (int i = 0; i < types.length; i++) {
        if (call.operand(i) instanceof SqlDynamicParam) {
          types[i] = i == 2 && function.arguments() == 3 ? call.getOperandType(0) : count;
        }
      }
    };
  }

  /** Converts a validated call of this operator. */
  public RexNode convert(
      SqlCall over,
      SqlRexContext context,
      SqlValidatorScope scope,
      SqlRexConvertletTable convertlets) {
    RelDataType type = context.getValidator().deriveType(scope, over);
    SqlCall resolved = function.resolve(over, context.getValidator(), scope);
    RexNode value = requireNonNull(convertlets.get(resolved)).convertCall(context, resolved);
    RexBuilder builder = context.getRexBuilder();
    List<RexNode> rest =
        over.getOperandList().stream()
            .skip(function.operands())
            .map(context::convertExpression)
            .toList();
    List<RexNode> partition = rest.subList(0, partitionKeys);
    List<RexFieldCollation> keys = new ArrayList<>();
    for (Set<SqlKind> flags : order) {
      keys.add(collation(rest.get(partitionKeys + keys.size()), flags));
    }
    ImmutableList<RexFieldCollation> sort =
        switch (frame.unit()) {
          case GROUPS ->
              ImmutableList.of(
                  NumberedFrames.key(SqlStdOperatorTable.DENSE_RANK, builder, partition, keys));
          case RANGE_TO_ROW ->
              ImmutableList.of(
                  keys.get(0),
                  NumberedFrames.key(SqlStdOperatorTable.ROW_NUMBER, builder, partition, keys));
          case ROWS, RANGE -> ImmutableList.copyOf(keys);
        };
    Iterator<RexNode> offsets = rest.listIterator(partitionKeys + order.size());
    RexWindowBound low = frame.low().toRex(offsets);
    RexWindowBound high = frame.high().toRex(offsets);
    RexNode filter =
        function.filtered() ? context.convertExpression(over.operand(function.arguments())) : null;
    RexNode windowed =
        value.accept(
            new RexShuttle() {
              @Override
              public RexNode visitCall(RexCall call) {
                if (!(call.getOperator() instanceof SqlAggFunction aggregate)) {
                  return super.visitCall(call);
                }
                return builder.makeOver(
                    over.getParserPosition(),
                    builder
                        .getTypeFactory()
                        .createTypeWithNullability(call.getType(), admitsNull(call.getKind())),
                    aggregate,
                    filter == null
                        ? call.getOperands()
                        : WindowedFunction.onlyIf(builder, filter, call),
                    partition,
                    sort,
                    low,
                    high,
                    frame.exclusion(),
                    frame.unit() == OverFrame.Unit.ROWS,
                    frame.allowPartial(),
                    false,
                    function.distinct(),
                    function.ignoresNulls());
              }
            });
    return windowed.getType().equals(type)
        ? windowed
        : builder.makeAbstractCast(over.getParserPosition(), type, windowed, false);
  }

  /** Leaves out the place of NULL where it is Calcite's default, as Calcite's own plans do. */
  private static RexFieldCollation collation(RexNode key, Set<SqlKind> flags) {
    SqlKind usual = flags.contains(SqlKind.DESCENDING) ? SqlKind.NULLS_FIRST : SqlKind.NULLS_LAST;
    return new RexFieldCollation(key, Sets.difference(flags, Set.of(usual)));
  }
}
