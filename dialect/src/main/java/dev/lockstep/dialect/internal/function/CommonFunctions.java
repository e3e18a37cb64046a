package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import dev.lockstep.rel.internal.function.RegexDefinitions;
import dev.lockstep.rel.internal.function.TextDefinitions;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** The functions of numbers and text that Calcite lacks, or that differ between dialects. */
final class CommonFunctions {
  /** The function that makes an exact number a DOUBLE, and leaves any other value as it is. */
  static final String APPROXIMATE = "$APPROXIMATE";

  private CommonFunctions() {}

  static void register(CallRules rules) {
    for (SqlOperator operator :
        List.of(
            SqlStdOperatorTable.SQRT,
            SqlStdOperatorTable.LN,
            SqlStdOperatorTable.LOG10,
            SqlStdOperatorTable.ASIN,
            SqlStdOperatorTable.ACOS)) {
      rules.refine(operator, call -> partial(call, operator));
    }
    rules.refine(SqlStdOperatorTable.POWER, CommonFunctions::power);
    rules.refine(SqlStdOperatorTable.ABS, CommonFunctions::absolute);
    rules.refine(SqlStdOperatorTable.ROUND, call -> round(call, SqlStdOperatorTable.ROUND));
    rules.refine(
        SqlStdOperatorTable.SUBSTRING,
        call -> substring(call, call.has(Switch.FUNCTIONS_FOLLOW_MYSQL)));
    rules.refine(TextDefinitions.SUBSTR, call -> substring(call, true));
    rules.spelling(
        "LOG(x [, base])",
        "The logarithm, by default the natural one; in `questdb`, to base 10.",
        CommonFunctions::logarithm);
    rules.spelling(
        "ISNULL(value)", "`value IS NULL`.", call -> nullTest(call, SqlStdOperatorTable.IS_NULL));
    rules.spelling(
        "ISNOTNULL(value)",
        "`value IS NOT NULL`.",
        call -> nullTest(call, SqlStdOperatorTable.IS_NOT_NULL));
    rules.spelling(
        "LENGTH | LEN(text)",
        "The number of code points; in `tdengine`, of bytes in UTF-8. Of an array, that of its elements.",
        CommonFunctions::length);
    rules.spelling(
        "CONCAT(text, ...)", "The arguments joined, each as text.", CommonFunctions::concat);
    rules.spelling(
        "CONCAT_WS(separator, text, ...)",
        "The same with a separator between them.",
        CommonFunctions::concatWithSeparator);
    rules.operator(
        APPROXIMATE,
        call ->
            call.category(0).isNumber()
                ? call.cast(call.operand(0), SqlTypeName.DOUBLE)
                : call.operand(0));
    rules.refine(
        SqlLibraryOperators.REGEXP_LIKE,
        call ->
            call.predicate(SqlLibraryOperators.REGEXP_LIKE, texts(call).toArray(RexNode[]::new)));
    rules.refine(SqlLibraryOperators.REGEXP_EXTRACT, CommonFunctions::extractMatch);
    rules.refine(SqlLibraryOperators.REGEXP_REPLACE_PG_3, CommonFunctions::replaceMatches);
    registerTextSpellings(rules);
    registerNumberSpellings(rules);
    rules.operator("||", CommonFunctions::concatenate);
    rules.operator("ITEM", CommonFunctions::fieldAt);
    rules.operator("LIKE", call -> like(call, false));
    rules.operator("NOT LIKE", call -> like(call, true));
  }

  private static void registerTextSpellings(CallRules rules) {
    rules.spelling(
        "LTRIM(text [, characters])",
        "The same at the start only.",
        call -> trim(call, SqlTrimFunction.Flag.LEADING));
    rules.spelling(
        "RTRIM(text [, characters])",
        "The same at the end only.",
        call -> trim(call, SqlTrimFunction.Flag.TRAILING));
    rules.refine(
        SqlStdOperatorTable.REPLACE,
        call ->
            call.apply(
                call.type(SqlTypeName.VARCHAR),
                SqlStdOperatorTable.REPLACE,
                call.string(0),
                call.string(1),
                call.size() == 3 ? call.string(2) : call.text("")));
    rules.refine(
        SqlLibraryOperators.LEFT,
        call -> end(call, SqlLibraryOperators.LEFT, TextDefinitions.LEFT_BUT));
    rules.refine(
        SqlLibraryOperators.RIGHT,
        call -> end(call, SqlLibraryOperators.RIGHT, TextDefinitions.RIGHT_BUT));
    rules.spelling(
        "TO_LOWERCASE(text)",
        "`LOWER`.",
        call -> ofText(call, SqlTypeName.VARCHAR, SqlStdOperatorTable.LOWER));
    rules.spelling(
        "TO_UPPERCASE(text)",
        "`UPPER`.",
        call -> ofText(call, SqlTypeName.VARCHAR, SqlStdOperatorTable.UPPER));
    rules.spelling(
        "LENGTH_BYTES(text)",
        "The number of bytes in UTF-8; in `questdb`, -1 for NULL.",
        call -> ofText(call, SqlTypeName.INTEGER, SqlStdOperatorTable.OCTET_LENGTH));
  }

