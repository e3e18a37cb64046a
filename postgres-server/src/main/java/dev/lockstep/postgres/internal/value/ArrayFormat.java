package dev.lockstep.postgres.internal.value;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.postgres.internal.wire.ByteSink;
import dev.lockstep.postgres.internal.wire.ClientMessage;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.session.internal.system.PostgresType;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.calcite.avatica.util.ByteString;
import org.jspecify.annotations.Nullable;

/** Arrays of one dimension, as <code>{1,"a b",NULL}</code> or in binary. */
final class ArrayFormat {
  private static final Pattern NEEDS_QUOTES = Pattern.compile("(?i)[{},\"\\\\\\s]|^(null)?$");

  private ArrayFormat() {}

  /** Returns whether arrays of a type are sent as arrays, rather than shown as text. */
  static boolean holds(Type element) {
    return switch (element.kind()) {
      case OTHER, TIME, DURATION -> false;
      default -> true;
    };
  }

  static ValueEncoder encoder(Type element, boolean binary, ZoneId zone) {
    ValueEncoder inner = ValueEncoder.of(element, binary, zone);
    return (column, row, out) -> {
      Vector items = vector((List<?>) Objects.requireNonNull(column.get(row)), element);
      if (binary) {
        writeBinary(items, PostgresType.of(element), inner, out);
      } else {
        writeText(items, inner, out);
      }
    };
  }

  /** Within an array, values have the classes that Calcite gives them. */
  private static Vector vector(List<?> items, Type element) {
    VectorBuilder values = new VectorBuilder(element, items.size());
    for (Object item : items) {
      if (item instanceof Boolean flag) {
        values.addLong(flag ? 1 : 0);
      } else if (item instanceof Number number && element.storage() == Type.Storage.LONG) {
        values.addLong(number.longValue());
      } else if (item instanceof Number number && element.storage() == Type.Storage.DOUBLE) {
        values.addDouble(number.doubleValue());
      } else {
        values.add(item instanceof ByteString bytes ? bytes.getBytes() : item);
      }
    }
    return values.build();
  }

  private static void writeBinary(
      Vector items, PostgresType type, ValueEncoder inner, ByteSink out) {
    out.putInt(items.size() == 0 ? 0 : 1);
    out.putInt(IntStream.range(0, items.size()).anyMatch(items::isNull) ? 1 : 0);
    out.putInt(type.oid());
    if (items.size() > 0) {
      out.putInt(items.size());
      out.putInt(1);
    }
    for (int i = 0; i < items.size(); i++) {
      ResultRowEncoder.putValue(inner, items, i, out);
    }
  }

  private static void writeText(Vector items, ValueEncoder inner, ByteSink out) {
    out.putByte('{');
    for (int i = 0; i < items.size(); i++) {
      out.putText(i == 0 ? "" : ",");
      if (items.isNull(i)) {
        out.putText("NULL");
        continue;
      }
      int start = out.size();
      inner.write(items, i, out);
      String text = new String(out.array(), start, out.size() - start, StandardCharsets.UTF_8);
      if (NEEDS_QUOTES.matcher(text).find()) {
        out.truncate(start);
        out.putText('"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"');
      }
    }
    out.putByte('}');
  }

  /** Returns the bytes of each element of a binary array. */
  static List<byte @Nullable []> readBinary(ClientMessage in) {
    int dimensions = in.readInt();
    in.readLong();
    if (dimensions != 0 && dimensions != 1) {
      throw ProtocolErrors.of("0A000", "An array may have only one dimension");
    }
    List<byte @Nullable []> items = new ArrayList<>();
    if (dimensions == 1) {
      int count = in.readInt();
      in.readInt();
      while (items.size() < count) {
        items.add(in.readValue());
      }
    }
    in.expectEnd();
    return items;
  }
}
