package dev.lockstep.spark.internal.table;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.jspecify.annotations.Nullable;

/** Maps Spark's types to the engine's and back. */
public final class SparkTypes {
  /** Spark's timestamps and intervals count microseconds. */
  public static final int TIME_DIGITS = 6;

  static final long NANOS_PER_MICROSECOND = 1000;

  private static final Map<Type, DataType> ALIKE =
      Map.ofEntries(
          Map.entry(Type.BOOLEAN, DataTypes.BooleanType),
          Map.entry(Type.TINYINT, DataTypes.ByteType),
          Map.entry(Type.SMALLINT, DataTypes.ShortType),
          Map.entry(Type.INTEGER, DataTypes.IntegerType),
          Map.entry(Type.BIGINT, DataTypes.LongType),
          Map.entry(Type.REAL, DataTypes.FloatType),
          Map.entry(Type.DOUBLE, DataTypes.DoubleType),
          Map.entry(Type.TEXT, DataTypes.StringType),
          Map.entry(Type.BINARY, DataTypes.BinaryType),
          Map.entry(Type.DATE, DataTypes.DateType),
          Map.entry(Type.timestamp(TIME_DIGITS), DataTypes.TimestampType),
          Map.entry(Type.DURATION, DataTypes.createDayTimeIntervalType()),
          Map.entry(Type.MONTHS, DataTypes.createYearMonthIntervalType()));

  private SparkTypes() {}

  static List<Type> ofFields(StructType schema) {
    return Arrays.stream(schema.fields()).map(field -> toEngine(field.dataType())).toList();
  }

  /** Returns the engine's type, which is OTHER if it has none. */
  static Type toEngine(DataType type) {
    if (type instanceof DecimalType decimal) {
      return Type.decimal(decimal.precision(), decimal.scale());
    }
    if (type instanceof TimestampNTZType) {
      return Type.timestamp(TIME_DIGITS);
    }
    if (type.equals(DataTypes.NullType)) {
      return Type.INTEGER;
    }
    return ALIKE.entrySet().stream()
        .filter(entry -> entry.getValue().getClass().equals(type.getClass()))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(type instanceof StringType ? Type.TEXT : Type.OTHER);
  }

  /** Returns the type that holds every value of the engine's, or null if Spark has none. */
  static @Nullable DataType toSpark(Type type) {
    if (type.kind() == Type.Kind.DECIMAL) {
      return DataTypes.createDecimalType(type.precision(), type.scale());
    }
    return ALIKE.get(type.equals(Type.timestamp(3)) ? Type.timestamp(TIME_DIGITS) : type);
  }

  /** Returns the schema of a result. */
  public static StructType schema(List<String> labels, List<Type> types) {
    StructType schema = new StructType();
    for (int column = 0; column < types.size(); column++) {
      DataType type = toSpark(types.get(column));
      if (type == null) {
        throw new LockstepException(
            Code.UNSUPPORTED,
            "The result's column "
                + labels.get(column)
                + " is "
                + (types.get(column).equals(Type.OTHER) ? "nested" : "a " + types.get(column))
                + ", which Lockstep cannot hand to Spark; cast it to another type");
      }
      schema = schema.add(labels.get(column), type);
    }
    return schema;
  }
}
