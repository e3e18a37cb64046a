package dev.lockstep.jdbc.internal.host;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.HostRun;
import dev.lockstep.rules.internal.Plan;
import dev.lockstep.rules.internal.enumerable.RowForm;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.DataContext;
import org.apache.calcite.avatica.AvaticaConnection;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** A Lockstep statement as a host's plan runs it, with Calcite's values going in and out. */
public final class HostQuery {
  private static final List<Column> COUNT =
      List.of(new Column(AvaticaConnection.ROWCOUNT_COLUMN_NAME, Type.BIGINT));

  private final String sql;
  private final PreparedSql prepared;
  private final List<Column> columns;
  private final ZoneId zone;
  private final List<HostInput> inputs;

  HostQuery(String sql, PreparedSql prepared, ZoneId zone, List<HostInput> inputs) {
    this.sql = sql;
    this.prepared = prepared;
    this.columns = prepared.columns().isEmpty() ? COUNT : prepared.columns();
    this.zone = zone;
    this.inputs = inputs;
  }

  /** Prepares a query whose tables are the rows of a host's nodes. */
  static HostQuery over(List<HostInput> inputs, String sql) {
    PreparedSql prepared = HostInput.prepare(inputs, sql);
    if (prepared.plan() == null) {
      throw new LockstepException(Code.INVALID_STATEMENT, "Only a query can be part of a plan");
    }
    return new HostQuery(sql, prepared, HostInput.ZONE, inputs);
  }

  static RelDataType hostType(Type type, RelDataTypeFactory types) {
    return type.kind() == Type.Kind.TIME
        ? types.createTypeWithNullability(types.createSqlType(SqlTypeName.TIME, 3), true)
        : Types.toSql(type.kind() == Type.Kind.TIMESTAMP ? Type.timestamp(3) : type, types);
  }

  @Override
  public String toString() {
    return sql;
  }

  List<Column> columns() {
    return columns;
  }

  ZoneId zone() {
    return zone;
  }

  /** Returns the inputs whose rows the host supplies. */
  List<HostInput> inputs() {
    return inputs.stream().filter(input -> input.table() == null).toList();
  }

  @Nullable Plan plan() {
    return prepared.plan();
  }

  RelDataType rowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    columns.forEach(column -> row.add(column.name(), hostType(column.type(), types)));
    return row.uniquify().build();
  }

  /** Returns the result, given the rows of each input. The host's generated code calls it. */
  public Enumerable<@Nullable Object> run(DataContext context, Enumerable<?>[] inputRows) {
    List<Type> types = columns.stream().map(Column::type).toList();
    if (inputs().size() < inputs.size()) {
      // Those tables look themselves up in the host's schema, which the query's own does not show.
      Plan plan = Objects.requireNonNull(over(inputRows).plan());
      return new HostRun(plan.root()).run(context, new Enumerable<?>[0]);
    }
    return RowForm.ofHost(types, zone).enumerable(() -> open(context, over(inputRows), types));
  }

  /** Returns the statement over the rows of one run. */
  private PreparedSql over(Enumerable<?>[] inputRows) {
    if (inputRows.length == 0) {
      return prepared;
    }
    Iterator<Enumerable<?>> rows = List.of(inputRows).iterator();
    return HostInput.prepare(
        inputs.stream()
            .map(input -> input.table() == null ? input.with(rows.next()) : input)
            .toList(),
        sql);
  }

  private BatchReader open(DataContext context, PreparedSql statement, List<Type> types) {
    List<ParameterValue> arguments = new ArrayList<>();
    for (Type type : statement.parameterTypes()) {
      arguments.add(argument(context.get("?" + arguments.size()), type));
    }
    StatementOutcome outcome = statement.execute(arguments, HostRun.cancellation(context));
    if (!(outcome instanceof StatementOutcome.Rows rows)) {
      long[] count = {((StatementOutcome.Count) outcome).rows()};
      return BatchReader.of(List.of(new Batch(1, new LongVector(count, null, 1))));
    }
    if (!rows.columns().stream().map(Column::type).toList().equals(types)) {
      rows.reader().close();
      throw new LockstepException(
          Code.INVALID_STATEMENT,
          "The result's columns have changed since the statement was prepared; prepare it again");
    }
    return rows.reader();
  }

  /** Calcite passes a date or a time as a bare number, so the parameter's type must tell. */
  private ParameterValue argument(@Nullable Object value, Type wanted) {
    if (value == null) {
      return ParameterValue.NULL;
    }
    if (value instanceof BigDecimal number) {
      return new ParameterValue(Type.decimal(number.precision(), number.scale()), number);
    }
    Type type = typeOf(value, wanted.kind());
    return new ParameterValue(type, RowForm.ofHost(List.of(type), zone).fromCalcite(value, 0));
  }

  private static Type typeOf(Object value, Type.Kind wanted) {
    if (value instanceof Integer) {
      return switch (wanted) {
        case DATE, TIMESTAMP -> Type.DATE;
        case TIME -> Type.TIME;
        default -> Type.INTEGER;
      };
    }
    if (value instanceof Long && (wanted == Type.Kind.TIMESTAMP || wanted == Type.Kind.DATE)) {
      return Type.timestamp(3);
    }
    if (value instanceof Double || value instanceof Float) {
      return Type.DOUBLE;
    }
    if (value instanceof Number) {
      return Type.BIGINT;
    }
    if (value instanceof ByteString || value instanceof byte[]) {
      return Type.BINARY;
    }
    return value instanceof Boolean
        ? Type.BOOLEAN
        : value instanceof String ? Type.TEXT : Type.OTHER;
  }
}