  private static RexNode end(FunctionCall call, SqlOperator usual, SqlOperator dropping) {
    if (call.category(0) == TypeCategory.BINARY) {
      return call.apply(
          call.type(SqlTypeName.VARBINARY), usual, call.operand(0), call.wholeNumber(1));
    }
    return call.apply(
        call.type(SqlTypeName.VARCHAR),
        call.has(Switch.NEGATIVE_LENGTHS_DROP) ? dropping : usual,
        call.string(0),
        call.wholeNumber(1));
  }

  private static RexNode ofText(FunctionCall call, SqlTypeName type, SqlOperator operator) {
    return call.apply(call.type(type), operator, call.string(0));
  }

  private static RexNode trim(FunctionCall call, SqlTrimFunction.Flag end) {
    return call.apply(
        call.type(SqlTypeName.VARCHAR),
        SqlStdOperatorTable.TRIM,
        call.builder().makeFlag(end),
        call.size() == 1 ? call.text(" ") : call.string(1),
        call.string(0));
  }

  private static void registerNumberSpellings(CallRules rules) {
    for (SqlOperator operator :
        List.of(
            NumberDefinitions.ROUND_UP,
            NumberDefinitions.ROUND_DOWN,
            NumberDefinitions.ROUND_HALF_EVEN)) {
      rules.refine(operator, call -> round(call, operator));
    }
    rules.spelling(
        "E()", "2.71828...", call -> call.builder().makeApproxLiteral(BigDecimal.valueOf(Math.E)));
    rules.spelling(
        "BITWISE_AND(x, y)",
        "`BITAND`.",
        call -> bits(call, SqlStdOperatorTable.BITAND, call.wholeNumber(1)));
    rules.spelling(
        "BITWISE_OR(x, y)",
        "`BITOR`.",
        call -> bits(call, SqlStdOperatorTable.BITOR, call.wholeNumber(1)));
    rules.spelling(
        "BITWISE_XOR(x, y)",
        "`BITXOR`.",
        call -> bits(call, SqlStdOperatorTable.BITXOR, call.wholeNumber(1)));
    rules.spelling(
        "BITWISE_NOT(x)",
        "The bits that `x` lacks.",
        call -> bits(call, SqlStdOperatorTable.BITXOR, call.integer(-1)));
    rules.spelling("MID(bid, ask)", "`(bid + ask) / 2`, as a `DOUBLE`.", CommonFunctions::mid);
    rules.spelling(
        "SPREAD_BPS(bid, ask)",
        "`ask - bid` in ten-thousandths of that.",
        call -> {
          RexNode spread =
              real(call, SqlStdOperatorTable.MINUS, approximate(call, 1), approximate(call, 0));
          RexNode share = defined(call, real(call, SqlStdOperatorTable.DIVIDE, spread, mid(call)));
          return real(call, SqlStdOperatorTable.MULTIPLY, share, call.integer(10_000));
        });
    rules.spelling(
        "WMID(bid_size, bid, ask, ask_size)",
        "The mean of bid and ask, each weighted by the other's size.",
        call -> {
          RexNode ofAsk =
              real(call, SqlStdOperatorTable.MULTIPLY, approximate(call, 2), approximate(call, 0));
          RexNode ofBid =
              real(call, SqlStdOperatorTable.MULTIPLY, approximate(call, 1), approximate(call, 3));
          RexNode sizes =
              real(call, SqlStdOperatorTable.PLUS, approximate(call, 0), approximate(call, 3));
          return defined(
              call,
              real(
                  call,
                  SqlStdOperatorTable.DIVIDE,
                  real(call, SqlStdOperatorTable.PLUS, ofAsk, ofBid),
                  sizes));
        });
  }

  private static RexNode bits(FunctionCall call, SqlOperator operator, RexNode other) {
    return call.apply(
        call.type(SqlTypeName.BIGINT),
        operator,
        call.cast(call.wholeNumber(0), SqlTypeName.BIGINT),
        other);
  }

