package dev.lockstep.engine;

import static com.google.common.base.Preconditions.checkArgument;

/**
 * The type of a column. Every type admits NULL.
 *
 * @param precision the fraction digits of a TIMESTAMP (3, 6 or 9), the digits of a DECIMAL, else 0
 * @param scale the fraction digits of a DECIMAL, else 0
 */
public record Type(Kind kind, int precision, int scale) {
  public static final Type BOOLEAN = of(Kind.BOOLEAN);
  public static final Type TINYINT = of(Kind.TINYINT);
  public static final Type SMALLINT = of(Kind.SMALLINT);
  public static final Type INTEGER = of(Kind.INTEGER);
  public static final Type BIGINT = of(Kind.BIGINT);
  public static final Type REAL = of(Kind.REAL);
  public static final Type DOUBLE = of(Kind.DOUBLE);
  public static final Type TEXT = of(Kind.TEXT);
  public static final Type BINARY = of(Kind.BINARY);
  public static final Type DATE = of(Kind.DATE);
  public static final Type TIME = of(Kind.TIME);
  public static final Type DURATION = of(Kind.DURATION);
  public static final Type MONTHS = of(Kind.MONTHS);
  public static final Type OTHER = of(Kind.OTHER);

  /** The class of vector that holds a type's values. */
  public enum Storage {
    LONG,
    DOUBLE,
    TEXT,
    OBJECT
  }

  /** A family of types, and how its values are encoded. */
  public enum Kind {
    /** 0 or 1. */
    BOOLEAN(Storage.LONG),
    TINYINT(Storage.LONG),
    SMALLINT(Storage.LONG),
    INTEGER(Storage.LONG),
    BIGINT(Storage.LONG),
    /** A float, widened. */
    REAL(Storage.DOUBLE),
    DOUBLE(Storage.DOUBLE),
    /** A {@code BigDecimal} with the type's scale. */
    DECIMAL(Storage.OBJECT),
    TEXT(Storage.TEXT),
    /** A {@code byte[]}. */
    BINARY(Storage.OBJECT),
    /** Days since 1970-01-01. */
    DATE(Storage.LONG),
    /** Nanoseconds since midnight. */
    TIME(Storage.LONG),
    /** An instant: ticks of 10<sup>-precision</sup> seconds since 1970-01-01T00:00Z. */
    TIMESTAMP(Storage.LONG),
    /** A fixed length of time in nanoseconds. */
    DURATION(Storage.LONG),
    /** A number of calendar months. */
    MONTHS(Storage.LONG),
    /** Any other object, such as a list or a map; it is passed along as it is. */
    OTHER(Storage.OBJECT);

    private final Storage storage;

    Kind(Storage storage) {
      this.storage = storage;
    }
  }

  public Type {
    checkArgument(
        kind != Kind.TIMESTAMP || precision == 3 || precision == 6 || precision == 9,
        "a timestamp has 3, 6 or 9 fraction digits, not %s",
        precision);
  }

  private static Type of(Kind kind) {
    return new Type(kind, 0, 0);
  }

  /** Returns the type of instants with 3, 6 or 9 fraction digits. */
  public static Type timestamp(int digits) {
    return new Type(Kind.TIMESTAMP, digits, 0);
  }

  public static Type decimal(int precision, int scale) {
    return new Type(Kind.DECIMAL, precision, scale);
  }

  public Storage storage() {
    return kind.storage;
  }

  @Override
  public String toString() {
    return switch (kind) {
      case TIMESTAMP -> "TIMESTAMP(" + precision + ")";
      case DECIMAL -> "DECIMAL(" + precision + ", " + scale + ")";
      case TEXT -> "VARCHAR";
      case BINARY -> "VARBINARY";
      default -> kind.name();
    };
  }
}
