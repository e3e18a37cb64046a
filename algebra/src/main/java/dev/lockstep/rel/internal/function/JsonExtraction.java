package dev.lockstep.rel.internal.function;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.expression.BoxedCall;
import dev.lockstep.engine.internal.time.Values;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The kernel of JSON_EXTRACT, for one thread. The engine has no JSON parser, and Calcite has. */
final class JsonExtraction implements BoxedCall.Strict {
  static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);
  private static final Pattern STEP =
      Pattern.compile("\\[(\\d{1,9})]|\\.?\"([^\"]*)\"|\\.?([^.\\[\"*]+)");

  private String path = "";
  private JsonPointer pointer = JsonPointer.empty();

  @Override
  public @Nullable Object apply(Object[] arguments) {
    if (!arguments[1].equals(path)) {
      pointer = compile((String) arguments[1]);
      path = (String) arguments[1];
    }
    try {
      JsonNode value = JSON.readTree((String) arguments[0]).at(pointer);
      if (value.isMissingNode() || value.isNull()) {
        return null;
      }
      return value.isValueNode() ? value.asText() : value.toString();
    } catch (JsonProcessingException e) {
      return null;
    }
  }

  private static JsonPointer compile(String path) {
    if (path.startsWith("/")) {
      return JsonPointer.compile(path);
    }
    StringBuilder steps = new StringBuilder();
    Matcher step = STEP.matcher(path);
    for (int at = path.startsWith("$") ? 1 : 0; at < path.length(); at = step.end()) {
      if (!step.region(at, path.length()).lookingAt()) {
        throw new LockstepException(
            Code.INVALID_VALUE,
            Values.quote(path) + " is no path of names and indexes, such as '$.a[0]'");
      }
      String name = step.group(step.group(1) != null ? 1 : step.group(2) != null ? 2 : 3);
      steps.append('/').append(name.replace("~", "~0").replace("/", "~1"));
    }
    return JsonPointer.compile(steps.toString());
  }
}
