package dev.lockstep.dialect.internal.validate;

import static dev.lockstep.dialect.internal.Dialect.Switch.TIME_COLUMN_IS_INHERITED;
import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.LockstepConformance;
import dev.lockstep.dialect.internal.function.Coercions;
import dev.lockstep.dialect.internal.function.FunctionNames;
import dev.lockstep.dialect.internal.function.PeriodSpellings;
import dev.lockstep.dialect.internal.join.JoinConditions;
import dev.lockstep.dialect.internal.join.JoinMarker;
import dev.lockstep.dialect.internal.join.WindowJoinGrouping;
import dev.lockstep.dialect.internal.latest.DistinctOn;
import dev.lockstep.dialect.internal.latest.LatestOn;
import dev.lockstep.dialect.internal.over.NamedWindows;
import dev.lockstep.dialect.internal.over.OverMarker;
import dev.lockstep.dialect.internal.pattern.RowPatternSyntax;
import dev.lockstep.dialect.internal.postgres.PostgresSyntax;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.NameResolver;
import dev.lockstep.dialect.internal.scope.SelectStep;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.shorthand.AllColumns;
import dev.lockstep.dialect.internal.shorthand.ColumnPatterns;
import dev.lockstep.dialect.internal.shorthand.ReusedAliases;
import dev.lockstep.dialect.internal.shorthand.SummarizeSyntax;
import dev.lockstep.dialect.internal.shorthand.UnionByName;
import dev.lockstep.dialect.internal.syntax.OperatorOverloads;
import dev.lockstep.dialect.internal.syntax.PairedArrays;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.dialect.internal.window.TimeSeriesSql;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.runtime.CalciteException;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.SqlUnnestOperator;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.util.SqlBasicVisitor;
import org.apache.calcite.sql.validate.ListScope;
import org.apache.calcite.sql.validate.SelectScope;
import org.apache.calcite.sql.validate.SqlMoniker;
import org.apache.calcite.sql.validate.SqlValidatorCatalogReader;
import org.apache.calcite.sql.validate.SqlValidatorImpl;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's validator, with our rewrites run at the points where what they need is known. It serves
 * one statement. After it, every time column, key and grouping is explicit in the syntax tree.
 */
public final class LockstepValidator extends SqlValidatorImpl implements SelectValidator {
  private static final int MAX_ITEMS_CHECKED_FOR_ROLLUP = 200;

  private final Language language;
  private final Runnable checkpoint;
  private final Coercions coercions;
  private final TimeColumnTracker timelines = new TimeColumnTracker(this);
  private final SelectLists selectLists;
  private final List<SelectStep> steps;
  private final Map<SqlNode, FromClause> joins = new IdentityHashMap<>();
  private final Set<SqlNode> subqueriesInFrom = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<SqlValidatorNamespace> retyped =
      Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<SqlDynamicParam> parameters = new ArrayList<>();
  private final Map<SqlSelect, Boolean> aggregating = new IdentityHashMap<>();
  private final ResolvedColumns resolved = new ResolvedColumns();
  private final UnionByName unionsByName = new UnionByName();
  private final Map<SqlSelect, SqlNodeList> hiddenItems = new IdentityHashMap<>();
  private final DistinctOn distinctOn = new DistinctOn();
  private int rewriteDepth;

  public LockstepValidator(
      SqlOperatorTable operators,
      SqlValidatorCatalogReader catalog,
      RelDataTypeFactory types,
      Language language,
      Runnable checkpoint) {
    super(operators, catalog, types, config(language));
    this.language = language;
    this.checkpoint = checkpoint;
    this.coercions = new Coercions(language);
    this.selectLists = new SelectLists(language);
    this.steps =
        List.of(
            distinctOn,
            new SummarizeSyntax(),
            PeriodSpellings.step(language),
            new WindowJoinGrouping(this),
            new GroupKeysStep(this),
            TimeSeriesSql.step(this),
            new OuterColumns(this));
  }

