package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.Dialect.Switch.LIMIT_IS_A_RANGE;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.rel.internal.StatementException;
import java.math.BigDecimal;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.type.ReturnTypes;
import org.jspecify.annotations.Nullable;

/** Gives the one or two numbers after LIMIT their meaning. */
public final class LimitSyntax {
  /**
   * Stands in for FETCH when rows count from the end. Its operands are the rows to skip, or if
   * negative the last rows to start from; and the last rows to leave out.
   */
  public static final MarkerOperator FROM_END = new MarkerOperator("$FROM_END", ReturnTypes.BIGINT);

  private LimitSyntax() {}

  /** Stores the OFFSET and FETCH that {@code LIMIT first [, second]} stands for. */
  public static void read(
      SqlNode first, @Nullable SqlNode second, Language language, SqlNode[] offsetFetch) {
    if (language.has(LIMIT_IS_A_RANGE) && (second != null || isNegative(first))) {
      readRange(first, second, offsetFetch);
      return;
    }
    for (SqlNode bound : second == null ? new SqlNode[] {first} : new SqlNode[] {first, second}) {
      if (isNegative(bound)) {
        throw new StatementException(bound.getParserPosition(), "LIMIT cannot be negative");
      }
    }
    if (second == null) {
      offsetFetch[1] = first;
    } else {
      offsetFetch[0] = first;
      offsetFetch[1] = second;
    }
  }

  private static void readRange(SqlNode first, @Nullable SqlNode second, SqlNode[] offsetFetch) {
    long start = value(first);
    long end = second == null ? 0 : value(second);
    if (start < 0 && end > 0) {
      throw new StatementException(
          first.getParserPosition(),
          "A LIMIT that starts from the end must also stop from the end");
    }
    long low = Math.min(start, end);
    long high = Math.max(start, end);
    if (low >= 0) {
      offsetFetch[0] = number(low, first);
      offsetFetch[1] = number(high - low, first);
    } else {
      boolean skips = start >= 0;
      offsetFetch[1] =
          FROM_END.createCall(
              first.getParserPosition(),
              number(skips ? start : low, first),
              number(skips ? -end : -high, first));
    }
  }

  private static boolean isNegative(SqlNode bound) {
    return bound instanceof SqlLiteral && value(bound) < 0;
  }

  private static long value(SqlNode bound) {
    if (!(bound instanceof SqlLiteral literal)) {
      throw new StatementException(
          bound.getParserPosition(), "A LIMIT with two bounds takes numbers, not parameters");
    }
    BigDecimal value = literal.getValueAs(BigDecimal.class);
    if (value.stripTrailingZeros().scale() > 0) {
      throw new StatementException(bound.getParserPosition(), "LIMIT takes whole numbers");
    }
    return value.longValueExact();
  }

  private static SqlNode number(long value, SqlNode place) {
    return SqlLiteral.createExactNumeric(Long.toString(value), place.getParserPosition());
  }
}
