package dev.lockstep.dialect.internal.convert;

import static dev.lockstep.dialect.internal.Dialect.Switch.DOUBLE_NULLS_SORT_HIGH;

import com.google.common.collect.ImmutableList;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.function.Convertlets;
import dev.lockstep.dialect.internal.join.JoinMarker;
import dev.lockstep.dialect.internal.join.PendingJoin;
import dev.lockstep.dialect.internal.over.OverMarker;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.parser.LimitSyntax;
import dev.lockstep.dialect.internal.subquery.OuterValues;
import dev.lockstep.dialect.internal.subquery.OuterValues.OuterRow;
import dev.lockstep.dialect.internal.syntax.PairedArrays;
import dev.lockstep.dialect.internal.syntax.Repetitions;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.dialect.internal.validate.LockstepValidator;
import dev.lockstep.dialect.internal.validate.MisuseChecks;
import dev.lockstep.dialect.internal.validate.OrderKeys;
import dev.lockstep.dialect.internal.validate.OuterAggregates;
import dev.lockstep.dialect.internal.validate.OuterColumns;
import dev.lockstep.rel.LogicalLimitFromEnd;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.apache.calcite.config.NullCollation;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.Prepare;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelFieldCollation.Direction;
import org.apache.calcite.rel.RelFieldCollation.NullDirection;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.AggregatingSelectScope;
import org.apache.calcite.sql.validate.ListScope;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.apache.calcite.sql2rel.SqlRexConvertlet;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.SqlToRelConverter;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/** Calcite's converter from syntax trees to plans, taught our markers, durations and joins. */
final class LockstepSqlToRelConverter extends SqlToRelConverter {
  /**
   * Expressions stay as written, since Calcite's folding loses digits and zones, and its merging of
   * projections computes a column again for each use.
   */
  private static final Config SETTINGS =
      config()
          .withExpand(false)
          .withInSubQueryThreshold(Integer.MAX_VALUE)
          .withRemoveSortInSubQuery(false)
          .withRelBuilderConfigTransform(
              builder ->
                  builder
                      .withSimplify(false)
                      .withSimplifyValues(false)
                      .withBloat(-1)
                      .withAggregateUnique(true)
                      .withPruneInputOfAggregate(false)
                      .withPushJoinCondition(false));

  private final LockstepValidator lockstepValidator;
  private final Convertlets convertlets;
  private final OuterValues outerValues = new OuterValues(rexBuilder);

  /** For the marker of each aggregate that was moved out of a subquery, what converts it. */
  private final Map<SqlOperator, Supplier<RexNode>> outerAggregates = new IdentityHashMap<>();

  /** The queries whose rows are groups by now. */
  private final Set<Blackboard> grouped = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The joins being converted, innermost first. */
  private final Deque<OpenJoin> joins = new ArrayDeque<>();

  /** The subquery that is being handed back to Calcite. */
  private @Nullable SqlNode handedBack;

  /** A join, with what is known of its inputs so far. */
  private static final class OpenJoin {
    private final SqlJoin join;
    private @Nullable RelNode left;
    private @Nullable OuterRow leftRow;

    OpenJoin(SqlJoin join) {
      this.join = join;
    }
  }

  LockstepSqlToRelConverter(
      RelOptTable.ViewExpander views,
      LockstepValidator validator,
      Prepare.CatalogReader catalog,
      RelOptCluster cluster,
      Convertlets convertlets) {
    super(views, validator, catalog, cluster, guarded(convertlets), SETTINGS);
    this.lockstepValidator = validator;
    this.convertlets = convertlets;
  }

  private static SqlRexConvertletTable guarded(Convertlets convertlets) {
    Repetitions<RexNode> repetitions =
        new Repetitions<>(node -> node instanceof RexCall call ? call.getOperands() : List.of());
    return written -> {
      SqlRexConvertlet convertlet = convertlets.get(written);
      return convertlet == null
          ? null
          : (context, call) -> {
            RexNode converted = convertlet.convertCall(context, call);
            repetitions.check(converted, call.getParserPosition());
            return converted;
          };
    };
  }

