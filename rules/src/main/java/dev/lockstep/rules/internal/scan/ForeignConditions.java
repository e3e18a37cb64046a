package dev.lockstep.rules.internal.scan;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.apache.calcite.adapter.jdbc.JdbcConvention;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.dialect.SqliteSqlDialect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.DateString;
import org.apache.calcite.util.TimestampString;
import org.jspecify.annotations.Nullable;

/**
 * Writes conditions for another adapter's table so that it keeps at least the rows that Lockstep's
 * own filter will. A database may compare text without regard to case, and hold times finer than
 * the milliseconds that Calcite reads; whatever it could take otherwise stays with that filter.
 */
final class ForeignConditions {
  private static final int MILLISECOND_DIGITS = 3;

  /** Text that every database's literals hold as it is. */
  private static final Pattern PLAIN_TEXT = Pattern.compile("[ -~&&[^\\\\]]+");

  /** Makes text in Calcite's default character set; any other would be named in the SQL. */
  private static final RexBuilder PLAIN_LITERALS = new RexBuilder(new JavaTypeFactoryImpl());

  private final RexBuilder builder;
  private final ZoneId zone;
  private final boolean hasOwnRules;

  /** SQLite compares times as whatever text or number they were stored as. */
  private final boolean comparesTimes;

  ForeignConditions(TableScan scan) {
    this.builder = scan.getCluster().getRexBuilder();
    this.zone = Nodes.zone(scan);
    this.hasOwnRules = scan.getConvention() != Convention.NONE;
    this.comparesTimes =
        !(scan.getConvention() instanceof JdbcConvention jdbc
            && jdbc.dialect instanceof SqliteSqlDialect);
  }

  /** Returns whether it is worth asking the table's adapter to sort. */
  boolean maySort(RelDataType rowType, RelCollation order) {
    return hasOwnRules
        && order.getKeys().stream()
            .allMatch(
                column ->
                    comparesTimes
                        || SqlTypeUtil.isIntType(rowType.getFieldList().get(column).getType()));
  }

  /** Returns whether a condition can be written, at least for some values. */
  boolean mayPush(RexNode condition) {
    if (!(condition instanceof RexCall call)) {
      return false;
    }
    return switch (call.getKind()) {
      case AND, OR -> call.getOperands().stream().allMatch(this::mayPush);
      case IS_NULL, IS_NOT_NULL -> call.getOperands().get(0) instanceof RexInputRef;
      default -> {
        Test test = Test.of(call);
        yield test != null && compares(test);
      }
    };
  }

  private boolean compares(Test test) {
    RelDataType column = test.column().getType();
    Type.Kind value = Types.of(test.value().getType()).kind();
    boolean isExact = SqlTypeUtil.isExactNumeric(test.value().getType());
    return switch (Types.of(column).kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT -> isExact;
      // A scale of 0 is also what drivers report when they do not know it.
      case DECIMAL -> isExact && column.getScale() > 0;
      case DOUBLE -> isExact || value == Type.Kind.DOUBLE;
      case TEXT -> value == Type.Kind.TEXT && test.kind() == SqlKind.EQUALS;
      case DATE -> comparesTimes && value == Type.Kind.DATE;
      case TIMESTAMP ->
          comparesTimes
              && value == Type.Kind.TIMESTAMP
              && column.getSqlTypeName() == SqlTypeName.TIMESTAMP
              && test.kind() != SqlKind.NOT_EQUALS;
      default -> false;
    };
  }

  /** Returns the values that a condition compares columns with. */
  static List<RexNode> valuesOf(RexNode condition) {
    Test test = Test.of((RexCall) condition);
    if (test != null) {
      return List.of(test.value());
    }
    return condition.isA(SqlKind.AND) || condition.isA(SqlKind.OR)
        ? ((RexCall) condition)
            .getOperands().stream().flatMap(part -> valuesOf(part).stream()).toList()
        : List.of();
  }

  /** Returns those conditions that can be written with their present values, with literals. */
  List<RexNode> write(List<RexNode> conditions, Function<RexNode, @Nullable Object> values) {
    List<RexNode> written = new ArrayList<>();
    for (RexNode condition : conditions) {
      RexNode one = write((RexCall) condition, values);
      if (one != null) {
        written.add(one);
      }
    }
    return written;
  }

