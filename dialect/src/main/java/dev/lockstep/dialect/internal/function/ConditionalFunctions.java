package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Logical operators, and the functions that choose one of several values. */
final class ConditionalFunctions {
  private ConditionalFunctions() {}

  static void register(CallRules rules) {
    for (SqlOperator operator :
        List.of(SqlStdOperatorTable.AND, SqlStdOperatorTable.OR, SqlStdOperatorTable.NOT)) {
      rules.operator(operator.getName(), call -> logical(call, operator, true));
    }
    for (SqlOperator operator :
        List.of(
            SqlStdOperatorTable.IS_TRUE,
            SqlStdOperatorTable.IS_NOT_TRUE,
            SqlStdOperatorTable.IS_FALSE,
            SqlStdOperatorTable.IS_NOT_FALSE)) {
      rules.operator(operator.getName(), call -> logical(call, operator, false));
    }
    rules.operator("CASE", call -> choose(call, call.operands()));
    rules.spelling(
        "IF(condition, value [, other])",
        "The value if the condition is true, else the other or NULL.",
        ConditionalFunctions::ifThenElse);
    rules.spelling(
        "COALESCE | IFNULL | NVL(value, ...)",
        "The first argument that is not NULL.",
        ConditionalFunctions::coalesce);
    rules.spelling(
        "NULLIF(value, other)",
        "NULL if the two are equal, else the value.",
        ConditionalFunctions::nullIf);
    rules.refine(
        SqlLibraryOperators.GREATEST,
        call -> extreme(call, SqlLibraryOperators.GREATEST, SqlLibraryOperators.GREATEST_PG));
    rules.refine(
        SqlLibraryOperators.LEAST,
        call -> extreme(call, SqlLibraryOperators.LEAST, SqlLibraryOperators.LEAST_PG));
  }

  private static @Nullable RexNode logical(
      FunctionCall call, SqlOperator operator, boolean keepsNull) {
    if (!call.has(Switch.LOOSE_TYPES)) {
      return null;
    }
    List<RexNode> conditions =
        call.operands().stream().map(term -> CastOperators.toCondition(call, term)).toList();
    return keepsNull
        ? call.apply(
            call.type(SqlTypeName.BOOLEAN),
            operator,
            List.copyOf(RexUtil.flatten(conditions, operator)))
        : call.test(operator, conditions.get(0));
  }

  private static RexNode ifThenElse(FunctionCall call) {
    call.operand(0, call.type(SqlTypeName.BOOLEAN));
    typeParameters(call, 1);
    List<RexNode> branches = call.operands();
    if (branches.size() == 2) {
      branches.add(call.nullOf(branches.get(1).getType()));
    }
    return choose(call, branches);
  }

  /** Returns a CASE of conditions and values in turn, and a last value. */
  static RexNode choose(TermBuilder terms, List<RexNode> branches) {
    List<RexNode> values = new ArrayList<>();
    for (int i = 1; i < branches.size(); i += 2) {
      values.add(branches.get(i));
    }
    values.add(branches.get(branches.size() - 1));
    RelDataType type = commonType(terms, values);
    List<RexNode> operands = new ArrayList<>();
    for (int i = 0; i < branches.size(); i++) {
      boolean isCondition = i % 2 == 0 && i < branches.size() - 1;
      RexNode branch = branches.get(i);
      operands.add(
          isCondition ? CastOperators.toCondition(terms, branch) : widen(terms, branch, type));
    }
    boolean admitsNull = values.stream().anyMatch(value -> value.getType().isNullable());
    return terms.applyExactly(
        terms.types().createTypeWithNullability(type, admitsNull),
        SqlStdOperatorTable.CASE,
        operands);
  }

  private static RexNode coalesce(FunctionCall call) {
    typeParameters(call, 0);
    return coalesce(call, call.operands());
  }

  static RexNode coalesce(TermBuilder terms, List<RexNode> values) {
    return firstOrBest(terms, SqlStdOperatorTable.COALESCE, values);
  }

  /** Returns a call that skips NULLs, and so is NULL only if all its operands are. */
  private static RexNode firstOrBest(
      TermBuilder terms, SqlOperator operator, List<RexNode> values) {
    RelDataType type = commonType(terms, values);
    boolean admitsNull = values.stream().allMatch(value -> value.getType().isNullable());
    List<RexNode> operands = values.stream().map(value -> widen(terms, value, type)).toList();
    return operands.size() == 1
        ? operands.get(0)
        : terms.applyExactly(
            terms.types().createTypeWithNullability(type, admitsNull), operator, operands);
  }

  private static RexNode extreme(FunctionCall call, SqlOperator propagating, SqlOperator skipping) {
    typeParameters(call, 0);
    if (!call.has(Switch.FUNCTIONS_FOLLOW_MYSQL)) {
      return firstOrBest(call, skipping, call.operands());
    }
    RelDataType type = commonType(call, call.operands());
    return call.apply(
        type,
        propagating,
        call.operands().stream().map(value -> widen(call, value, type)).toList());
  }

