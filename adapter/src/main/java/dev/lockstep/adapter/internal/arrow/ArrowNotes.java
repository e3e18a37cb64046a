package dev.lockstep.adapter.internal.arrow;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Suppliers;
import com.google.common.collect.Streams;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import java.nio.ByteBuffer;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.jspecify.annotations.Nullable;

/**
 * What pyarrow and pandas note about a table's columns, in Parquet's footers too. The notes are
 * only hints, so one that cannot be read says nothing.
 */
public final class ArrowNotes {
  public static final String SCHEMA_KEY = "ARROW:schema";
  public static final String PANDAS_KEY = "pandas";

  /** Slow to make, and few files need it. */
  private static final Supplier<ObjectMapper> JSON = Suppliers.memoize(ObjectMapper::new);

  /** A DURATION or MONTHS, and what a stored number is multiplied by to give its ticks. */
  public record Length(Type type, long factor) {}

  private ArrowNotes() {}

  /** Returns the note for some columns. */
  public static String schemaOf(List<Column> columns) {
    return Base64.getEncoder().encodeToString(ArrowMetadata.schemaMessage(columns, ZoneOffset.UTC));
  }

  /** Returns the columns of a noted schema that are lengths of time, by their names. */
  public static Map<String, Length> lengths(@Nullable String note) {
    if (note == null) {
      return Map.of();
    }
    try {
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(note));
      Message message =
          Message.getRootAsMessage(
              bytes.position(bytes.getInt(0) == ArrowIndex.CONTINUATION ? 8 : 4).slice());
      return ArrowSchema.fields((Schema) message.header(new Schema())).stream()
          .filter(field -> field.type().equals(Type.DURATION) || field.type().equals(Type.MONTHS))
          .collect(
              Collectors.toMap(
                  ArrowField::name, field -> new Length(field.type(), field.storage().factor())));
    } catch (RuntimeException e) {
      return Map.of();
    }
  }

  /** Returns the names of the columns that were the index of a data frame. */
  public static List<String> index(@Nullable String note) {
    try {
      return note == null
          ? List.of()
          : Streams.stream(JSON.get().readTree(note).path("index_columns"))
              .filter(JsonNode::isTextual)
              .map(JsonNode::asText)
              .toList();
    } catch (JsonProcessingException e) {
      return List.of();
    }
  }
}
