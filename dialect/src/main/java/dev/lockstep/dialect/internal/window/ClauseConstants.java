package dev.lockstep.dialect.internal.window;

import com.google.common.math.LongMath;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.math.BigDecimal;
import java.util.Locale;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlIntervalLiteral;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Reads the constants in clauses and calls. Each method takes what to call one in a message. */
final class ClauseConstants {
  /** About as long as the longest fixed duration. */
  private static final long MOST_MONTHS = 292 * 12;

  private ClauseConstants() {}

  static BigDecimal number(SqlNode node, String name) {
    if (node instanceof SqlNumericLiteral literal) {
      return literal.getValueAs(BigDecimal.class);
    }
    if (node.getKind() == SqlKind.MINUS_PREFIX || node.getKind() == SqlKind.PLUS_PREFIX) {
      BigDecimal operand = number(((SqlCall) node).operand(0), name);
      return node.getKind() == SqlKind.MINUS_PREFIX ? operand.negate() : operand;
    }
    throw new StatementException(node.getParserPosition(), name + " must be written as a number");
  }

  static long wholeNumber(SqlNode node, String name, long least, long greatest) {
    BigDecimal number = number(node, name);
    if (number.stripTrailingZeros().scale() > 0
        || number.compareTo(BigDecimal.valueOf(least)) < 0
        || number.compareTo(BigDecimal.valueOf(greatest)) > 0) {
      throw new StatementException(
          node.getParserPosition(),
          name + " must be a whole number from " + least + " to " + greatest + ", not " + number);
    }
    return number.longValue();
  }

  static String text(SqlNode node, String name) {
    if (node instanceof SqlCharStringLiteral literal) {
      return literal.getValueAs(String.class);
    }
    throw new StatementException(node.getParserPosition(), name + " must be written as a string");
  }

  /** Returns in upper case the word that a node is, be it a name or NULL; else "". */
  static String wordOf(SqlNode node) {
    if (SqlUtil.isNullLiteral(node, false)) {
      return "NULL";
    }
    return node instanceof SqlIdentifier name && name.isSimple()
        ? name.getSimple().toUpperCase(Locale.ROOT)
        : "";
  }

  /**
   * Reads {@code 5s}, {@code '5s'}, {@code INTERVAL '5' SECOND} or a number of ticks. The length is
   * not negative, and a time column can tell it exactly.
   */
  static DurationLiteral length(SqlNode node, String name, RelDataType time, Language language) {
    SqlParserPos position = node.getParserPosition();
    long tick = tick(time);
    DurationLiteral length;
    if (node.getKind() == SqlKind.MINUS_PREFIX) {
      length = length(((SqlCall) node).operand(0), name, time, language).negate();
    } else if (node instanceof DurationLiteral || node instanceof SqlIntervalLiteral) {
      length = DurationLiteral.of((SqlLiteral) node);
    } else if (node instanceof SqlCharStringLiteral) {
      length = DurationLiteral.parse(text(node, name), position, language);
    } else if (node instanceof SqlNumericLiteral) {
      length = nanos(wholeNumber(node, name, 0, Long.MAX_VALUE / tick) * tick, position);
    } else {
      throw new StatementException(position, name + " must be written as a duration, such as 10s");
    }
    if (length.amount() < 0) {
      throw new StatementException(position, name + " cannot be negative");
    }
    if (length.unit().isCalendar() && length.amount() > MOST_MONTHS) {
      throw new StatementException(position, name + " must be at most 292 years");
    }
    if (!length.unit().isCalendar() && length.amount() % tick != 0) {
      throw new StatementException(
          position,
          name
              + " is finer than the time column, which is a TIMESTAMP("
              + SeriesQuery.digits(time)
              + ")");
    }
    return length;
  }

  /** Reads a length as {@link #length} does, in ticks of a time column. */
  static long ticks(SqlNode node, String name, RelDataType time, Language language) {
    DurationLiteral length = length(node, name, time, language);
    if (length.unit().isCalendar()) {
      throw new StatementException(
          node.getParserPosition(), name + " must be of a fixed length; write months as days");
    }
    return length.amount() / tick(time);
  }

  /** Returns the nanoseconds in a tick of a TIMESTAMP type. */
  static long tick(RelDataType time) {
    return LongMath.pow(10, 9 - SeriesQuery.digits(time));
  }

  static DurationLiteral nanos(long amount, SqlParserPos position) {
    return new DurationLiteral(amount, DurationLiteral.Unit.NANOSECOND, position);
  }

  static SqlNode of(long number, SqlParserPos position) {
    SqlNumericLiteral size =
        SqlLiteral.createExactNumeric(BigDecimal.valueOf(number).abs().toString(), position);
    return number < 0 ? SqlLiteral.createNegative(size, position) : size;
  }

  static SqlNode cast(SqlNode value, SqlTypeName type, int precision) {
    SqlParserPos position = value.getParserPosition();
    return SqlStdOperatorTable.CAST.createCall(
        position,
        value,
        new SqlDataTypeSpec(new SqlBasicTypeNameSpec(type, precision, position), position));
  }

  static SqlNode cast(SqlNode value, SqlTypeName type) {
    return cast(value, type, RelDataType.PRECISION_NOT_SPECIFIED);
  }

  static SqlNode cast(SqlNode value, RelDataType type) {
    return SqlStdOperatorTable.CAST.createCall(
        value.getParserPosition(), value, SqlTypeUtil.convertTypeToSpec(type));
  }

  /** Returns a value as one of a time column. */
  static SqlNode asTime(SqlNode value, RelDataType time) {
    return cast(SyntaxTrees.copyCalls(value), SqlTypeName.TIMESTAMP, SeriesQuery.digits(time));
  }
}