  private static RexNode nullIf(FunctionCall call) {
    typeParameters(call, 0);
    return nullIf(call, call.operand(0), call.operand(1));
  }

  static RexNode nullIf(TermBuilder terms, RexNode value, RexNode other) {
    RexNode equal = ComparisonOperators.compare(terms, SqlStdOperatorTable.EQUALS, value, other);
    return choose(terms, List.of(equal, terms.nullOf(value.getType()), value));
  }

  /** Gives the untyped operands, from some index on, the type that the others have in common. */
  private static void typeParameters(FunctionCall call, int first) {
    RelDataType type = commonType(call, call.operands().subList(first, call.size()));
    for (int i = first; i < call.size(); i++) {
      call.operand(i, type);
    }
  }

  private static RexNode widen(TermBuilder terms, RexNode value, RelDataType type) {
    TypeCategory category = TermBuilder.category(value);
    if (category == TypeCategory.of(type)
        && (category == TypeCategory.TEXT || category.isInterval())) {
      return value;
    }
    if (TypeCategory.of(type) != TypeCategory.TEXT) {
      return terms.cast(value, type);
    }
    return CastOperators.convert(
        terms,
        category == TypeCategory.TIMESTAMP ? terms.cast(value, SqlTypeName.BIGINT) : value,
        type);
  }

  private static RelDataType commonType(TermBuilder terms, List<RexNode> values) {
    RelDataType common = null;
    for (RexNode value : values) {
      if (TermBuilder.category(value) != TypeCategory.UNTYPED) {
        common = common == null ? value.getType() : commonType(terms, common, value.getType());
      }
    }
    return common == null
        ? terms.type(SqlTypeName.INTEGER)
        : terms.types().createTypeWithNullability(common, false);
  }

  static RelDataType commonType(TermBuilder terms, RelDataType left, RelDataType right) {
    TypeCategory first = TypeCategory.of(left);
    TypeCategory second = TypeCategory.of(right);
    if (first == TypeCategory.UNTYPED || second == TypeCategory.UNTYPED) {
      return first == TypeCategory.UNTYPED ? right : left;
    }
    if (left.isStruct() && right.isStruct() && left.getFieldCount() == right.getFieldCount()) {
      RelDataTypeFactory.Builder row = terms.types().builder().kind(left.getStructKind());
      for (RelDataTypeField field : left.getFieldList()) {
        RelDataType other = right.getFieldList().get(field.getIndex()).getType();
        row.add(field.getName(), commonType(terms, field.getType(), other))
            .nullable(field.getType().isNullable() || other.isNullable());
      }
      return row.build();
    }
    if (first.isNumber() && second.isNumber()) {
      return CastOperators.widestNumber(terms, left, right);
    }
    RelDataType common = null;
    if (first == TypeCategory.TIMESTAMP && second == TypeCategory.TIMESTAMP) {
      common = left.getPrecision() >= right.getPrecision() ? left : right;
    } else if (terms.has(Switch.LOOSE_TYPES)
        && (isTextWithTime(left, right) || isTextWithTime(right, left))) {
      common = terms.type(SqlTypeName.VARCHAR);
    } else if (first == second || isAny(left) || isAny(right)) {
      common = terms.types().leastRestrictive(List.of(left, right));
    } else if (absorbs(terms, first, second) || absorbs(terms, second, first)) {
      RelDataType wider = absorbs(terms, first, second) ? left : right;
      common =
          TypeCategory.of(wider) == TypeCategory.TEXT ? terms.type(SqlTypeName.VARCHAR) : wider;
    }
    return Objects.requireNonNullElseGet(
        common,
        () -> {
          throw terms.error(
              "Cannot mix %s and %s in one result; cast one of them"
                  .formatted(CastOperators.describe(left), CastOperators.describe(right)));
        });
  }

  /** A literal, which is a CHAR, is surely meant as a time; a column of text may hold anything. */
  private static boolean isTextWithTime(RelDataType text, RelDataType time) {
    return text.getSqlTypeName() == SqlTypeName.VARCHAR
        && TypeCategory.of(time) == TypeCategory.TIMESTAMP;
  }

  private static boolean isAny(RelDataType type) {
    return type.getSqlTypeName() == SqlTypeName.ANY || type.getSqlTypeName() == SqlTypeName.VARIANT;
  }

  private static boolean absorbs(TermBuilder terms, TypeCategory wider, TypeCategory narrower) {
    return switch (wider) {
      case TIMESTAMP ->
          narrower == TypeCategory.TEXT || narrower == TypeCategory.DATE || narrower.isNumber();
      case DATE, TIME -> narrower == TypeCategory.TEXT;
      case TEXT -> narrower.isNumber() || narrower == TypeCategory.BOOLEAN;
      case INTEGER, DECIMAL, FLOAT ->
          narrower == TypeCategory.BOOLEAN && terms.has(Switch.LOOSE_TYPES);
      default -> false;
    };
  }
}
