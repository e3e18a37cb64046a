package dev.lockstep.adapter.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import dev.lockstep.adapter.internal.io.DataFile.Bounds;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.parquet.ParquetField.Form;
import dev.lockstep.adapter.internal.parquet.ParquetField.Meaning;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.util.regex.Pattern;
import org.apache.parquet.format.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * Reads the least and the greatest value of a chunk or a page, before any conversion. It takes only
 * those that every writer orders the same way: signed numbers, and text.
 */
final class StoredBounds {
  /** Most writers leave NaN out of the bounds, but these give no bounds where there is one. */
  private static final Pattern MINDS_NAN =
      Pattern.compile("lockstep |DuckDB version v([2-9]|\\d\\d)");

  private StoredBounds() {}

  static boolean mindsNan(@Nullable String writer) {
    return writer != null && MINDS_NAN.matcher(writer).lookingAt();
  }

  static @Nullable Bounds of(Statistics statistics, ParquetField field, boolean mindsNan) {
    boolean modern = statistics.isSetMin_value() && statistics.isSetMax_value();
    byte[] least = modern ? statistics.getMin_value() : statistics.getMin();
    byte[] greatest = modern ? statistics.getMax_value() : statistics.getMax();
    boolean nullable =
        field.definedLevel() > 0
            && (!statistics.isSetNull_count() || statistics.getNull_count() != 0);
    boolean withoutNan = statistics.isSetNan_count() ? statistics.getNan_count() == 0 : mindsNan;
    return least == null || greatest == null || (!modern && field.physical().isBytes())
        ? null
        : of(least, greatest, nullable, withoutNan, field);
  }

  /** Unless there is known to be no NaN, that is the greatest of floating-point numbers. */
  static @Nullable Bounds of(
      byte[] least, byte[] greatest, boolean nullable, boolean withoutNan, ParquetField field) {
    if (field.meaning().equals(Meaning.of(Type.TEXT))) {
      String low = new String(least, UTF_8);
      String high = new String(greatest, UTF_8);
      boolean sound = Utf8.isWellFormed(least) && Utf8.isWellFormed(greatest);
      return sound && Values.compare(low, high) <= 0 ? new Bounds(low, high, nullable) : null;
    }
    int length = field.physical().length();
    if (field.physical().isBytes()
        || field.meaning().form() == Form.UNSIGNED
        || length == 0
        || least.length != length
        || greatest.length != length) {
      return null;
    }
    long low =
        length == Long.BYTES ? LittleEndian.getLong(least, 0) : LittleEndian.getInt(least, 0);
    long high =
        length == Long.BYTES ? LittleEndian.getLong(greatest, 0) : LittleEndian.getInt(greatest, 0);
    if (field.type().storage() == Type.Storage.DOUBLE) {
      double from = floating(low, length);
      double to = floating(high, length);
      return from <= to ? new Bounds(from, withoutNan ? to : Double.NaN, nullable) : null;
    }
    return low <= high ? new Bounds(low, high, nullable) : null;
  }

  private static double floating(long bits, int length) {
    return length == Long.BYTES ? Double.longBitsToDouble(bits) : Float.intBitsToFloat((int) bits);
  }

  /** Text may have been cut short, and a zero has whichever sign lies further out. */
  static boolean areExact(Statistics statistics, Bounds bounds) {
    if (statistics.isSetIs_min_value_exact() || statistics.isSetIs_max_value_exact()
        ? !statistics.isIs_min_value_exact() || !statistics.isIs_max_value_exact()
        : bounds.least() instanceof String) {
      return false;
    }
    return !(bounds.least() instanceof Double least
        && bounds.greatest() instanceof Double greatest
        && (least == 0 || greatest == 0 || greatest.isNaN()));
  }
}
