package dev.lockstep.dialect.internal.window;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Reads the JSON that describes the bins of HISTOGRAM. */
final class HistogramBins {
  private static final int MAX_BINS = 1000;
  private static final ObjectMapper JSON =
      new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final JsonNode description;
  private final SqlParserPos position;

  private HistogramBins(SqlNode text) {
    position = text.getParserPosition();
    try {
      description = JSON.readTree(ClauseConstants.text(text, "The bins of HISTOGRAM"));
    } catch (JsonProcessingException e) {
      throw fault("are not valid JSON");
    }
  }

  /** Returns the ascending bounds of the bins. */
  static List<Double> bounds(SqlNode kind, SqlNode text) {
    String name = ClauseConstants.text(kind, "The kind of bins").toLowerCase(Locale.ROOT);
    return switch (name) {
      case "user_input" -> new HistogramBins(text).listed();
      case "linear_bin" -> new HistogramBins(text).series("width");
      case "log_bin" -> new HistogramBins(text).series("factor");
      default ->
          throw new StatementException(
              kind.getParserPosition(),
              "The kind of bins must be 'user_input', 'linear_bin' or 'log_bin'");
    };
  }

  private List<Double> listed() {
    if (!description.isArray() || description.size() < 2 || description.size() > MAX_BINS + 1) {
      throw fault("must be an array of 2 to " + (MAX_BINS + 1) + " bounds, such as [0, 10, 20]");
    }
    List<Double> bounds = new ArrayList<>();
    description.forEach(bound -> bounds.add(bound.isNumber() ? bound.doubleValue() : Double.NaN));
    return checked(bounds);
  }

  /** A negative width, or a factor below 1, makes the bins go down from the start. */
  private List<Double> series(String stepName) {
    JsonNode start = description.path("start");
    JsonNode step = description.path(stepName);
    JsonNode count = description.path("count");
    JsonNode infinity = description.path("infinity");
    if (description.size() != 4
        || !start.isNumber()
        || !step.isNumber()
        || !count.isNumber()
        || !infinity.isBoolean()) {
      throw fault(
          "must look like {\"start\": 1, \""
              + stepName
              + "\": 2, \"count\": 5, \"infinity\": true}");
    }
    if (!count.canConvertToExactIntegral()
        || count.doubleValue() < 1
        || count.doubleValue() > MAX_BINS) {
      throw fault("must have a count from 1 to " + MAX_BINS);
    }
    List<Double> bounds = new ArrayList<>();
    boolean linear = stepName.equals("width");
    for (int i = 0; i <= count.intValue(); i++) {
      bounds.add(
          linear
              ? start.doubleValue() + step.doubleValue() * i
              : start.doubleValue() * Math.pow(step.doubleValue(), i));
    }
    if (!linear && step.doubleValue() <= 0) {
      throw fault("must have a factor above 0");
    }
    if (bounds.get(1) < bounds.get(0)) {
      Collections.reverse(bounds);
    }
    checked(bounds);
    if (infinity.booleanValue()) {
      bounds.add(0, Double.NEGATIVE_INFINITY);
      bounds.add(Double.POSITIVE_INFINITY);
    }
    return bounds;
  }

  private List<Double> checked(List<Double> bounds) {
    for (int i = 0; i < bounds.size(); i++) {
      if (!Double.isFinite(bounds.get(i)) || (i > 0 && bounds.get(i) <= bounds.get(i - 1))) {
        throw fault("must have finite bounds that ascend");
      }
    }
    return bounds;
  }

  private StatementException fault(String rule) {
    return new StatementException(position, "The bins of HISTOGRAM " + rule);
  }
}