  private @Nullable RexNode write(RexCall call, Function<RexNode, @Nullable Object> values) {
    if (call.isA(SqlKind.AND)) {
      return RexUtil.composeConjunction(builder, write(call.getOperands(), values), true);
    }
    if (call.isA(SqlKind.OR)) {
      List<RexNode> alternatives = write(call.getOperands(), values);
      return alternatives.size() == call.getOperands().size()
          ? RexUtil.composeDisjunction(builder, alternatives)
          : null;
    }
    Test test = Test.of(call);
    if (test == null) {
      return call;
    }
    Object value = values.apply(test.value());
    if (value == null) {
      return null;
    }
    Type type = Types.of(test.value().getType());
    if (type.kind() == Type.Kind.TIMESTAMP) {
      return writeTime(test, Timestamps.toInstant((Long) value, type.precision()));
    }
    RexNode literal = literal(value, type, Types.of(test.column().getType()));
    return literal == null ? null : compare(test, test.kind(), literal);
  }

  private @Nullable RexNode literal(Object value, Type type, Type column) {
    if (type.kind() == Type.Kind.TEXT) {
      return PLAIN_TEXT.matcher((String) value).matches()
          ? PLAIN_LITERALS.makeLiteral((String) value)
          : null;
    }
    if (type.kind() == Type.Kind.DATE) {
      LocalDate day = LocalDate.ofEpochDay((Long) value);
      return isWritable(day) ? builder.makeDateLiteral(new DateString(day.toString())) : null;
    }
    if (column.kind() == Type.Kind.DOUBLE) {
      double number = ((Number) value).doubleValue();
      return Double.isFinite(number) ? builder.makeApproxLiteral(BigDecimal.valueOf(number)) : null;
    }
    return builder.makeExactLiteral(
        value instanceof BigDecimal exact ? exact : BigDecimal.valueOf((Long) value));
  }

  /** A row is read as the millisecond that it lies in, so a bound covers that whole millisecond. */
  private @Nullable RexNode writeTime(Test test, Instant time) {
    ZoneOffsetTransition change = zone.getRules().nextTransition(time.minus(Duration.ofDays(1)));
    boolean nearClockChange =
        change != null && change.getInstant().isBefore(time.plus(Duration.ofDays(1)));
    LocalDateTime local = LocalDateTime.ofInstant(time, zone);
    if (!time.truncatedTo(ChronoUnit.MILLIS).equals(time)
        || nearClockChange
        || !isWritable(local.toLocalDate())) {
      return null;
    }
    long millis = local.toInstant(ZoneOffset.UTC).toEpochMilli();
    RexNode start = timestamp(millis);
    RexNode beforeEnd = compare(test, SqlKind.LESS_THAN, timestamp(millis + 1));
    return switch (test.kind()) {
      case LESS_THAN_OR_EQUAL -> beforeEnd;
      case EQUALS ->
          RexUtil.composeConjunction(
              builder, List.of(compare(test, SqlKind.GREATER_THAN_OR_EQUAL, start), beforeEnd));
      default -> compare(test, test.kind(), start);
    };
  }

  /** Drivers differ on the calendar before 1583, and a literal has four digits for its year. */
  private static boolean isWritable(LocalDate day) {
    return day.getYear() > 1582 && day.getYear() < 9999;
  }

  private RexNode timestamp(long millis) {
    return builder.makeTimestampLiteral(
        TimestampString.fromMillisSinceEpoch(millis), MILLISECOND_DIGITS);
  }

  private RexNode compare(Test test, SqlKind kind, RexNode literal) {
    return builder.makeCall(
        RelOptUtil.op(kind, SqlStdOperatorTable.EQUALS), test.column(), literal);
  }

  /** A comparison of a column, on the left, with a value that is the same for a whole statement. */
  private record Test(RexInputRef column, SqlKind kind, RexNode value) {
    static @Nullable Test of(RexCall call) {
      boolean isComparison =
          call.isA(SqlKind.EQUALS)
              || call.isA(SqlKind.NOT_EQUALS)
              || call.isA(SqlKind.ORDER_COMPARISON);
      for (int side = 0; isComparison && side < 2; side++) {
        RexNode value = call.getOperands().get(1 - side);
        if (Nodes.uncast(call.getOperands().get(side)) instanceof RexInputRef column
            && Nodes.isFixed(value)
            && !Nodes.anyPart(value, Nodes::isOuterValue)) {
          return new Test(column, side == 0 ? call.getKind() : call.getKind().reverse(), value);
        }
      }
      return null;
    }
  }
}
