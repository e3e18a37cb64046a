package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.syntax.OperatorOverloads;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.BoundAggregate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlJdbcFunctionCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;

/** The validator's side of a dialect's casts, arithmetic and functions; see {@link Convertlets}. */
public final class Coercions {
  /** The functions whose first argument may be a bare unit, which the parser takes for a column. */
  private static final Set<String> UNIT_FIRST = Set.of("DATEADD", "DATEDIFF", "DATE_PART");

  private final Language language;

  public Coercions(Language language) {
    this.language = language;
  }

  /** Returns the type of a call, or null if Calcite's own derivation applies. */
  public @Nullable RelDataType deriveType(
      SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    if (isTotalOfIntervals(validator, scope, call)) {
      return call.getOperator().inferReturnType(new SqlCallBinding(validator, scope, call));
    }
    FunctionCall.Rule rule = CallRules.find(call);
    RexNode typed =
        rule == null ? null : rule.apply(FunctionCall.typing(call, validator, scope, language));
    RelDataType type = typed == null ? deriveUnchecked(validator, scope, call) : typed.getType();
    return type == null ? null : scope.nullifyType(call, type);
  }

  /** Types a function of Calcite's that may trip over wrong arguments instead of reporting them. */
  private static @Nullable RelDataType deriveUnchecked(
      SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    SqlOperator operator = call.getOperator();
    if (FunctionTable.isStandIn(operator)) {
      throw inapplicable(call);
    }
    if (!(operator instanceof SqlFunction)
        || operator.isAggregator()
        || !operator.getClass().getName().startsWith("org.apache.calcite.sql.")) {
      return null;
    }
    try {
      return operator.deriveType(validator, scope, call);
    } catch (NullPointerException
        | IllegalArgumentException
        | IndexOutOfBoundsException
        | ClassCastException
        | AssertionError e) {
      throw inapplicable(call);
    }
  }

  /** Calcite admits only numbers to SUM and AVG, though it can type them for intervals too. */
  private static boolean isTotalOfIntervals(
      SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    return (call.getKind() == SqlKind.AVG || call.getKind() == SqlKind.SUM)
        && call.operandCount() == 1
        && !(call.operand(0) instanceof SqlIdentifier name && name.isStar())
        && TypeCategory.of(validator.deriveType(scope.getOperandScope(call), call.operand(0)))
            == TypeCategory.DURATION;
  }

  private static StatementException inapplicable(SqlCall call) {
    return new StatementException(
        call.getParserPosition(),
        "Cannot apply " + call.getOperator().getName() + " to these arguments");
  }

  /** Prepares one node for validation, after its operands. It may change the node in place. */
  public SqlNode rewrite(SqlNode node, SqlValidator validator) {
    if (node instanceof SqlLiteral literal) {
      return TimeLiterals.rewrite(literal, language);
    }
    if (node instanceof SqlSelect select && language.has(Switch.LOOSE_TYPES)) {
      select.setWhere(asCondition(select.getWhere()));
      select.setHaving(asCondition(select.getHaving()));
    }
    if (!(node instanceof SqlCall call)) {
      return node;
    }
    resolveOverloaded(call, validator);
    AgeUses.rewrite(call, language);
    if (call.operandCount() > 1 && call.getOperator().isName("CHAR", false)) {
      throw new StatementException(
          call.getParserPosition(),
          "CHAR of several codes is not supported; join a CHAR of each with ||");
    }
    if (call.getOperator().equals(SqlLibraryOperators.MSSQL_CONVERT)) {
      SqlNode value = call.operand(1);
      return SqlStdOperatorTable.CAST.createCall(call.getParserPosition(), value, call.operand(0));
    }
    SqlCall aggregate = AggregateSpellings.rewrite(call, language);
    if (aggregate != call) {
      return aggregate;
    }
    return switch (call.getKind()) {
      case IN, NOT_IN -> inList(call);
      case EXTRACT -> withAnyDays(withStandardUnit(call));
      case JDBC_FN -> withoutEscape(call);

      case PLUS, MINUS, TIMES, DIVIDE, MOD -> withOwnOperands(call);
      case OTHER_FUNCTION ->
          withOwnOperands(BucketSpellings.rewrite(PeriodSpellings.rewrite(call), language));
      default -> call;
    };
  }

  /**
   * Makes a number or text a condition. AND with TRUE does so, and hides nothing from the planner.
   */
  private static @Nullable SqlNode asCondition(@Nullable SqlNode node) {
    if (node == null
        || node.isA(SqlKind.COMPARISON)
        || node.getKind() == SqlKind.AND
        || node.getKind() == SqlKind.OR) {
      return node;
    }
    SqlParserPos position = node.getParserPosition();
    return SqlStdOperatorTable.AND.createCall(
        position, node, SqlLiteral.createBoolean(true, position));
  }