  @Override
  protected @Nullable RexNode convertExtendedExpression(SqlNode node, Blackboard blackboard) {
    lockstepValidator.checkpoint();
    if (node instanceof SqlCall call && call.getOperator() instanceof OverMarker over) {
      return over.convert(call, blackboard, blackboard.scope, convertlets);
    }
    if (node instanceof DurationLiteral duration) {
      return duration.toRex(rexBuilder);
    }
    if (node instanceof SqlIdentifier name) {
      return convertName(name, blackboard);
    }
    if (node instanceof SqlCall call && call.getOperator() instanceof MarkerOperator marker) {
      return convertMarker(call, marker, blackboard);
    }
    if (node == handedBack) {
      handedBack = null;
    } else if (node instanceof SqlCall call && isSubquery(call)) {
      handedBack = call;
      return outerValues.subquery(
          call.getParserPosition(),
          blackboard,
          blackboard.scope,
          () -> blackboard.convertExpression(call));
    }
    return null;
  }

  private static boolean isSubquery(SqlCall call) {
    return switch (call.getKind()) {
      case IN, NOT_IN, SOME, ALL -> !(call.operand(1) instanceof SqlNodeList);
      case SCALAR_QUERY,
          EXISTS,
          UNIQUE,
          ARRAY_QUERY_CONSTRUCTOR,
          MAP_QUERY_CONSTRUCTOR,
          MULTISET_QUERY_CONSTRUCTOR ->
          true;
      default -> false;
    };
  }

  /** Calcite has dealt with the keys of a grouped query before it asks here. */
  private @Nullable RexNode convertName(SqlIdentifier name, Blackboard blackboard) {
    RexNode outer = outerValues.column(name, blackboard, blackboard.scope);
    if (outer == null
        && grouped.contains(blackboard)
        && !name.isStar()
        && lockstepValidator.makeNullaryCall(name) == null) {
      throw new StatementException(
          name.getParserPosition(), "Expression '" + name + "' is not being grouped");
    }
    return outer;
  }

  private RexNode convertMarker(SqlCall call, MarkerOperator marker, Blackboard blackboard) {
    if (marker == OuterAggregates.WITH_AGGREGATES) {
      for (int i = 1; i < call.operandCount(); i += 2) {
        SqlNode aggregate = call.operand(i + 1);
        outerAggregates.put(
            call.<SqlCall>operand(i).getOperator(), () -> outerValues.value(aggregate, blackboard));
      }
    }
    if (marker == OuterAggregates.WITH_AGGREGATES || marker == OuterColumns.CONSTANT) {
      return blackboard.convertExpression(call.operand(0));
    }
    if (marker == MisuseChecks.NULLABLE) {
      RexNode value = blackboard.convertExpression(call.operand(0));
      return value.getType().isNullable()
          ? value
          : rexBuilder.makeAbstractCast(
              typeFactory.createTypeWithNullability(value.getType(), true), value, false);
    }
    Supplier<RexNode> aggregate = outerAggregates.get(marker);
    if (aggregate != null) {
      return aggregate.get();
    }
    List<RexNode> operands = new ArrayList<>();
    call.getOperandList().forEach(operand -> operands.add(blackboard.convertExpression(operand)));
    return rexBuilder.makeCall(
        call.getParserPosition(), rexBuilder.deriveReturnType(marker, operands), marker, operands);
  }

  /** Gives GROUPING the very nodes of the keys, as a copy is typed to admit NULL and so differs. */
  @Override
  protected void convertAgg(
      Blackboard blackboard, SqlSelect select, List<SqlNode> orderKeys, List<SqlNode> extras) {
    List<SqlNode> keys =
        ((AggregatingSelectScope) lockstepValidator.getSelectScope(select))
            .resolved.get().groupExprList;
    List<SqlNode> outputs = new ArrayList<>(select.getSelectList());
    outputs.addAll(orderKeys);
    outputs.addAll(extras);
    if (select.getHaving() != null) {
      outputs.add(select.getHaving());
    }
    outputs.forEach(output -> SyntaxTrees.rewrite(output, node -> shareKeys(node, keys)));
    super.convertAgg(blackboard, select, orderKeys, extras);
  }

