package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.engine.internal.time.ZoneNames;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.rel.internal.function.OperandKind;
import dev.lockstep.rel.internal.function.ScalarFunction;
import dev.lockstep.rel.internal.table.TimeKind;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.jspecify.annotations.Nullable;

/**
 * A call on its way to becoming a row expression. Its {@link Rule} runs twice: in the validator, on
 * stand-ins that have only the operands' types, and in the converter, on the real operands. So the
 * type that was validated and the expression that runs come from the same code.
 */
final class FunctionCall extends TermBuilder {
  /** The meaning of a function or operator. */
  interface Rule {
    /** Returns the call's expression, or null to leave these operands to Calcite. */
    @Nullable RexNode apply(FunctionCall call);
  }

  private final SqlCall node;
  private final SqlValidator validator;
  private final SqlValidatorScope scope;
  private final boolean typing;
  private final Function<SqlNode, RexNode> converter;
  private final List<SqlNode> operands;
  private final @Nullable RexNode[] converted;

  private FunctionCall(
      SqlCall node,
      SqlValidator validator,
      RexBuilder builder,
      Language language,
      SqlValidatorScope scope,
      boolean typing,
      Function<SqlNode, RexNode> converter) {
    super(builder, language, node.getParserPosition());
    this.node = node;
    this.validator = validator;
    this.scope = scope;
    this.typing = typing;
    this.converter = converter;
    this.operands = node instanceof SqlCase choice ? branches(choice) : node.getOperandList();
    this.converted = new RexNode[operands.size()];
  }

  static FunctionCall typing(
      SqlCall node, SqlValidator validator, SqlValidatorScope scope, Language language) {
    SqlValidatorScope operandScope = scope.getOperandScope(node);
    return new FunctionCall(
        node,
        validator,
        new RexBuilder(validator.getTypeFactory()),
        language,
        operandScope,
        true,
        operand -> new RexInputRef(0, validator.deriveType(operandScope, operand)));
  }

  static FunctionCall converting(
      SqlCall node, SqlRexContext context, SqlValidatorScope scope, Language language) {
    return new FunctionCall(
        node,
        context.getValidator(),
        context.getRexBuilder(),
        language,
        scope,
        false,
        context::convertExpression);
  }

  /** Returns a CASE's operands as a row expression has them: WHEN, THEN, and so on, then ELSE. */
  private static List<SqlNode> branches(SqlCase choice) {
    List<SqlNode> branches = new ArrayList<>();
    for (int i = 0; i < choice.getWhenOperands().size(); i++) {
      branches.add(choice.getWhenOperands().get(i));
      branches.add(choice.getThenOperands().get(i));
    }
    branches.add(choice.getElseOperand());
    return branches;
  }

  SqlCall node() {
    return node;
  }

  SqlValidator validator() {
    return validator;
  }

  String name() {
    return node.getOperator().getName().toUpperCase(Locale.ROOT);
  }

  int size() {
    return operands.size();
  }

  /** Fails unless the call has as many arguments as a function takes. */
  void expect(FunctionDescription function) {
    expect(function.fewestArguments(), function.mostArguments(), function.parameters());
  }