  /** Calcite would refuse the days of a duration, whose type names only its seconds. */
  private static SqlCall withAnyDays(SqlCall extract) {
    return extract.operand(0) instanceof SqlIntervalQualifier unit
            && unit.timeFrameName == null
            && unit.getStartUnit() == TimeUnit.DAY
        ? Objects.requireNonNull(FunctionTable.ours("EXTRACT"))
            .createCall(extract.getParserPosition(), extract.getOperandList())
        : extract;
  }

  /** Spares Calcite's validator a name such as {@code ms}, which it does not know. */
  private SqlCall withStandardUnit(SqlCall call) {
    if (call.operand(0) instanceof SqlIntervalQualifier written
        && written.timeFrameName != null
        && !written.timeFrameName.startsWith(TimeUnits.WEEK_FROM)) {
      TimeUnit unit = TimeUnits.named(language, written.timeFrameName);
      if (unit != null) {
        call.setOperand(0, new SqlIntervalQualifier(unit, null, written.getParserPosition()));
      }
    }
    return call;
  }

  /**
   * Gives a call one of several overloads, among which Calcite chooses later by type. Until then
   * its name alone would make it a call of ours; or, for an aggregate that a host's table has too,
   * none.
   */
  private static void resolveOverloaded(SqlCall call, SqlValidator validator) {
    if (call instanceof SqlBasicCall basic && call.getOperator() instanceof SqlUnresolvedFunction) {
      OperatorOverloads.of(call.getOperator(), validator).stream()
          .filter(
              each ->
                  each instanceof BoundAggregate
                      || (CallRules.isUsersOwn(each) && CallRules.find(call) != null))
          .findFirst()
          .ifPresent(basic::setOperator);
    }
  }

  private SqlNode inList(SqlCall call) {
    if (call.operand(0).getKind() == SqlKind.ROW
        || !(call.operand(1) instanceof SqlNodeList items)) {
      return call;
    }
    List<SqlNode> operands = new ArrayList<>(List.<SqlNode>of(call.operand(0)));
    operands.addAll(items);
    SqlParserPos position = call.getParserPosition();
    SqlNode period = PeriodSpellings.inList(call.operand(0), items, position, language);
    SqlNode in = period != null ? period : InListOperator.INSTANCE.createCall(position, operands);
    return call.getKind() == SqlKind.IN ? in : SqlStdOperatorTable.NOT.createCall(position, in);
  }

  /**
   * Resolves a JDBC escape, which Calcite knows only in capitals and would type by its own rules.
   */
  private static SqlNode withoutEscape(SqlCall call) {
    String escaped = call.getOperator().getName();
    String name = escaped.substring("{fn ".length(), escaped.length() - 1).toUpperCase(Locale.ROOT);
    SqlOperator ours =
        FunctionTable.ours(
            switch (name) {
              case "CURDATE" -> "CURRENT_DATE";
              case "CURTIME" -> "CURRENT_TIME";
              default -> name;
            });
    if (ours != null) {
      return ours.createCall(call.getParserPosition(), call.getOperandList());
    }
    SqlJdbcFunctionCall calcites = new SqlJdbcFunctionCall(name);
    SqlCall renamed = calcites.createCall(call.getParserPosition(), call.getOperandList());
    return name.equals("CONVERT") ? calcites.getLookupCall() : renamed;
  }

  /**
   * Keeps Calcite from taking a unit for a column, and from giving a parameter its neighbour's
   * type.
   */
  private SqlNode withOwnOperands(SqlCall call) {
    String name = call.getOperator().getName().toUpperCase(Locale.ROOT);
    SqlOperator ours = CallRules.find(call) == null ? null : FunctionTable.ours(name);
    if (ours == null || call.operandCount() == 0) {
      return call;
    }
    if (startsWithUnit(call, language) && call.operand(0) instanceof SqlIdentifier unit) {
      call.setOperand(0, new SqlIntervalQualifier(unit.getSimple(), unit.getParserPosition()));
    }
    return call.getOperandList().stream().anyMatch(Coercions::misleadsCalcite)
        ? ours.createCall(call.getParserPosition(), call.getOperandList())
        : call;
  }

  /** Returns whether a call's first operand is a bare unit, which the parser took for a column. */
  public static boolean startsWithUnit(SqlCall call, Language language) {
    return UNIT_FIRST.contains(call.getOperator().getName().toUpperCase(Locale.ROOT))
        && call.operandCount() > 0
        && call.operand(0) instanceof SqlIdentifier unit
        && unit.isSimple()
        && TimeUnits.named(language, unit.getSimple()) != null;
  }

  /** Calcite takes whatever literal it finds under a cast in a product for a number. */
  private static boolean misleadsCalcite(SqlNode operand) {
    SqlNode inner = operand;
    while (inner.isA(Set.of(SqlKind.CAST, SqlKind.MINUS_PREFIX))) {
      inner = ((SqlCall) inner).operand(0);
    }
    return operand instanceof SqlDynamicParam
        || (operand instanceof SqlCall
            && inner instanceof SqlLiteral
            && !(inner instanceof SqlNumericLiteral));
  }
}