  private static Config config(Language language) {
    return Config.DEFAULT
        .withIdentifierExpansion(true)
        .withCallRewrite(false)
        .withConformance(LockstepConformance.INSTANCE)
        .withDefaultNullCollation(language.dialect().nullCollation());
  }

  @Override
  public Language language() {
    return language;
  }

  /** Throws if the statement has been cancelled, or has run out of time. */
  public void checkpoint() {
    checkpoint.run();
  }

  public DistinctOn distinctOn() {
    return distinctOn;
  }

  /** Returns the time column of a validated query, or -1. */
  public int timeColumn(SqlNode query) {
    return timelines.timeOf(query);
  }

  /** Returns the types of the parameters by their index; text for those that nothing reads. */
  public List<RelDataType> parameterTypes() {
    RelDataType text = typeFactory.createSqlType(SqlTypeName.VARCHAR);
    List<RelDataType> types = new ArrayList<>();
    for (SqlDynamicParam parameter : parameters) {
      while (types.size() <= parameter.getIndex()) {
        types.add(text);
      }
      RelDataType type = getValidatedNodeTypeIfKnown(parameter);
      if (type != null && !type.equals(unknownType)) {
        types.set(parameter.getIndex(), type);
      }
    }
    return types;
  }

  /** Returns the names under which the result shows the columns of a validated query. */
  public List<String> labels(SqlNode query) {
    SqlNode first = query;
    while (first instanceof SqlWith || first.isA(SqlKind.SET_QUERY)) {
      first = first instanceof SqlWith with ? with.body : ((SqlCall) first).operand(0);
    }
    List<String> labels = new ArrayList<>(getValidatedNodeType(query).getFieldNames());
    if (first instanceof SqlSelect select) {
      labels.replaceAll(name -> selectLists.label(select, name));
    }
    return labels;
  }

  /** Returns the row type that a join gave a table in FROM, or null if it has its own. */
  public @Nullable RelDataType retypedRow(SqlNode table) {
    SqlValidatorNamespace namespace = retyped.isEmpty() ? null : getNamespace(table);
    return namespace != null && retyped.contains(namespace) ? namespace.getRowType() : null;
  }

  /** Calcite asks once for each select item, and would search all the items each time. */
  @Override
  public boolean isAggregate(SqlSelect select) {
    Boolean settled = aggregating.get(select);
    return settled != null ? settled : super.isAggregate(select);
  }

  @Override
  public boolean isAggregateCall(SqlNode node) {
    checkpoint();
    if (!(node instanceof SqlCall call)) {
      return false;
    }
    return SyntaxTrees.modifiesFunction(call)
        ? isAggregateCall(call.operand(0))
        : OperatorOverloads.of(call.getOperator(), this).stream()
            .anyMatch(function -> function.isAggregator() && !function.requiresOver());
  }

  @Override
  public FromClause sideOf(SqlJoin join, boolean right) {
    SqlNode side = right ? join.getRight() : join.getLeft();
    ListScope scope = (ListScope) getJoinScope(join);
    return describe(side, scope, right ? scope.getChildren().size() - 1 : 0);
  }

  private FromClause describe(SqlNode from, ListScope scope, int child) {
    FromClause joined = joins.get(from);
    if (joined != null) {
      return joined;
    }
    List<SqlMoniker> aliases = new ArrayList<>();
    scope.findAliases(aliases);
    SqlValidatorNamespace namespace = scope.getChildren().get(child);
    String alias = aliases.get(child).getFullyQualifiedNames().get(0);
    return FromClause.of(timelines.describe(alias, namespace));
  }

