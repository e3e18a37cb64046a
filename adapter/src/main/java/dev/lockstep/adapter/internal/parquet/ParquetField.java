package dev.lockstep.adapter.internal.parquet;

import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.engine.internal.time.Timestamps;
import org.jspecify.annotations.Nullable;

/**
 * A column of a Parquet file that has one value a row.
 *
 * @param leaf its place among all the file's leaves, lists included
 * @param definedLevel the definition level of a value that is not NULL
 */
record ParquetField(String name, int leaf, Physical physical, int definedLevel, Meaning meaning) {
  /**
   * How values are stored.
   *
   * @param length the bytes in each, or 0 if that varies or is less than one
   */
  record Physical(org.apache.parquet.format.Type type, int length) {
    boolean isBytes() {
      return switch (type) {
        case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY, INT96 -> true;
        case BOOLEAN, INT32, INT64, FLOAT, DOUBLE -> false;
      };
    }
  }

  /** What sets a stored value apart from the plain form of its type. */
  enum Form {
    PLAIN,
    UNSIGNED,
    /** A timestamp that is what some clock showed, not an instant. */
    LOCAL,
    UUID,
    HALF_FLOAT,
    /** Months, days and milliseconds, of which the type says which are in use. */
    INTERVAL,
    /** Every value is NULL, and the type is only a stand-in. */
    UNTYPED
  }

  /**
   * What stored values stand for.
   *
   * @param factor what a whole number is multiplied by to give the ticks of its type
   */
  record Meaning(Type type, Form form, long factor) {
    static Meaning of(Type type) {
      return new Meaning(type, Form.PLAIN, 1);
    }
  }

  Type type() {
    return meaning.type();
  }

  ParquetField meaning(Meaning other) {
    return new ParquetField(name, leaf, physical, definedLevel, other);
  }

  /** Applies those options that change how the stored values are read, rather than cast them. */
  ParquetField with(FileOptions options, @Nullable Type declared) {
    Kind wish = declared == null ? Kind.OTHER : declared.kind();
    int digits = options.epochDigits();
    Meaning changed = meaning;
    if (physical.type() == org.apache.parquet.format.Type.INT96) {
      changed = declared != null && wish == Kind.TIMESTAMP ? Meaning.of(declared) : meaning;
    } else if (type().kind() == Kind.DURATION && !physical.isBytes() && wish == Kind.BIGINT) {
      changed = Meaning.of(Type.BIGINT);
    } else if (meaning.form() == Form.INTERVAL && wish == Kind.BINARY) {
      changed = Meaning.of(Type.BINARY);
    } else if (meaning.equals(Meaning.of(Type.TEXT)) && wish == Kind.BINARY) {
      changed = Meaning.of(Type.BINARY);
    } else if (type().kind() == Kind.BINARY
        && (declared == null ? options.flag("binary_as_string", false) : wish == Kind.TEXT)) {
      changed = Meaning.of(Type.TEXT);
    } else if (digits >= 0
        && (options.isTimeColumn(name) || wish == Kind.TIMESTAMP)
        && (type().kind() == Kind.INTEGER || type().kind() == Kind.BIGINT)) {
      int precision = Math.max(3, digits);
      long factor = Timestamps.ticksPerSecond(precision - digits);
      changed = new Meaning(Type.timestamp(precision), meaning.form(), factor);
    }
    return meaning(changed);
  }
}
