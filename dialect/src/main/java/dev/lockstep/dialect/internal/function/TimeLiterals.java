package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.rel.internal.StatementException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIntervalLiteral;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUnknownLiteral;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;

/** Replaces the standard literals that Calcite would refuse, or cut to milliseconds. */
final class TimeLiterals {
  private static final Pattern STANDARD_TIMESTAMP =
      Pattern.compile("[12]\\d{3}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?");
  private static final Pattern FINER_THAN_MILLIS = Pattern.compile("(.*\\.\\d{3})(\\d{1,6})");

  private TimeLiterals() {}

  static SqlNode rewrite(SqlLiteral literal, Language language) {
    if (literal instanceof SqlUnknownLiteral typed && typed.tag.startsWith("TIMESTAMP")) {
      return timestamp(typed, language);
    }
    return literal instanceof SqlIntervalLiteral ? interval(literal) : literal;
  }

  /** Any other spelling becomes a cast, as do the digits that Calcite's JSON would drop. */
  private static SqlNode timestamp(SqlUnknownLiteral literal, Language language) {
    String text = literal.getValue();
    Matcher standard = STANDARD_TIMESTAMP.matcher(text);
    boolean isStandard = literal.tag.equals("TIMESTAMP") && standard.matches();
    int written = isStandard && standard.group(1) != null ? standard.group(1).length() - 1 : 0;
    if (isStandard && written <= 3) {
      return literal;
    }
    SqlParserPos position = literal.getParserPosition();
    int digits =
        isStandard
            ? written
            : Math.max(Math.min(6, language.timeDigits()), CastOperators.digitsOf(text));
    return SqlStdOperatorTable.CAST.createCall(
        position,
        SqlLiteral.createCharString(text, position),
        new SqlDataTypeSpec(
            new SqlBasicTypeNameSpec(
                literal.tag.equals("TIMESTAMP") ? SqlTypeName.TIMESTAMP : SqlTypeName.TIMESTAMP_TZ,
                digits,
                position),
            position));
  }

  private static SqlNode interval(SqlLiteral literal) {
    SqlIntervalLiteral.IntervalValue value =
        literal.getValueAs(SqlIntervalLiteral.IntervalValue.class);
    Matcher text = FINER_THAN_MILLIS.matcher(value.getIntervalLiteral());
    if (value.getIntervalQualifier().getUnit() != TimeUnit.SECOND || !text.matches()) {
      return literal;
    }
    SqlParserPos position = literal.getParserPosition();
    long millis =
        SqlLiteral.createInterval(
                value.getSign(), text.group(1), value.getIntervalQualifier(), position)
            .getValueAs(Long.class);
    long nanos = Long.parseLong((text.group(2) + "00000").substring(0, 6));
    int sign = text.group(1).startsWith("-") ? -value.getSign() : value.getSign();
    if (Math.abs(millis) >= Long.MAX_VALUE / 1_000_000) {
      throw new StatementException(position, "An interval of seconds is at most 292 years");
    }
    return new DurationLiteral(
        millis * 1_000_000 + sign * nanos, DurationLiteral.Unit.SECOND, position);
  }
}