  @Override
  protected @Nullable SqlNode performUnconditionalRewrites(
      @Nullable SqlNode node, boolean underFrom) {
    if (node == null) {
      return null;
    }
    if (node instanceof SqlBasicCall call && call.getOperator() == SqlLibraryOperators.INFIX_CAST) {
      call.setOperator(SqlStdOperatorTable.CAST);
    }
    if (node instanceof SqlBasicCall call
        && call.getOperator() instanceof SqlUnnestOperator unnest
        && call.operandCount() > 1) {
      call.setOperator(new PairedArrays(unnest.withOrdinality));
    }
    HiddenTimes.hideFromAllColumns(node, getCatalogReader());
    if (node instanceof SqlDynamicParam parameter) {
      parameters.add(parameter);
    }
    checkpoint();
    unionsByName.wrapSides(node);
    rewriteDepth++;
    PostgresSyntax.beforeOperands(node, this);
    SqlNode standard = super.performUnconditionalRewrites(MisuseChecks.mended(node), underFrom);
    SqlNode rewritten = coercions.rewrite(PostgresSyntax.rewrite(standard, this), this);
    MisuseChecks.check(rewritten, this);
    if (--rewriteDepth == 0) {
      PostgresSyntax.nameObjects(rewritten);
      runStepsBeforeScopes(rewritten);
    }
    return rewritten;
  }

  private void runStepsBeforeScopes(SqlNode root) {
    forEachSelect(root, select -> NamedWindows.inline(select, this));
    CommonTables commonTables = new CommonTables(root);
    PlanLimits.checkSelects(root, commonTables);
    new OuterAggregates(this, commonTables).visit(root);
    forEachSelect(
        root,
        select -> {
          JoinConditions.requireConditions(select);
          steps.forEach(step -> step.beforeScopes(select));
        });
  }

  /** Visits inner queries before outer ones. */
  private static void forEachSelect(SqlNode root, Consumer<SqlSelect> action) {
    root.accept(
        new SqlBasicVisitor<@Nullable Void>() {
          @Override
          public @Nullable Void visit(SqlCall call) {
            for (SqlNode operand : call.getOperandList()) {
              if (operand != null) {
                operand.accept(this);
              }
            }
            if (call instanceof SqlSelect select) {
              action.accept(select);
            }
            return null;
          }
        });
  }

  @Override
  public CalciteException handleUnresolvedFunction(
      SqlCall call, SqlOperator function, List<RelDataType> types, @Nullable List<String> names) {
    StatementException unknown = FunctionNames.unknown(call, this);
    if (unknown != null) {
      throw unknown;
    }
    return super.handleUnresolvedFunction(call, function, types, names);
  }

  @Override
  public RelDataType deriveType(SqlValidatorScope scope, SqlNode expression) {
    checkpoint();
    if (expression instanceof SqlCall call && getValidatedNodeTypeIfKnown(call) == null) {
      RelDataType type =
          isFilterOfOrdered(call)
              ? filteredType(scope, call)
              : coercions.deriveType(this, scope, call);
      if (type != null) {
        setValidatedNodeType(call, type);
        return type;
      }
    }
    if (expression instanceof SqlIdentifier name && getValidatedNodeTypeIfKnown(name) == null) {
      RelDataType type = resolved.type(scope, name, () -> super.deriveType(scope, name));
      setValidatedNodeType(name, type);
      return type;
    }
    return super.deriveType(scope, expression);
  }

  @Override
  public void validateIdentifier(SqlIdentifier name, SqlValidatorScope scope) {
    if (!resolved.isSpelledOut(name, scope)) {
      super.validateIdentifier(name, scope);
    }
  }

  @Override
  public SqlNode expand(SqlNode expression, SqlValidatorScope scope) {
    return resolved.isExpanded(expression, scope)
        ? SyntaxTrees.copyCalls(expression)
        : super.expand(expression, scope);
  }

  @Override
  public SqlNode expandSelectExpr(
      SqlNode item, SelectScope scope, SqlSelect select, Map<String, SqlNode> expansions) {
    return resolved.isExpanded(item, scope)
        ? SyntaxTrees.copyCalls(item)
        : super.expandSelectExpr(item, scope, select, expansions);
  }

