package dev.lockstep.server.internal.meta;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.jdbc.internal.driver.JavaValues;
import dev.lockstep.jdbc.internal.driver.JdbcType;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.command.ParameterValue;
import java.sql.ResultSetMetaData;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.avatica.AvaticaParameter;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.ColumnMetaData.Rep;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.SqlType;
import org.apache.calcite.avatica.remote.TypedValue;
import org.apache.calcite.avatica.util.DateTimeUtils;
import org.jspecify.annotations.Nullable;

/**
 * Converts types and values to and from Avatica's protocol. There a timestamp is the milliseconds
 * on the wall clock of the session's zone, and the types that it lacks travel as text.
 */
final class AvaticaValues {
  private static final int MILLISECOND_DIGITS = 3;
  private static final long NANOS_PER_MILLI = 1_000_000;

  private AvaticaValues() {}

  static Meta.Signature signature(
      String sql, List<Column> columns, @Nullable PreparedSql prepared) {
    List<ColumnMetaData> described = new ArrayList<>();
    for (Column column : columns) {
      described.add(describe(described.size(), column));
    }
    List<AvaticaParameter> parameters = new ArrayList<>();
    for (Type parameter : prepared == null ? List.<Type>of() : prepared.parameterTypes()) {
      JdbcType type = typeOf(parameter);
      parameters.add(
          new AvaticaParameter(
              true,
              type.precision(),
              type.scale(),
              type.code(),
              type.name(),
              type.javaClass().getName(),
              "?" + (parameters.size() + 1)));
    }
    return new Meta.Signature(
        described,
        sql,
        parameters,
        Map.of(),
        Meta.CursorFactory.LIST,
        columns.isEmpty() ? Meta.StatementType.OTHER_DML : Meta.StatementType.SELECT);
  }

  private static JdbcType typeOf(Type type) {
    JdbcType local = JdbcType.of(type);
    return switch (local.code()) {
      case Types.OTHER, Types.JAVA_OBJECT -> JdbcType.of(Type.TEXT);
      // The client takes the precision of a time as its number of fraction digits.
      case Types.TIME, Types.TIMESTAMP ->
          new JdbcType(
              local.code(),
              local.name(),
              local.javaClass(),
              MILLISECOND_DIGITS,
              MILLISECOND_DIGITS);
      default -> local;
    };
  }

  private static ColumnMetaData describe(int index, Column column) {
    JdbcType type = typeOf(column.type());
    Rep rep = Rep.of(SqlType.valueOf(type.code()).internal);
    return new ColumnMetaData(
        index,
        /* autoIncrement= */ false,
        /* caseSensitive= */ true,
        /* searchable= */ true,
        /* currency= */ false,
        ResultSetMetaData.columnNullable,
        /* signed= */ true,
        JdbcType.of(column.type()).displaySize(),
        column.name(),
        column.name(),
        "",
        type.precision(),
        type.scale(),
        "",
        "",
        ColumnMetaData.scalar(type.code(), type.name(), rep),
        /* readOnly= */ true,
        /* writable= */ false,
        /* definitelyWritable= */ false,
        type.javaClass().getName());
  }

  static @Nullable Object[] row(Batch batch, int row, List<Column> columns, ZoneId zone) {
    @Nullable Object[] cells = new Object[columns.size()];
    for (int i = 0; i < cells.length; i++) {
      Object value = batch.column(i).get(row);
      cells[i] = value == null ? null : cell(value, columns.get(i).type(), zone);
    }
    return cells;
  }

  private static Object cell(Object value, Type type, ZoneId zone) {
    return switch (type.kind()) {
      case BOOLEAN -> (Long) value != 0;
      case TINYINT, SMALLINT, INTEGER, DATE -> Integer.valueOf(((Long) value).intValue());
      case REAL -> Float.valueOf(((Double) value).floatValue());
      case BIGINT, DOUBLE, DECIMAL, TEXT, BINARY -> value;
      case TIME -> Integer.valueOf((int) ((Long) value / NANOS_PER_MILLI));
      case TIMESTAMP -> {
        long millis = Timestamps.floor((Long) value, type.precision(), MILLISECOND_DIGITS);
        ZoneOffset offset = zone.getRules().getOffset(Instant.ofEpochMilli(millis));
        yield millis + offset.getTotalSeconds() * DateTimeUtils.MILLIS_PER_SECOND;
      }
      case DURATION, MONTHS, OTHER -> Values.format(value, type, zone);
    };
  }

  /** Converts the values for a statement's parameters; a null one was never set. */
  static List<ParameterValue> arguments(
      List<? extends @Nullable TypedValue> values, PreparedSql statement, ZoneId zone) {
    List<ParameterValue> arguments = new ArrayList<>();
    for (int i = 0; i < statement.parameterTypes().size(); i++) {
      TypedValue value = i < values.size() ? values.get(i) : null;
      if (value == null) {
        throw new LockstepException(
            Code.INVALID_STATEMENT, "Parameter " + (i + 1) + " has no value");
      }
      arguments.add(value.value == null ? ParameterValue.NULL : argument(value, zone));
    }
    return arguments;
  }

  private static ParameterValue argument(TypedValue typed, ZoneId zone) {
    return switch (typed.type) {
      case JAVA_SQL_TIMESTAMP, JAVA_UTIL_DATE -> JavaValues.toArgument(wallClock(typed), zone);
      case JAVA_SQL_TIME -> JavaValues.toArgument(wallClock(typed).toLocalTime(), zone);
      case JAVA_SQL_DATE ->
          JavaValues.toArgument(LocalDate.ofEpochDay(((Number) typed.value).longValue()), zone);
      case BYTE_STRING -> JavaValues.toArgument(typed.toJdbc(DateTimeUtils.calendar()), zone);
      default -> JavaValues.toArgument(typed.value, zone);
    };
  }

  private static LocalDateTime wallClock(TypedValue millis) {
    return LocalDateTime.ofInstant(
        Instant.ofEpochMilli(((Number) millis.value).longValue()), ZoneOffset.UTC);
  }
}
