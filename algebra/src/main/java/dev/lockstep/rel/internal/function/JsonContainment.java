package dev.lockstep.rel.internal.function;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import org.jspecify.annotations.Nullable;

/** The kernels of JSON_HAS_KEY and JSON_CONTAINS. Text that is no JSON gives NULL. */
final class JsonContainment {
  private JsonContainment() {}

  static @Nullable Object hasKey(Object[] arguments) {
    JsonNode document = parse(arguments[0]);
    return document == null ? null : stored(document.has((String) arguments[1]));
  }

  static @Nullable Object contains(Object[] arguments) {
    JsonNode whole = parse(arguments[0]);
    JsonNode part = parse(arguments[1]);
    if (whole == null || part == null) {
      return null;
    }
    // Only at the top does an array contain a bare value.
    return stored(
        whole.isArray() && part.isValueNode() ? hasElement(whole, part) : contains(whole, part));
  }

  private static boolean contains(JsonNode whole, JsonNode part) {
    if (part.isObject()) {
      return whole.isObject()
          && part.properties().stream()
              .allMatch(field -> contains(whole.path(field.getKey()), field.getValue()));
    }
    if (part.isArray()) {
      return whole.isArray() && Iterables.all(part, element -> hasElement(whole, element));
    }
    return whole.isNumber() && part.isNumber()
        ? whole.decimalValue().compareTo(part.decimalValue()) == 0
        : whole.equals(part);
  }

  private static boolean hasElement(JsonNode array, JsonNode part) {
    return Iterables.any(array, element -> contains(element, part));
  }

  private static Long stored(boolean truth) {
    return truth ? 1L : 0L;
  }

  private static @Nullable JsonNode parse(Object text) {
    try {
      JsonNode document = JsonExtraction.JSON.readTree((String) text);
      return document.isMissingNode() ? null : document;
    } catch (JsonProcessingException e) {
      return null;
    }
  }
}