  /** Calcite would take the ORDER BY in {@code string_agg(x ORDER BY y) FILTER ..} for a value. */
  private static boolean isFilterOfOrdered(SqlCall call) {
    return call.getKind() == SqlKind.FILTER
        && call.operand(0) instanceof SqlCall function
        && function.getOperator().getSyntax() == SqlSyntax.ORDERED_FUNCTION;
  }

  private RelDataType filteredType(SqlValidatorScope scope, SqlCall filter) {
    deriveType(scope, filter.operand(1));
    if (Util.last(filter.<SqlCall>operand(0).getOperandList()) instanceof SqlNodeList order) {
      order.forEach(
          key -> deriveType(scope.getOperandScope(filter.operand(0)), OrderKeys.key(key)));
    }
    RelDataType type =
        typeFactory.createTypeWithNullability(deriveType(scope, filter.operand(0)), true);
    setValidatedNodeType(filter.operand(0), type);
    return type;
  }

  @Override
  protected void validateFrom(SqlNode node, RelDataType targetRowType, SqlValidatorScope scope) {
    if (node.getKind() == SqlKind.AS && ((SqlCall) node).operandCount() == 2) {
      subqueriesInFrom.add(SqlUtil.stripAs(node));
    }
    super.validateFrom(node, targetRowType, scope);
  }

  @Override
  public void validateWith(SqlWith with, SqlValidatorScope scope) {
    for (SqlNode item : with.withList) {
      if (((SqlWithItem) item).columnList == null) {
        subqueriesInFrom.add(((SqlWithItem) item).query);
      }
    }
    super.validateWith(with, scope);
  }

  @Override
  protected void validateJoin(SqlJoin join, SqlValidatorScope scope) {
    if (joins.containsKey(join)) {
      return;
    }
    SqlValidatorScope joinScope = getJoinScope(join);
    validateFrom(join.getLeft(), unknownType, joinScope);
    validateFrom(join.getRight(), unknownType, joinScope);
    JoinConditions conditions = new JoinConditions(join, sideOf(join, false), sideOf(join, true));
    List<String> using = conditions.makeExplicit();
    conditions
        .retypedTables(typeFactory)
        .forEach(
            (table, row) -> {
              table.namespace().setType(row);
              retyped.add(table.namespace());
            });
    super.validateJoin(join, scope);
    joins.put(
        join,
        JoinedColumns.of(
            sideOf(join, false),
            sideOf(join, true),
            join.getJoinType(),
            JoinMarker.formOf(join),
            using));
  }

  /** Calcite's own insists on finding one of its calls with OVER. */
  @Override
  protected void validateQualifyClause(SqlSelect select) {
    SqlNode written = select.getQualify();
    if (written != null) {
      SqlValidatorScope scope = getSelectScope(select);
      SqlNode condition = expand(written, scope);
      select.setQualify(condition);
      inferUnknownTypes(typeFactory.createSqlType(SqlTypeName.BOOLEAN), scope, condition);
      condition.validate(this, scope);
      if (!SqlTypeUtil.inBooleanFamily(deriveType(scope, condition))) {
        throw new StatementException(condition.getParserPosition(), "QUALIFY must be a condition");
      }
    }
  }

  @Override
  protected void validateGroupClause(SqlSelect select) {
    super.validateGroupClause(select);
    refuseOver(select.getGroup(), "GROUP BY cannot have a function with OVER; use a subquery");
  }

  @Override
  protected void validateHavingClause(SqlSelect select) {
    super.validateHavingClause(select);
    refuseOver(select.getHaving(), "HAVING cannot have a function with OVER; use QUALIFY");
  }

  @Override
  protected void validateSelect(SqlSelect select, RelDataType target) {
    super.validateSelect(select, target);
    SqlNodeList items = hiddenItems.remove(select);
    if (items != null) {
      select.setSelectList(items);
    }
  }