  private static @Nullable SqlNode shareKeys(SqlNode node, List<SqlNode> keys) {
    if (node.getKind() == SqlKind.GROUPING && node instanceof SqlCall call) {
      for (int i = 0; i < call.operandCount(); i++) {
        for (SqlNode key : keys) {
          if (key.equalsDeep(call.operand(i), Litmus.IGNORE)) {
            call.setOperand(i, key);
          }
        }
      }
    }
    return null;
  }

  @Override
  protected RelNode createAggregate(
      Blackboard blackboard,
      ImmutableBitSet keys,
      ImmutableList<ImmutableBitSet> sets,
      List<AggregateCall> calls) {
    grouped.add(blackboard);
    return new AggregateBuilder(
            blackboard.root(),
            keys,
            (someSets, someCalls) -> super.createAggregate(blackboard, keys, someSets, someCalls))
        .aggregate(sets, calls);
  }

  /** Calcite takes a union in WITH for a recursion if it reads any table of the same name. */
  @Override
  protected RelNode convertSetOp(SqlCall call) {
    SqlValidatorNamespace namespace = lockstepValidator.getNamespace(call);
    if (call.getKind() != SqlKind.UNION
        || namespace == null
        || !(namespace.getEnclosingNode() instanceof SqlWithItem item)
        || item.recursive.booleanValue()) {
      return super.convertSetOp(call);
    }
    List<RelNode> inputs = new ArrayList<>();
    call.getOperandList()
        .forEach(query -> inputs.add(convertQueryRecursive(query, false, null).project()));
    return LogicalUnion.create(inputs, ((SqlSetOperator) call.getOperator()).isAll());
  }

  /**
   * Treats an inner WITH as any subquery. Calcite would hold it to its validated type, in which an
   * outer key of grouping sets admits NULL even within an aggregate's argument.
   */
  @Override
  public RelRoot convertWith(SqlWith with, boolean top) {
    return top ? super.convertWith(with, true) : convertQueryRecursive(with.body, false, null);
  }

  @Override
  protected RelNode createJoin(
      Blackboard blackboard, RelNode left, RelNode right, RexNode condition, JoinRelType type) {
    boolean ours = condition instanceof RexCall call && call.getOperator() instanceof JoinMarker;
    OpenJoin open = joins.peek();
    if (open != null && open.leftRow != null && open.leftRow.isRead()) {
      SqlParserPos position = open.join.getRight().getParserPosition();
      if (ours) {
        throw new StatementException(
            position, "The right side of this join cannot use columns of the left side");
      }
      return outerValues.lateralJoin(position, open.leftRow, left, right, condition, type);
    }
    return ours
        ? new PendingJoin(left, right, condition, type)
        : super.createJoin(blackboard, left, right, condition, type);
  }

  @Override
  protected void convertFrom(
      Blackboard blackboard, @Nullable SqlNode from, @Nullable List<String> names) {
    lockstepValidator.checkpoint();
    OpenJoin open = joins.peek();
    if (open != null && from == open.join.getRight() && open.left != null) {
      List<SqlValidatorNamespace> tables =
          ((ListScope) lockstepValidator.getJoinScope(open.join)).getChildren();
      int leftTables =
          open.join.getLeft() instanceof SqlJoin join
              ? ((ListScope) lockstepValidator.getJoinScope(join)).getChildren().size()
              : 1;
      open.leftRow =
          outerValues.beside(
              tables.subList(0, leftTables),
              open.left,
              () -> convertTable(blackboard, from, names));
      return;
    }
    convertTable(blackboard, from, names);
    if (open != null && from == open.join.getLeft()) {
      open.left = blackboard.root;
    }
  }

  /** Converts a table, and casts it to the types that its join gives its columns. */
  private void convertTable(
      Blackboard blackboard, @Nullable SqlNode from, @Nullable List<String> names) {
    if (from instanceof SqlJoin join) {
      joins.push(new OpenJoin(join));
      super.convertFrom(blackboard, from, names);
      joins.pop();
    } else if (from instanceof SqlCall call && call.getOperator() instanceof PairedArrays) {
      convertArrays(blackboard, call);
    } else {
      super.convertFrom(blackboard, from, names);
    }
    RelDataType row = from == null ? null : lockstepValidator.retypedRow(from);
    if (row != null) {
      RelNode table = Objects.requireNonNull(blackboard.root);
      blackboard.setRoot(Plans.project(table, Plans.columns(table), row), true);
    }
  }

