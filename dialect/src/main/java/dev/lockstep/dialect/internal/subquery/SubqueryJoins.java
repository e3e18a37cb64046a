package dev.lockstep.dialect.internal.subquery;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.AND;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.CASE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.COUNT;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.EQUALS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.GREATER_THAN;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.IS_NOT_NULL;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.IS_NULL;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LESS_THAN;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MAX;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MIN;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.NOT;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.OR;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.SINGLE_VALUE;

import com.google.common.collect.Sets;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Collect;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Joins the subqueries of some expressions to the rows for which those are computed. The rows gain
 * columns at their end, and none of them is repeated.
 */
final class SubqueryJoins {
  /** Each set of such columns costs a join, so with more, the rows are compared one by one. */
  private static final int MOST_NULLABLE_COLUMNS = 4;

  /** How much of a condition's value matters. */
  private enum Need {
    /** TRUE, FALSE and NULL must be told apart. */
    VALUE,
    /** NULL may be given as FALSE. */
    TRUTH,
    /** The rows for which it is not TRUE may be dropped. */
    ROWS
  }

  private final RexBuilder builder;
  private final Map<RexNode, RexNode> joined = new HashMap<>();
  private RelNode rows;

  SubqueryJoins(RelNode rows) {
    this.builder = rows.getCluster().getRexBuilder();
    this.rows = rows;
  }

  /** Returns the rows, over which every expression returned so far can be computed. */
  RelNode rows() {
    return rows;
  }

