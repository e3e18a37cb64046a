package dev.lockstep.adapter.internal.io;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Suppliers;
import com.google.common.collect.Streams;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads and writes the options that are lists or have named fields, which travel as JSON text. */
public final class OptionValues {
  /** Takes a tenth of a second to make, which a query without such options should not wait for. */
  private static final Supplier<ObjectMapper> JSON =
      Suppliers.memoize(
          () -> new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS));

  private OptionValues() {}

  /** Returns the items of a list, or null if the text is none. */
  public static @Nullable List<String> list(String text) {
    JsonNode list = text.startsWith("[\"") || text.equals("[]") ? parse(text) : null;
    return list == null ? null : Streams.stream(list).map(JsonNode::asText).toList();
  }

  /** Returns the fields of a struct in their order, or null if the text is none. */
  public static @Nullable Map<String, String> struct(String text) {
    JsonNode struct = text.startsWith("{") ? parse(text) : null;
    if (struct == null) {
      return null;
    }
    Map<String, String> fields = new LinkedHashMap<>();
    struct.fieldNames().forEachRemaining(name -> fields.put(name, struct.get(name).asText()));
    return fields;
  }

  /** Returns the text for a list, a map or a plain value. */
  public static String text(Object value) {
    return value instanceof List || value instanceof Map
        ? JSON.get().valueToTree(value).toString()
        : value.toString();
  }

  private static @Nullable JsonNode parse(String text) {
    try {
      return JSON.get().readTree(text);
    } catch (JsonProcessingException e) {
      return null;
    }
  }
}