  /** Returns the call of a function, with each operand converted to the kind that it takes. */
  RexNode bySignature(ScalarFunction function) {
    List<RexNode> terms = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      OperandKind kind = function.operandKinds().get(i);
      RexNode term =
          switch (kind) {
            case NUMBER -> number(i);
            case WHOLE_NUMBER -> wholeNumber(i);
            case TEXT -> string(i);
            case ZONE -> zone(i);
            case TIMESTAMP -> timestamp(i);
            default -> operand(i);
          };
      if (!kind.admits(term.getType())) {
        throw mismatch(i, kind.words());
      }
      terms.add(term);
    }
    return apply(builder().deriveReturnType(function, terms), function, terms);
  }

  /** Fails unless the number of arguments is within bounds. */
  void expect(int fewest, int most, String arguments) {
    if (size() < fewest || size() > most) {
      throw error("Wrong number of arguments; write " + name() + "(" + arguments + ")");
    }
  }

  RexNode operand(int index) {
    RexNode term = converted[index];
    if (term == null) {
      SqlNode operand = operands.get(index);
      term = converter.apply(operand);
      // Calcite gives a NULL the type of its neighbour, but only after some calls were typed.
      if (SqlUtil.isNullLiteral(operand, false)) {
        term = nullOf(type(SqlTypeName.NULL));
      }
      converted[index] = term;
    }
    return term;
  }

  List<RexNode> operands() {
    List<RexNode> all = new ArrayList<>();
    for (int i = 0; i < size(); i++) {
      all.add(operand(i));
    }
    return all;
  }

  TypeCategory category(int index) {
    return category(operand(index));
  }

  /** Returns an operand, after giving it a type if it has none. */
  RexNode operand(int index, RelDataType typeIfNone) {
    if (category(index) == TypeCategory.UNTYPED) {
      if (operands.get(index) instanceof SqlDynamicParam parameter) {
        validator.setValidatedNodeType(parameter, nullable(typeIfNone));
      }
      converted[index] = cast(operand(index), typeIfNone);
    }
    return operand(index);
  }

  /** Returns an operand as a timestamp; it may be a date, text or a number of ticks. */
  RexNode timestamp(int index) {
    RexNode term = operand(index, type(SqlTypeName.TIMESTAMP));
    TypeCategory category = category(term);
    if (category == TypeCategory.TIMESTAMP) {
      return term;
    }
    if (category != TypeCategory.TEXT && category != TypeCategory.DATE && !category.isNumber()) {
      throw mismatch(index, "a timestamp");
    }
    int needed = CastOperators.digitsOf(writtenText(index));
    RelDataType type = timestampType(Math.max(needed, language().timeDigits()));
    return CastOperators.readTime(this, term, type);
  }

  /** Returns an operand as a number. */
  RexNode number(int index) {
    RexNode term = CastOperators.toNumber(this, operand(index, type(SqlTypeName.DOUBLE)), null);
    if (term == null) {
      throw mismatch(index, "a number");
    }
    return term;
  }

  /** Returns an operand as an integer; a fraction is cut off. */
  RexNode wholeNumber(int index) {
    RexNode term = operand(index, type(SqlTypeName.BIGINT));
    return category(term) == TypeCategory.INTEGER ? term : cast(number(index), SqlTypeName.BIGINT);
  }

  /** Returns an operand as text; every other type is shown as a cast would show it. */
  RexNode string(int index) {
    RexNode term = operand(index, type(SqlTypeName.VARCHAR));
    if (category(term) == TypeCategory.TIMESTAMP && has(Switch.TIMES_AS_TEXT_ARE_ISO)) {
      return TimeConversions.iso(this, term, "\"Z\"", ZoneOffset.UTC);
    }
    return category(term) == TypeCategory.TEXT
        ? term
        : CastOperators.convert(this, term, type(SqlTypeName.VARCHAR));
  }

  /** Returns an operand that names a zone. A literal is checked at once. */
  RexNode zone(int index) {
    String name = writtenText(index);
    ZoneId named = name == null ? null : ZoneNames.find(name);
    if (name != null && named == null) {
      throw error(ZoneNames.unknown(name));
    }
    RexNode term = operand(index, type(SqlTypeName.VARCHAR));
    if (category(term) != TypeCategory.TEXT) {
      throw mismatch(index, OperandKind.ZONE.words());
    }
    return name == null || named == null ? term : text(language().inDialect(name, named).getId());
  }

  /** Returns what an operand that has been typed as a timestamp is meant as. */
  TimeKind timeKind(int index) {
    return new TimeKinds(validator).of(written(index), scope);
  }

  /** Returns an operand that must be a literal duration, or null while only types are known. */
  @Nullable RexLiteral duration(int index) {
    if (!category(index).isInterval() || !(typing || numberOf(operand(index)) != null)) {
      throw error(
          "Argument %s of %s must be a constant duration, such as 1s or INTERVAL '5' MINUTE"
              .formatted(index + 1, name()));
    }
    return typing ? null : (RexLiteral) operand(index);
  }

  /** Returns the text of an operand that is written as a string literal. */
  @Nullable String writtenText(int index) {
    return operands.get(index) instanceof SqlCharStringLiteral literal
        ? literal.getValueAs(String.class)
        : null;
  }

  SqlNode written(int index) {
    return operands.get(index);
  }

  RuntimeException mismatch(int index, String expected) {
    return error(
        "Argument %s of %s must be %s, not %s"
            .formatted(
                index + 1, name(), expected, CastOperators.describe(operand(index).getType())));
  }
}