  private static RexNode mid(FunctionCall call) {
    RexNode sum = real(call, SqlStdOperatorTable.PLUS, approximate(call, 0), approximate(call, 1));
    return real(call, SqlStdOperatorTable.DIVIDE, sum, call.integer(2));
  }

  private static RexNode approximate(FunctionCall call, int index) {
    return call.cast(call.number(index), SqlTypeName.DOUBLE);
  }

  /** {@code row[n]}, where n is a literal of any integer type. */
  private static @Nullable RexNode fieldAt(FunctionCall call) {
    if (call.size() != 2
        || !call.operand(0).getType().isStruct()
        || call.category(1) != TypeCategory.INTEGER) {
      return null;
    }
    SqlNode index = call.written(1);
    while (index.getKind() == SqlKind.CAST) {
      index = ((SqlCall) index).operand(0);
    }
    int count = call.operand(0).getType().getFieldCount();
    double place = index instanceof SqlNumericLiteral number ? number.getValueAs(Double.class) : 0;
    if (place < 1 || place > count) {
      throw call.error("The index of this row must be written as a number from 1 to " + count);
    }
    return call.builder().makeFieldAccess(call.operand(0), (int) place - 1);
  }

  private static @Nullable RexNode like(FunctionCall call, boolean negated) {
    if (!call.has(Switch.FUNCTIONS_FOLLOW_MYSQL) || call.size() > 2) {
      return null;
    }
    RexNode like =
        call.predicate(SqlStdOperatorTable.LIKE, call.string(0), call.string(1), call.text("\\"));
    return negated ? call.predicate(SqlStdOperatorTable.NOT, like) : like;
  }

  /** Returns a call of a function that is not defined for all numbers. */
  static RexNode partial(FunctionCall call, SqlOperator operator) {
    return defined(call, real(call, operator, call.number(0)));
  }

  private static RexNode power(FunctionCall call) {
    return defined(call, real(call, SqlStdOperatorTable.POWER, call.number(0), call.number(1)));
  }

  private static RexNode logarithm(FunctionCall call) {
    RexNode natural = real(call, SqlStdOperatorTable.LN, call.number(0));
    if (call.size() == 1) {
      return defined(call, natural);
    }
    RexNode base = defined(call, real(call, SqlStdOperatorTable.LN, call.number(1)));
    return defined(call, real(call, SqlStdOperatorTable.DIVIDE, natural, base));
  }

  private static RexNode real(TermBuilder terms, SqlOperator operator, RexNode... operands) {
    return terms.apply(terms.type(SqlTypeName.DOUBLE), operator, operands);
  }

  /** Where division by zero gives NULL, so does every other result that is no number. */
  private static RexNode defined(TermBuilder terms, RexNode result) {
    return terms.has(Switch.DIVISION_BY_ZERO_IS_NULL)
        ? terms.apply(terms.nullable(result.getType()), NumberDefinitions.FINITE_OR_NULL, result)
        : result;
  }

  private static RexNode absolute(FunctionCall call) {
    RexNode term =
        call.category(0).isInterval()
            ? call.operand(0)
            : ArithmeticOperators.promoted(call, call.number(0));
    return call.apply(term.getType(), SqlStdOperatorTable.ABS, term);
  }

  /** A DECIMAL loses the places that a literal rounds away, and gains a digit for the carry. */
  static @Nullable RexNode round(FunctionCall call, SqlOperator operator) {
    if (call.category(0).isInterval()) {
      return null;
    }
    RexNode number = call.number(0);
    RelDataType type = number.getType();
    if (TermBuilder.category(number) == TypeCategory.DECIMAL) {
      int places = call.size() == 1 ? 0 : type.getScale();
      if (call.size() == 2 && call.written(1) instanceof SqlNumericLiteral written) {
        places = (int) Math.max(0, Math.min(places, written.getValueAs(Double.class)));
      }
      int digits =
          Math.min(
              LockstepTypeFactory.DECIMAL_DIGITS,
              type.getPrecision() - type.getScale() + 1 + places);
      type = call.types().createSqlType(SqlTypeName.DECIMAL, digits, places);
    }
    return call.size() == 1
        ? call.apply(type, operator, number)
        : call.apply(type, operator, number, call.wholeNumber(1));
  }

  private static RexNode nullTest(FunctionCall call, SqlOperator operator) {
    return call.test(operator, call.operand(0, call.type(SqlTypeName.VARCHAR)));
  }

