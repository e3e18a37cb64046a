package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.table.TimeKind;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlTypeNameSpec;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Reads the type names of every system, for columns and for CAST. */
public final class TypeNames {
  private static final Map<String, DeclaredType> TYPES = new HashMap<>();

  /** In a CAST, Calcite's grammar reads these better: it knows character sets, for one. */
  private static final Set<String> LEFT_TO_CALCITE =
      Set.of(
          "CHAR", "CHARACTER", "VARCHAR", "TIME", "INTERVAL", "DECIMAL", "NUMERIC", "DEC", "UUID");

  private static final int MAX_TIME_DIGITS = 9;
  private static final int PLAIN_NUMERIC_SCALE = 9;

  static {
    name(DeclaredType.of(SqlTypeName.BOOLEAN), "BOOLEAN BOOL LOGICAL");
    name(DeclaredType.of(SqlTypeName.TINYINT), "TINYINT INT1 BYTE");
    name(DeclaredType.of(SqlTypeName.SMALLINT), "SMALLINT INT2 INT16 SHORT");
    name(DeclaredType.of(SqlTypeName.INTEGER), "INTEGER INT INT4 INT32 MEDIUMINT");
    name(DeclaredType.of(SqlTypeName.BIGINT), "BIGINT INT8 INT64 LONG OID");
    name(unsigned(SqlTypeName.TINYINT), "UTINYINT UINT8");
    name(unsigned(SqlTypeName.SMALLINT), "USMALLINT UINT16");
    name(unsigned(SqlTypeName.INTEGER), "UINTEGER UINT32");
    name(unsigned(SqlTypeName.BIGINT), "UBIGINT UINT64");
    name(DeclaredType.of(SqlTypeName.DECIMAL, LockstepTypeFactory.DECIMAL_DIGITS), "HUGEINT");
    name(new DeclaredType(SqlTypeName.DECIMAL, 18, 3, 0), "DECIMAL NUMERIC DEC");
    name(DeclaredType.of(SqlTypeName.REAL), "REAL FLOAT4");
    name(DeclaredType.of(SqlTypeName.DOUBLE), "DOUBLE FLOAT8 FLOAT");
    name(
        DeclaredType.of(SqlTypeName.VARCHAR),
        "VARCHAR CHAR CHARACTER BPCHAR NCHAR NVARCHAR TEXT STRING SYMBOL NAME JSON JSONB UUID IPV4 LONG256 GEOMETRY");
    name(DeclaredType.of(SqlTypeName.VARBINARY), "VARBINARY BINARY BLOB BYTEA");
    name(DeclaredType.of(SqlTypeName.INTERVAL_DAY_SECOND), "INTERVAL");
    name(DeclaredType.of(SqlTypeName.DATE), "DATE");
    name(DeclaredType.of(SqlTypeName.TIME), "TIME");
    name(DeclaredType.of(SqlTypeName.TIMESTAMP), "TIMESTAMP DATETIME TIMESTAMPTZ");
    name(DeclaredType.of(SqlTypeName.TIMESTAMP, 3), "TIMESTAMP_S TIMESTAMP_MS");
    name(DeclaredType.of(SqlTypeName.TIMESTAMP, 6), "TIMESTAMP_US");
    name(DeclaredType.of(SqlTypeName.TIMESTAMP, 9), "TIMESTAMP_NS");
  }

  private TypeNames() {}

  private static void name(DeclaredType type, String names) {
    for (String name : names.split(" ", -1)) {
      TYPES.put(name, type);
    }
  }

  /** Reads the type of a CAST, or nothing if Calcite's grammar should. */
  public static @Nullable SqlTypeNameSpec readForCast(GeneratedParser parser) {
    TokenCursor cursor = new TokenCursor(parser);
    if (!TYPES.containsKey(cursor.word(0)) || LEFT_TO_CALCITE.contains(cursor.word(0))) {
      return null;
    }
    SqlParserPos position = cursor.position();
    return read(cursor).toSpec(position);
  }