  /**
   * Next, Calcite resolves every column of the select list twice more, to see whether it is one
   * that Druid has rolled up. A wide list is put aside for that.
   */
  @Override
  protected void validateOrderList(SqlSelect select) {
    validateOrderKeys(select);
    if (select.getSelectList().size() > MAX_ITEMS_CHECKED_FOR_ROLLUP) {
      hiddenItems.put(select, select.getSelectList());
      select.setSelectList(SqlNodeList.EMPTY);
    }
  }

  /** Shows Calcite only the keys that are no select items. */
  private void validateOrderKeys(SqlSelect select) {
    SqlNodeList all = select.getOrderList();
    if (all == null) {
      return;
    }
    RelDataType row = requireNonNull(getNamespace(select)).getRowType();
    Predicate<SqlNode> isItem = item -> OrderKeys.column(OrderKeys.key(item), row) >= 0;
    select.setOrderBy(
        new SqlNodeList(all.stream().filter(isItem.negate()).toList(), all.getParserPosition()));
    super.validateOrderList(select);
    Iterator<SqlNode> validated = requireNonNull(select.getOrderList()).iterator();
    all.replaceAll(item -> isItem.test(item) ? item : validated.next());
    select.setOrderBy(all);
  }

  /** Keeps Calcite out of the subqueries of a key, where it would take every name for a column. */
  @Override
  public SqlNode expandOrderExpr(SqlSelect select, SqlNode key) {
    if (!SqlUtil.containsCall(key, call -> call.isA(SqlKind.QUERY))) {
      return super.expandOrderExpr(select, key);
    }
    SqlNode expanded =
        SyntaxTrees.rewrite(
            key,
            node -> node instanceof SqlIdentifier ? super.expandOrderExpr(select, node) : null);
    inferUnknownTypes(unknownType, getOrderScope(select), expanded);
    deriveType(getOrderScope(select), expanded);
    return expanded;
  }

  private static void refuseOver(@Nullable SqlNode clause, String message) {
    if (clause != null && OverMarker.occursIn(clause)) {
      throw new StatementException(clause.getParserPosition(), message);
    }
  }

  /** Calcite calls this right after it has validated FROM, and before any other clause. */
  @Override
  protected void validateWhereClause(SqlSelect select) {
    SqlNode tables = select.getFrom();
    FromClause from =
        tables == null
            ? FromClause.NONE
            : describe(tables, requireNonNull(getRawSelectScope(select)), 0);
    resolved.open(getWhereScope(select), from);
    boolean isView = HiddenTimes.takeRequest(select);
    unionsByName.selectColumns(select, from, this);
    boolean hasStar =
        select.getSelectList().stream()
            .anyMatch(item -> item instanceof SqlIdentifier name && name.isStar());
    selectLists.expandStars(select, from);
    ColumnPatterns.expand(select, from);
    ReusedAliases.expand(select, from, this);
    timelines.record(select, from);
    LatestOn.resolve(select, from, this);
    NameResolver.resolve(select, from);
    AliasesAndColumns.resolve(select, from, this);
    if (RowPatternSyntax.givesOneRowPerMatch(select)) {
      subqueriesInFrom.remove(select);
    }
    FromColumn time = from.time();
    if (time != null
        && time.hidden()
        && (from.timelines().isEmpty() || isView || !language.has(TIME_COLUMN_IS_INHERITED))) {
      if ((isView || subqueriesInFrom.contains(select))
          && !select.isDistinct()
          && !isAggregate(select)) {
        timelines.passOn(select, time, hasStar && !from.timelines().isEmpty());
      }
    } else if (language.has(TIME_COLUMN_IS_INHERITED)
        && subqueriesInFrom.contains(select)
        && !select.isDistinct()
        && (!isAggregate(select) || WindowJoinGrouping.groupsByDriver(select))) {
      timelines.inherit(select, from);
    }
    steps.forEach(step -> step.afterFrom(select, from));
    aggregating.put(select, super.isAggregate(select));
    if (isAggregate(select)) {
      PlanLimits.checkGrouping(select);
    }
    AllColumns.expandOrderBy(select);
    selectLists.renameRepeats(select);
    super.validateWhereClause(select);
  }
}
