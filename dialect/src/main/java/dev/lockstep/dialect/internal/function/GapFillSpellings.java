package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Makes markers of the functions that fill gaps, with each argument in a fixed place and NULL for
 * one that is left out. The step that reads a query's windows replaces those that stand where they
 * may.
 */
public final class GapFillSpellings {
  private static final String NEEDS_KEY =
      " must be a key of GROUP BY by itself, and a query takes only one";
  private static final String NEEDS_GAPS =
      " needs TIME_BUCKET_GAPFILL in GROUP BY, and cannot stand in an aggregate or in another fill";

  /** Takes the width, the time, the zone, the start and the finish. */
  public static final MarkerOperator BUCKET = marker("TIME_BUCKET_GAPFILL", NEEDS_KEY);

  /** Takes the width, the time and the origin. */
  public static final MarkerOperator BIN = marker("DATE_BIN_GAPFILL", NEEDS_KEY);

  /** Takes the value, the one before the first, and whether NULL is a gap. */
  public static final MarkerOperator CARRY = marker("LOCF", NEEDS_GAPS);

  /** Takes the value, and the time and value of a point before the first and one after the last. */
  public static final MarkerOperator INTERPOLATE = marker("INTERPOLATE", NEEDS_GAPS);

  private static final Map<String, List<String>> PARAMETERS =
      Map.of(
          "TIME_BUCKET_GAPFILL", List.of("bucket_width", "ts", "timezone", "start", "finish"),
          "DATE_BIN_GAPFILL", List.of("duration", "time", "origin"),
          "LOCF", List.of("value", "prev", "treat_null_as_missing"),
          "INTERPOLATE", List.of("value", "prev", "next"));

  private static final int ZONE = 2;

  private GapFillSpellings() {}

  private static MarkerOperator marker(String name, String rule) {
    return new MarkerOperator(
        "$" + name,
        binding -> {
          throw new StatementException(
              ((SqlCallBinding) binding).getCall().getParserPosition(), name + rule);
        });
  }

  static void register(CallRules rules) {
    FunctionCall.Rule replaced = call -> null;
    rules.spelling(
        "TIME_BUCKET_GAPFILL(duration, time [, zone] [, start, finish])",
        "`TIME_BUCKET` as a key of `GROUP BY`, with a row for each empty bucket from `start` up to, but without, `finish`. Those default to the bounds that `WHERE` sets.",
        replaced);
    rules.spelling(
        "DATE_BIN_GAPFILL(duration, time [, origin])",
        "The same for `DATE_BIN`, between the bounds of `WHERE`.",
        replaced);
    rules.spelling(
        "LOCF(x [, prev] [, treat_null_as_missing])",
        "In an empty bucket, `x` of the last one with rows, or `prev` before the first. A NULL stays and is carried on, unless `treat_null_as_missing => true`.",
        replaced);
    rules.spelling(
        "INTERPOLATE(x [, prev] [, next])",
        "In an empty bucket, the number on the line between its neighbours; integers are rounded. `prev` and `next` are each a `(time, value)`, or a subquery that selects one, and serve beyond the ends.",
        replaced);
  }

  /** Returns the marker for a call of one of our functions that fills gaps, or else null. */
  static @Nullable SqlCall rewrite(SqlCall call, Language language) {
    String name = call.getOperator().getName().toUpperCase(Locale.ROOT);
    List<String> parameters = PARAMETERS.get(name);
    if (parameters == null) {
      return null;
    }
    SqlParserPos position = call.getParserPosition();
    List<SqlNode> operands = inPlaces(call, name, parameters);
    if (name.equals("LOCF")) {
      return CARRY.createCall(position, operands);
    }
    if (name.equals("INTERPOLATE")) {
      return INTERPOLATE.createCall(
          position,
          operands.get(0),
          field(operands.get(1), 0),
          field(operands.get(1), 1),
          field(operands.get(2), 0),
          field(operands.get(2), 1));
    }
    operands.set(0, BucketSpellings.duration(operands.get(0), language));
    return (name.equals("DATE_BIN_GAPFILL") ? BIN : BUCKET).createCall(position, operands);
  }

  private static List<SqlNode> inPlaces(SqlCall call, String name, List<String> parameters) {
    SqlNode absent = SqlLiteral.createNull(call.getParserPosition());
    List<SqlNode> operands = new ArrayList<>(Collections.nCopies(parameters.size(), absent));
    int next = 0;
    for (SqlNode operand : call.getOperandList()) {
      boolean named = operand.getKind() == SqlKind.ARGUMENT_ASSIGNMENT;
      if (next == ZONE && parameters.contains("timezone") && !named && !isZone(operand, call)) {
        next++;
      }
      int place =
          named
              ? parameters.indexOf(
                  ((SqlCall) operand).operand(1).toString().toLowerCase(Locale.ROOT))
              : next++;
      if (place < 0 || place >= operands.size() || operands.get(place) != absent) {
        throw new StatementException(
            operand.getParserPosition(),
            name + " takes " + String.join(", ", parameters) + ", each at most once");
      }
      operands.set(place, named ? ((SqlCall) operand).operand(0) : operand);
    }
    int last = name.endsWith("GAPFILL") ? 1 : 0;
    if (operands.get(0) == absent || operands.get(last) == absent) {
      throw new StatementException(
          call.getParserPosition(),
          name + " needs " + String.join(" and ", parameters.subList(0, last + 1)));
    }
    return operands;
  }

  /** A string that starts with a digit is a time. */
  private static boolean isZone(SqlNode operand, SqlCall call) {
    return call.operandCount() == 5
        || (operand instanceof SqlCharStringLiteral text
            && !text.getValueAs(String.class).matches("(?s)\\s*\\d.*"));
  }

  /** Returns the time or the value of a point. */
  private static SqlNode field(SqlNode point, int index) {
    if (SqlUtil.isNullLiteral(point, false)) {
      return point;
    }
    SqlNode copy = SyntaxTrees.copy(point);
    if (copy.getKind() == SqlKind.ROW && ((SqlCall) copy).operandCount() == 2) {
      return ((SqlCall) copy).operand(index);
    }
    if (copy instanceof SqlSelect select && select.getSelectList().size() == 1) {
      SqlNodeList items = select.getSelectList();
      items.set(0, field(SqlUtil.stripAs(items.get(0)), index));
      return select;
    }
    throw new StatementException(
        point.getParserPosition(),
        "Write a point of INTERPOLATE as (time, value) or (SELECT (time, value) FROM ..)");
  }
}