  static DeclaredType read(TokenCursor cursor) {
    SqlParserPos position = cursor.position();
    String word = cursor.word(0);
    DeclaredType type = TYPES.get(word);
    if (word.equals("GEOHASH")) {
      throw new StatementException(position, "GEOHASH is not supported; keep it as VARCHAR");
    }
    if (type == null) {
      throw cursor.expected(
          "a type, such as BOOLEAN, INTEGER, BIGINT, DOUBLE, DECIMAL, VARCHAR, DATE or TIMESTAMP");
    }
    cursor.skip();
    if (word.equals("FLOAT") && cursor.has(Switch.FLOAT_IS_SINGLE)) {
      type = DeclaredType.of(SqlTypeName.REAL);
    } else if (word.equals("BINARY") && cursor.has(Switch.BINARY_IS_TEXT)) {
      type = DeclaredType.of(SqlTypeName.VARCHAR);
    } else if (word.equals("DATE") && cursor.has(Switch.DATE_HAS_TIME)) {
      type = DeclaredType.of(SqlTypeName.TIMESTAMP, 3);
    }
    if (type.name() == SqlTypeName.DECIMAL
        && LEFT_TO_CALCITE.contains(word)
        && cursor.has(Switch.CASTS_ROUND)) {
      // In PostgreSQL a plain NUMERIC keeps every digit, and this comes nearest.
      type =
          new DeclaredType(
              SqlTypeName.DECIMAL, LockstepTypeFactory.DECIMAL_DIGITS, PLAIN_NUMERIC_SCALE, 0);
    }
    cursor.acceptAny("PRECISION", "VARYING");
    if (!cursor.accept("( MAX )") && cursor.accept("(")) {
      int precision = cursor.integer();
      int scale = cursor.accept(",") ? cursor.integer() : 0;
      cursor.expect(")");
      type = sized(type, precision, scale, position);
    }
    if (SqlTypeName.INT_TYPES.contains(type.name()) && cursor.accept("UNSIGNED")) {
      return unsigned(type.name());
    }
    if (type.name() == SqlTypeName.TIMESTAMP) {
      boolean zoned =
          cursor.acceptAny("WITH TIME ZONE", "WITH LOCAL TIME ZONE")
              || word.equals("TIMESTAMPTZ")
              || cursor.has(Switch.TIMESTAMP_IS_ZONED);
      type = type.meaning(zoned ? TimeKind.ZONED : TimeKind.WALL_CLOCK);
    }
    cursor.accept("WITHOUT TIME ZONE");
    return type;
  }

  private static DeclaredType sized(
      DeclaredType type, int precision, int scale, SqlParserPos position) {
    SqlTypeName name = type.name();
    if (name == SqlTypeName.DECIMAL) {
      if (precision < 1 || precision > LockstepTypeFactory.DECIMAL_DIGITS || scale > precision) {
        throw new StatementException(
            position,
            "A DECIMAL has 1 to "
                + LockstepTypeFactory.DECIMAL_DIGITS
                + " digits, and no more than those after the point");
      }
      return new DeclaredType(name, precision, scale, 0);
    }
    if (name == SqlTypeName.TIMESTAMP && precision > MAX_TIME_DIGITS) {
      throw new StatementException(position, "A TIMESTAMP has at most 9 fraction digits");
    }
    return name.allowsPrec() && !SqlTypeName.APPROX_TYPES.contains(name)
        ? DeclaredType.of(name, precision)
        : type;
  }

  private static DeclaredType unsigned(SqlTypeName signed) {
    return switch (signed) {
      case TINYINT -> new DeclaredType(SqlTypeName.SMALLINT, -1, 0, Byte.SIZE);
      case SMALLINT -> new DeclaredType(SqlTypeName.INTEGER, -1, 0, Short.SIZE);
      case INTEGER -> new DeclaredType(SqlTypeName.BIGINT, -1, 0, Integer.SIZE);
      default -> new DeclaredType(SqlTypeName.BIGINT, -1, 0, Long.SIZE);
    };
  }
}
