package dev.lockstep.jdbc.internal.host;

import java.util.List;
import org.apache.calcite.adapter.enumerable.CallImplementor;
import org.apache.calcite.adapter.enumerable.NullPolicy;
import org.apache.calcite.adapter.enumerable.RexImpTable;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.FunctionParameter;
import org.apache.calcite.schema.ImplementableFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql.validate.SqlUserDefinedFunction;

/** Functions in a form that a host's validator can check and its generated code can run. */
public final class HostFunctions {
  public static final SqlOperatorTable TABLE =
      SqlOperatorTables.of(
          new SqlUserDefinedFunction(
              new SqlIdentifier("TIMETRUNCATE", SqlParserPos.ZERO),
              SqlKind.OTHER_FUNCTION,
              ReturnTypes.ARG0_NULLABLE,
              null,
              OperandTypes.operandMetadata(
                  List.of(SqlTypeFamily.TIMESTAMP, SqlTypeFamily.INTERVAL_DAY_TIME),
                  HostFunctions::parameterTypes,
                  index -> index == 0 ? "TIME" : "UNIT",
                  index -> false),
              new Truncate()));

  private HostFunctions() {}

  private static List<RelDataType> parameterTypes(RelDataTypeFactory types) {
    return List.of(
        types.createSqlType(SqlTypeName.TIMESTAMP), types.createSqlType(SqlTypeName.ANY));
  }

  /** Rounds a time down to a multiple of a unit. Both are in milliseconds. */
  public static long truncate(long time, long unit) {
    if (unit <= 0) {
      throw new IllegalArgumentException("The unit of TIMETRUNCATE must be positive");
    }
    return time - Math.floorMod(time, unit);
  }

  /** Calls {@link #truncate}, unless an argument is NULL. */
  private static final class Truncate implements ImplementableFunction {
    @Override
    public List<FunctionParameter> getParameters() {
      return List.of();
    }

    @Override
    public CallImplementor getImplementor() {
      return RexImpTable.createImplementor(
          (translator, call, arguments) ->
              Expressions.call(HostFunctions.class, "truncate", arguments),
          NullPolicy.STRICT,
          false);
    }
  }
}