  private static RexNode length(FunctionCall call) {
    RelDataType count = call.type(SqlTypeName.INTEGER);
    if (call.category(0) == TypeCategory.BINARY) {
      return call.apply(count, SqlStdOperatorTable.OCTET_LENGTH, call.operand(0));
    }
    if (call.operand(0).getType().getComponentType() != null) {
      return call.apply(count, SqlStdOperatorTable.CARDINALITY, call.operand(0));
    }
    if (call.category(0) == TypeCategory.OTHER) {
      throw call.mismatch(0, "text");
    }
    boolean inBytes = call.has(Switch.FUNCTIONS_FOLLOW_MYSQL);
    return call.apply(
        count,
        inBytes ? SqlStdOperatorTable.OCTET_LENGTH : SqlStdOperatorTable.CHAR_LENGTH,
        call.string(0));
  }

  static RexNode concat(FunctionCall call) {
    List<RexNode> parts = new ArrayList<>();
    for (int i = 0; i < call.size(); i++) {
      RexNode part = call.string(i);
      boolean skipsNull = part.getType().isNullable() && !call.has(Switch.FUNCTIONS_FOLLOW_MYSQL);
      parts.add(
          skipsNull ? ConditionalFunctions.coalesce(call, List.of(part, call.text(""))) : part);
    }
    RexNode joined = parts.size() == 1 ? call.text("") : parts.remove(0);
    for (RexNode part : parts) {
      joined = join(call, joined, part);
    }
    return joined;
  }

  private static RexNode concatWithSeparator(FunctionCall call) {
    List<RexNode> parts = texts(call);
    if (!call.has(Switch.FUNCTIONS_FOLLOW_MYSQL)) {
      return call.apply(
          call.type(SqlTypeName.VARCHAR), SqlLibraryOperators.CONCAT_WS_POSTGRESQL, parts);
    }
    RexNode joined = join(call, call.text(""), parts.get(1));
    for (RexNode part : parts.subList(2, parts.size())) {
      joined = join(call, join(call, joined, parts.get(0)), part);
    }
    return joined;
  }

  private static @Nullable RexNode concatenate(FunctionCall call) {
    return joinsText(call) ? join(call, call.string(0), call.string(1)) : null;
  }

  /** Returns whether the operands of {@code ||} are neither arrays nor bytes. */
  static boolean joinsText(FunctionCall call) {
    return call.operands().stream()
        .map(TermBuilder::category)
        .noneMatch(category -> category == TypeCategory.OTHER || category == TypeCategory.BINARY);
  }

  private static RexNode join(TermBuilder terms, RexNode left, RexNode right) {
    return terms.apply(terms.type(SqlTypeName.VARCHAR), SqlStdOperatorTable.CONCAT, left, right);
  }

  private static @Nullable RexNode substring(FunctionCall call, boolean fromEnd) {
    if (call.category(0) == TypeCategory.BINARY) {
      return null;
    }

    List<RexNode> operands = new ArrayList<>(List.of(call.string(0)));
    for (int i = 1; i < call.size(); i++) {
      operands.add(call.wholeNumber(i));
    }

    return call.apply(
        call.type(SqlTypeName.VARCHAR),
        fromEnd ? TextDefinitions.SUBSTR : SqlStdOperatorTable.SUBSTRING,
        operands);
  }

  private static List<RexNode> texts(FunctionCall call) {
    return IntStream.range(0, call.size()).mapToObj(call::string).toList();
  }

  private static RexNode extractMatch(FunctionCall call) {
    List<RexNode> operands = new ArrayList<>(List.of(call.string(0), call.string(1)));
    IntStream.range(2, call.size()).mapToObj(call::wholeNumber).forEach(operands::add);
    boolean byGroup = call.has(Switch.REGEXP_EXTRACT_TAKES_A_GROUP) && call.size() <= 3;
    if (byGroup && call.size() == 2) {
      operands.add(call.integer(1));
    }
    return call.apply(
        call.nullable(call.type(SqlTypeName.VARCHAR)),
        byGroup ? RegexDefinitions.REGEXP_GROUP : SqlLibraryOperators.REGEXP_EXTRACT,
        operands);
  }

  private static RexNode replaceMatches(FunctionCall call) {
    List<RexNode> operands = new ArrayList<>(texts(call));
    SqlOperator operator =
        call.size() == 3
            ? SqlLibraryOperators.REGEXP_REPLACE_PG_3
            : SqlLibraryOperators.REGEXP_REPLACE_PG_4;
    if (call.size() == 3 && call.has(Switch.REGEXP_REPLACES_EVERY_MATCH)) {
      operands.add(call.text("g"));
      operator = RegexDefinitions.REGEXP_REPLACE_DOLLARS;
    }
    return call.apply(call.type(SqlTypeName.VARCHAR), operator, operands);
  }
}