  private void convertArrays(Blackboard blackboard, SqlCall unnest) {
    List<RelNode> arrays = new ArrayList<>();
    for (SqlNode array : unnest.getOperandList()) {
      Blackboard own = createBlackboard(blackboard.scope, null, false);
      super.convertFrom(
          own,
          SqlStdOperatorTable.UNNEST_WITH_ORDINALITY.createCall(array.getParserPosition(), array),
          null);
      arrays.add(own.root());
    }
    RelNode paired = PairedArrays.pair(arrays);
    RelDataType row = Objects.requireNonNull(lockstepValidator.getNamespace(unnest)).getRowType();
    blackboard.setRoot(
        Plans.project(paired, Plans.columns(paired).subList(0, row.getFieldCount()), row), true);
  }

  @Override
  protected RelFieldCollation convertOrderItem(
      SqlSelect select,
      SqlNode item,
      List<SqlNode> extras,
      Direction direction,
      NullDirection nulls) {
    if (OrderKeys.key(item) != item) {
      return super.convertOrderItem(select, item, extras, direction, nulls);
    }
    RelDataType row = Objects.requireNonNull(lockstepValidator.getNamespace(select)).getRowType();
    int column = OrderKeys.column(item, row);
    NullDirection place = nulls;
    if (nulls == NullDirection.UNSPECIFIED) {
      boolean high =
          lockstepValidator.language().has(DOUBLE_NULLS_SORT_HIGH)
              && SqlTypeUtil.isApproximateNumeric(
                  column >= 0
                      ? row.getFieldList().get(column).getType()
                      : lockstepValidator.deriveType(
                          lockstepValidator.getOrderScope(select),
                          lockstepValidator.expandOrderExpr(select, item)));
      NullCollation usual =
          high ? NullCollation.HIGH : lockstepValidator.config().defaultNullCollation();
      place = usual.last(direction.isDescending()) ? NullDirection.LAST : NullDirection.FIRST;
    }
    return column >= 0
        ? new RelFieldCollation(column, direction, place)
        : super.convertOrderItem(select, item, extras, direction, place);
  }

  @Override
  protected void convertOrder(
      SqlSelect select,
      Blackboard blackboard,
      RelCollation collation,
      List<SqlNode> extras,
      @Nullable SqlNode offset,
      @Nullable SqlNode fetch) {
    ToIntFunction<SqlNode> columnOf =
        key ->
            convertOrderItem(
                    select, key, new ArrayList<>(extras), Direction.ASCENDING, NullDirection.LAST)
                .getFieldIndex();
    RelNode kept =
        lockstepValidator.distinctOn().apply(select, blackboard.root(), collation, columnOf);
    if (kept != blackboard.root) {
      blackboard.setRoot(kept, false);
    }
    if (!(fetch instanceof SqlCall range) || !LimitSyntax.FROM_END.marks(range)) {
      super.convertOrder(select, blackboard, collation, extras, offset, fetch);
      return;
    }
    super.convertOrder(select, blackboard, collation, extras, offset, null);
    long start = range.<SqlLiteral>operand(0).longValue(true);
    long dropped = range.<SqlLiteral>operand(1).longValue(true);
    RelNode limit =
        LogicalLimitFromEnd.create(Objects.requireNonNull(blackboard.root), start, dropped);
    // Calcite insists on a Sort at the top of an ordered query; this one changes nothing.
    RexNode zero = rexBuilder.makeExactLiteral(BigDecimal.ZERO);
    blackboard.setRoot(LogicalSort.create(limit, RelCollations.EMPTY, zero, null), false);
  }

  static SqlValidatorScope scopeOf(SqlRexContext context) {
    return context instanceof Blackboard query
        ? query.scope
        : context.getValidator().getEmptyScope();
  }
}
