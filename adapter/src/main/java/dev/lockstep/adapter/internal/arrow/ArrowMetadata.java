package dev.lockstep.adapter.internal.arrow;

import com.google.flatbuffers.FlatBufferBuilder;
import dev.lockstep.engine.Column;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.ZoneId;
import java.util.List;
import org.apache.arrow.flatbuf.Date;
import org.apache.arrow.flatbuf.DateUnit;
import org.apache.arrow.flatbuf.Decimal;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.Interval;
import org.apache.arrow.flatbuf.IntervalUnit;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Time;
import org.apache.arrow.flatbuf.TimeUnit;
import org.apache.arrow.flatbuf.Timestamp;
import org.apache.arrow.flatbuf.Type;

/** Builds the metadata that is written: schemas, and the messages round them and round rows. */
final class ArrowMetadata {
  private ArrowMetadata() {}

  /** Returns the message that starts a stream. */
  static byte[] schemaMessage(List<Column> columns, ZoneId zone) {
    FlatBufferBuilder builder = new FlatBufferBuilder();
    return message(builder, MessageHeader.Schema, schema(builder, columns, zone), 0);
  }

  /**
   * Ends a builder with a message, and returns that with its marker, its length and its padding.
   */
  static byte[] message(FlatBufferBuilder builder, byte kind, int header, long bodyBytes) {
    builder.finish(Message.createMessage(builder, MetadataVersion.V5, kind, header, bodyBytes, 0));
    byte[] metadata = builder.sizedByteArray();
    int padded = (metadata.length + 7) / 8 * 8;
    return ByteBuffer.allocate(8 + padded)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(ArrowIndex.CONTINUATION)
        .putInt(padded)
        .put(metadata)
        .array();
  }

  /** Adds a schema whose timestamps are shown in a zone. A nested value is its text. */
  static int schema(FlatBufferBuilder builder, List<Column> columns, ZoneId zone) {
    int[] fields = columns.stream().mapToInt(column -> field(builder, column, zone)).toArray();
    return Schema.createSchema(
        builder, Endianness.Little, Schema.createFieldsVector(builder, fields), 0, 0);
  }

  private static int field(FlatBufferBuilder builder, Column column, ZoneId zone) {
    dev.lockstep.engine.Type type = column.type();
    Typed typed =
        switch (type.kind()) {
          case BOOLEAN -> plain(builder, Type.Bool);
          case TINYINT, SMALLINT, INTEGER, BIGINT ->
              new Typed(
                  Type.Int,
                  Int.createInt(builder, Byte.SIZE * ArrowColumnWriter.width(type), true));
          case REAL ->
              new Typed(
                  Type.FloatingPoint, FloatingPoint.createFloatingPoint(builder, Precision.SINGLE));
          case DOUBLE ->
              new Typed(
                  Type.FloatingPoint, FloatingPoint.createFloatingPoint(builder, Precision.DOUBLE));
          case DECIMAL ->
              new Typed(
                  Type.Decimal,
                  Decimal.createDecimal(builder, type.precision(), type.scale(), 128));
          case TEXT, OTHER -> plain(builder, Type.Utf8);
          case BINARY -> plain(builder, Type.Binary);
          case DATE -> new Typed(Type.Date, Date.createDate(builder, DateUnit.DAY));
          case TIME ->
              new Typed(Type.Time, Time.createTime(builder, TimeUnit.NANOSECOND, Long.SIZE));
          case TIMESTAMP ->
              new Typed(
                  Type.Timestamp,
                  Timestamp.createTimestamp(
                      builder, (short) (type.precision() / 3), builder.createString(name(zone))));
          case DURATION ->
              new Typed(Type.Duration, Duration.createDuration(builder, TimeUnit.NANOSECOND));
          case MONTHS ->
              new Typed(Type.Interval, Interval.createInterval(builder, IntervalUnit.YEAR_MONTH));
        };
    return Field.createField(
        builder,
        builder.createString(column.name()),
        true,
        typed.kind(),
        typed.offset(),
        0,
        Field.createChildrenVector(builder, new int[0]),
        0);
  }

  /** Arrow knows regions, and offsets in whole minutes. */
  private static String name(ZoneId zone) {
    String id = zone.normalized().getId();
    return id.matches("[+-]\\d\\d:\\d\\d|[A-Z].+") ? id : "UTC";
  }

  private static Typed plain(FlatBufferBuilder builder, byte kind) {
    builder.startTable(0);
    return new Typed(kind, builder.endTable());
  }

  private record Typed(byte kind, int offset) {}
}