  /** Returns an expression of the same type and value, without subqueries. */
  RexNode value(RexNode expression) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            if (!SubqueryBinding.SUBQUERY.wraps(call)) {
              return super.visitCall(call);
            }
            RexNode value = joined.get(call);
            if (value == null) {
              value = join(call, Need.VALUE);
              if (!value.getType().equals(call.getType())) {
                value = builder.makeAbstractCast(call.getType(), value, false);
              }
              joined.put(call, value);
            }
            return value;
          }
        });
  }

  /** Drops some of the rows for which a condition is not TRUE, and returns what remains of it. */
  RexNode require(RexNode condition) {
    return SubqueryBinding.SUBQUERY.wraps(condition)
        ? join((RexCall) condition, Need.ROWS)
        : truth(condition);
  }

  private RexNode truth(RexNode condition) {
    if (condition instanceof RexCall call && (call.isA(SqlKind.AND) || call.isA(SqlKind.OR))) {
      return builder.makeCall(call.getOperator(), call.operands.stream().map(this::truth).toList());
    }
    return SubqueryBinding.SUBQUERY.wraps(condition)
        ? join((RexCall) condition, Need.TRUTH)
        : value(condition);
  }

  private RexNode join(RexCall binding, Need need) {
    RexSubQuery subquery = (RexSubQuery) binding.operands.get(0);
    List<RexNode> keys = subquery.operands.stream().map(key -> column(value(key))).toList();
    Map<RexNode, RexNode> values = SubqueryBinding.values(binding);
    values.replaceAll((placeholder, outer) -> column(value(outer)));
    CorrelatedJoin correlation = new CorrelatedJoin(rows);
    RelNode plan = correlation.fill(SubqueryLowering.lower(subquery.rel), values);
    SqlKind kind =
        subquery.getOperator() instanceof SqlQuantifyOperator some
            ? some.comparisonKind
            : subquery.getKind();
    return switch (kind) {
      case SCALAR_QUERY ->
          attach(correlation, total(plan, call(SINGLE_VALUE, plan, 0)), JoinRelType.LEFT).get(0);
      case ARRAY_QUERY_CONSTRUCTOR, MAP_QUERY_CONSTRUCTOR, MULTISET_QUERY_CONSTRUCTOR ->
          attach(correlation, Collect.create(plan, kind, "elements"), JoinRelType.INNER).get(0);
      case EXISTS -> exists(correlation, plan, need);
      case UNIQUE -> builder.makeCall(NOT, exists(correlation, repeatedRows(plan), Need.VALUE));
      case IN, EQUALS ->
          values.isEmpty()
                  && (need != Need.VALUE
                      || nullableColumns(keys, plan).size() <= MOST_NULLABLE_COLUMNS)
              ? inByHashing(keys, plan, need)
              : inRowByRow(correlation, keys, plan, need);
      default -> some(correlation, binding.getParserPosition(), keys, kind, plan);
    };
  }

  private RexNode exists(CorrelatedJoin correlation, RelNode plan, Need need) {
    RelNode witness = distinct(Plans.project(plan, List.of(builder.makeLiteral(true))));
    if (need == Need.ROWS) {
      attach(correlation, witness, JoinRelType.INNER);
      return builder.makeLiteral(true);
    }
    return builder.makeCall(IS_NOT_NULL, attach(correlation, witness, JoinRelType.LEFT));
  }

  private RelNode repeatedRows(RelNode plan) {
    List<RexNode> known =
        Plans.columns(plan).stream().map(column -> builder.makeCall(IS_NOT_NULL, column)).toList();
    RelNode whole = SubqueryLowering.where(plan, known);
    RelNode counts =
        LogicalAggregate.create(
            whole,
            List.of(),
            ImmutableBitSet.range(known.size()),
            null,
            List.of(call(COUNT, whole)));
    RexNode count = builder.makeInputRef(counts, known.size());
    return SubqueryLowering.where(
        counts, List.of(builder.makeCall(GREATER_THAN, count, number(1))));
  }

  /** Looks the keys up among the distinct rows of a subquery that is the same for every row. */
  private RexNode inByHashing(List<RexNode> keys, RelNode subquery, Need need) {
    List<RexNode> comparable = Plans.columns(subquery);
    for (int i = 0; i < keys.size(); i++) {
      comparable.set(i, widened(comparable.get(i), keys.get(i)));
    }
    RelNode plan = Plans.project(subquery, comparable);
    RelNode members = distinct(plan);
    int width = rows.getRowType().getFieldCount();
    RexNode equal = equal(keys, RexUtil.shift(Plans.columns(members), width));
    JoinRelType type = need == Need.ROWS ? JoinRelType.INNER : JoinRelType.LEFT;
    rows = LogicalJoin.create(rows, members, List.of(), equal, Set.of(), type);
    if (need == Need.ROWS) {
      return builder.makeLiteral(true);
    }
    RexNode found = builder.makeCall(IS_NOT_NULL, builder.makeInputRef(rows, width));
    if (need == Need.TRUTH || !equal.getType().isNullable()) {
      return found;
    }
    if (keys.size() > 1) {
      List<RexNode> unknown = new ArrayList<>();
      for (Set<Integer> skipped : Sets.powerSet(nullableColumns(keys, plan))) {
        if (!skipped.isEmpty()) {
          unknown.add(equalButForNulls(keys, plan, skipped));
        }
      }
      return threeValued(found, RexUtil.composeDisjunction(builder, unknown));
    }
    RelNode counts = total(plan, call(COUNT, plan), call(COUNT, plan, 0));
    return verdict(found, keys.get(0), attach(new CorrelatedJoin(rows), counts, JoinRelType.INNER));
  }

  private static Set<Integer> nullableColumns(List<RexNode> keys, RelNode plan) {
    List<RexNode> members = Plans.columns(plan);
    return IntStream.range(0, keys.size())
        .filter(i -> keys.get(i).getType().isNullable() || members.get(i).getType().isNullable())
        .boxed()
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /**
   * Returns whether a subquery has a row that equals the keys but for some columns, in each of
   * which that row or the key is NULL.
   */
  private RexNode equalButForNulls(List<RexNode> keys, RelNode plan, Set<Integer> skipped) {
    List<RexNode> members = Plans.columns(plan);
    List<Integer> compared =
        IntStream.range(0, keys.size()).filter(i -> !skipped.contains(i)).boxed().toList();
    List<RexNode> columns = new ArrayList<>(compared.stream().map(members::get).toList());
    Set<Set<Integer>> patterns = Sets.powerSet(skipped);
    patterns.forEach(nulls -> columns.add(allNull(members, nulls)));
    RelNode flags = Plans.project(plan, columns);
    List<AggregateCall> anyRow =
        IntStream.range(compared.size(), columns.size())
            .mapToObj(i -> call(MAX, flags, compared.isEmpty(), i))
            .toList();
    RelNode groups =
        LogicalAggregate.create(
            flags, List.of(), ImmutableBitSet.range(compared.size()), null, anyRow);
    int width = rows.getRowType().getFieldCount();
    RexNode equal =
        equal(
            compared.stream().map(keys::get).toList(), RexUtil.shift(Plans.columns(groups), width));
    rows = LogicalJoin.create(rows, groups, List.of(), equal, Set.of(), JoinRelType.LEFT);
    List<RexNode> cases = new ArrayList<>();
    for (Set<Integer> nulls : patterns) {
      RexNode seen = builder.makeInputRef(rows, width + compared.size() + cases.size());
      cases.add(builder.makeCall(AND, seen, allNull(keys, Sets.difference(skipped, nulls))));
    }
    return RexUtil.composeDisjunction(builder, cases);
  }

  private RexNode allNull(List<RexNode> values, Set<Integer> columns) {
    return RexUtil.composeConjunction(
        builder, columns.stream().map(i -> builder.makeCall(IS_NULL, values.get(i))).toList());
  }

  private RexNode inRowByRow(
      CorrelatedJoin correlation, List<RexNode> keys, RelNode plan, Need need) {
    RexNode equal = equal(keys.stream().map(correlation::fromRight).toList(), Plans.columns(plan));
    if (need != Need.VALUE) {
      return exists(correlation, SubqueryLowering.where(plan, List.of(equal)), need);
    }
    RexNode unknown = builder.makeCall(IS_NULL, equal);
    RexNode grade = builder.makeCall(CASE, equal, number(2), unknown, number(1), number(0));
    RelNode grades = Plans.project(plan, List.of(grade));
    RexNode best =
        attach(correlation, total(grades, call(MAX, grades, 0)), JoinRelType.LEFT).get(0);
    return threeValued(
        builder.makeCall(EQUALS, best, number(2)), builder.makeCall(EQUALS, best, number(1)));
  }

  /** Compares with the least and the greatest value, since no other can do better. */
  private RexNode some(
      CorrelatedJoin correlation,
      SqlParserPos position,
      List<RexNode> keys,
      SqlKind comparison,
      RelNode plan) {
    if (keys.size() != 1) {
      throw new StatementException(
          position, "A row of several values can be compared only by IN, = ANY or <> ALL");
    }
    RelNode summary =
        total(
            plan, call(COUNT, plan), call(COUNT, plan, 0), call(MIN, plan, 0), call(MAX, plan, 0));
    List<RexNode> totals = attach(correlation, summary, JoinRelType.LEFT);
    SqlOperator operator = RelOptUtil.op(comparison, EQUALS);
    RexNode least = compare(operator, keys.get(0), totals.get(2));
    RexNode greatest = compare(operator, keys.get(0), totals.get(3));
    RexNode found =
        switch (comparison) {
          case LESS_THAN, LESS_THAN_OR_EQUAL -> greatest;
          case GREATER_THAN, GREATER_THAN_OR_EQUAL -> least;
          default -> builder.makeCall(OR, least, greatest);
        };
    return verdict(found, keys.get(0), totals);
  }

  /**
   * Returns TRUE where a match was found, else NULL if one of the comparisons was with NULL.
   *
   * @param counts the number of the subquery's rows, and then of those that are not NULL
   */
  private RexNode verdict(RexNode found, RexNode key, List<RexNode> counts) {
    RexNode anyRow = builder.makeCall(GREATER_THAN, counts.get(0), number(0));
    return threeValued(
        found,
        builder.makeCall(
            OR,
            builder.makeCall(LESS_THAN, counts.get(1), counts.get(0)),
            builder.makeCall(AND, anyRow, builder.makeCall(IS_NULL, key))));
  }

  private RexNode threeValued(RexNode found, RexNode unknown) {
    RexNode yes = builder.makeLiteral(true);
    return builder.makeCall(
        CASE,
        found,
        yes,
        unknown,
        builder.makeNullLiteral(yes.getType()),
        builder.makeLiteral(false));
  }

  private RexNode equal(List<RexNode> keys, List<RexNode> members) {
    List<RexNode> parts = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      parts.add(compare(EQUALS, keys.get(i), members.get(i)));
    }
    return RexUtil.composeConjunction(builder, parts);
  }

  private RexNode compare(SqlOperator operator, RexNode first, RexNode second) {
    return builder.makeCall(operator, widened(first, second), widened(second, first));
  }

  /** Rounds an exact number that will be compared with an approximate one. */
  private RexNode widened(RexNode value, RexNode other) {
    if (!SqlTypeUtil.isExactNumeric(value.getType())
        || !SqlTypeUtil.isApproximateNumeric(other.getType())) {
      return value;
    }
    RelDataType type =
        builder
            .getTypeFactory()
            .createTypeWithNullability(
                builder.getTypeFactory().createSqlType(SqlTypeName.DOUBLE),
                value.getType().isNullable());
    return builder.makeAbstractCast(type, value, false);
  }

  /** Joins a plan to the rows, and returns its columns there. */
  private List<RexNode> attach(CorrelatedJoin correlation, RelNode plan, JoinRelType type) {
    int width = rows.getRowType().getFieldCount();
    rows = correlation.join(plan, type);
    return Plans.columns(rows).subList(width, rows.getRowType().getFieldCount());
  }

  /** Returns a column of the rows with the value of an expression, which is computed once. */
  private RexNode column(RexNode expression) {
    if (expression instanceof RexInputRef) {
      return expression;
    }
    List<RexNode> columns = Plans.columns(rows);
    columns.add(expression);
    rows = Plans.project(rows, columns);
    return builder.makeInputRef(rows, columns.size() - 1);
  }

  private RexNode number(long value) {
    return builder.makeBigintLiteral(BigDecimal.valueOf(value));
  }

  private static RelNode distinct(RelNode plan) {
    ImmutableBitSet all = ImmutableBitSet.range(plan.getRowType().getFieldCount());
    return LogicalAggregate.create(plan, List.of(), all, null, List.of());
  }

  private static RelNode total(RelNode plan, AggregateCall... calls) {
    return LogicalAggregate.create(plan, List.of(), ImmutableBitSet.of(), null, List.of(calls));
  }

  private static AggregateCall call(SqlAggFunction function, RelNode plan, Integer... arguments) {
    return call(function, plan, true, arguments);
  }

  private static AggregateCall call(
      SqlAggFunction function, RelNode plan, boolean ofAllRows, Integer... arguments) {
    return AggregateCall.create(
        SqlParserPos.ZERO,
        function,
        false,
        false,
        false,
        List.of(),
        List.of(arguments),
        -1,
        null,
        RelCollations.EMPTY,
        ofAllRows,
        plan,
        null,
        null);
  }
}
