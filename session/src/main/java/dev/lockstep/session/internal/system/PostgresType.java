package dev.lockstep.session.internal.system;

import dev.lockstep.engine.Type;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The types of PostgreSQL that clients send or are sent, under the numbers that they know. */
public enum PostgresType {
  BOOL(16, 1000, 1, 'B', "boolean", Type.BOOLEAN),
  BYTEA(17, 1001, -1, 'U', "bytea", Type.BINARY),
  CHAR(18, 1002, 1, 'S', "\"char\"", Type.TEXT),
  NAME(19, 1003, 64, 'S', "name", Type.TEXT),
  INT8(20, 1016, 8, 'N', "bigint", Type.BIGINT),
  INT2(21, 1005, 2, 'N', "smallint", Type.SMALLINT),
  INT4(23, 1007, 4, 'N', "integer", Type.INTEGER),
  TEXT(25, 1009, -1, 'S', "text", Type.TEXT),
  OID(26, 1028, 4, 'N', "oid", Type.BIGINT),
  JSON(114, 199, -1, 'U', "json", Type.TEXT),
  FLOAT4(700, 1021, 4, 'N', "real", Type.REAL),
  FLOAT8(701, 1022, 8, 'N', "double precision", Type.DOUBLE),
  BPCHAR(1042, 1014, -1, 'S', "character", Type.TEXT),
  VARCHAR(1043, 1015, -1, 'S', "character varying", Type.TEXT),
  DATE(1082, 1182, 4, 'D', "date", Type.DATE),
  TIME(1083, 1183, 8, 'D', "time without time zone", Type.TIME),
  TIMESTAMP(1114, 1115, 8, 'D', "timestamp without time zone", Type.timestamp(6)),
  TIMESTAMPTZ(1184, 1185, 8, 'D', "timestamp with time zone", Type.timestamp(6)),
  INTERVAL(1186, 1187, 16, 'T', "interval", Type.DURATION),
  NUMERIC(1700, 1231, -1, 'N', "numeric", Type.decimal(18, 0)),
  UUID(2950, 2951, 16, 'U', "uuid", Type.TEXT),
  JSONB(3802, 3807, -1, 'U', "jsonb", Type.TEXT);

  /** A type's modifier, where it has none. */
  public static final int NO_MODIFIER = -1;

  /** PostgreSQL adds the size of a length word to the modifier of a number. */
  private static final int MODIFIER_OFFSET = 4;

  private static final List<PostgresType> ALL = List.of(values());

  private final int oid;
  private final int arrayOid;
  private final int length;
  private final char category;
  private final String sqlName;

  @SuppressWarnings("ImmutableEnumChecker") // A Type is a record of an enum and two numbers.
  private final Type type;

  PostgresType(int oid, int arrayOid, int length, char category, String sqlName, Type type) {
    this.oid = oid;
    this.arrayOid = arrayOid;
    this.length = length;
    this.category = category;
    this.sqlName = sqlName;
    this.type = type;
  }

  /** Returns the type as which clients see one of ours. What PostgreSQL lacks is shown as text. */
  public static PostgresType of(Type type) {
    return switch (type.kind()) {
      case BOOLEAN -> BOOL;
      case TINYINT, SMALLINT -> INT2;
      case INTEGER -> INT4;
      case BIGINT -> INT8;
      case REAL -> FLOAT4;
      case DOUBLE -> FLOAT8;
      case DECIMAL -> NUMERIC;
      case TEXT, OTHER -> TEXT;
      case BINARY -> BYTEA;
      case DATE -> DATE;
      case TIME -> TIME;
      case TIMESTAMP -> TIMESTAMPTZ;
      case DURATION, MONTHS -> INTERVAL;
    };
  }

  /** Returns the type that has a number, or whose arrays have it; null if there is none. */
  public static @Nullable PostgresType withOid(long oid) {
    for (PostgresType type : ALL) {
      if (type.oid == oid || type.arrayOid == oid) {
        return type;
      }
    }
    return null;
  }

  /** Returns the digits of a DECIMAL or of a coarse TIMESTAMP, as PostgreSQL encodes them. */
  public static int modifier(Type type) {
    return switch (type.kind()) {
      case DECIMAL -> (type.precision() << Short.SIZE | type.scale()) + MODIFIER_OFFSET;
      case TIMESTAMP ->
          type.precision() < TIMESTAMPTZ.type.precision() ? type.precision() : NO_MODIFIER;
      default -> NO_MODIFIER;
    };
  }

  public int oid() {
    return oid;
  }

  public int arrayOid() {
    return arrayOid;
  }

  /** Returns the bytes of a value, or -1 if that varies. */
  public int length() {
    return length;
  }

  /** Returns the type of ours that holds its usual values. */
  public Type type() {
    return type;
  }

  public boolean isNumber() {
    return category == 'N';
  }

  char category() {
    return category;
  }

  /** Returns the name in {@code pg_type}. */
  public String shortName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the name that SQL gives the type, with the digits that a modifier stands for. */
  String sqlName(long modifier) {
    if (modifier >= MODIFIER_OFFSET && this == NUMERIC) {
      long digits = modifier - MODIFIER_OFFSET;
      return "numeric(" + (digits >> Short.SIZE) + "," + (digits & 0xffff) + ")";
    }
    if (modifier >= MODIFIER_OFFSET && (this == VARCHAR || this == BPCHAR)) {
      return sqlName + "(" + (modifier - MODIFIER_OFFSET) + ")";
    }
    return modifier >= 0 ? sqlName.replace(" with", "(" + modifier + ") with") : sqlName;
  }
}
