package dev.lockstep.engine.internal.expression;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.TestRows;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Fields and texts that are computed once for many rows are those of each row by java.time. */
class ClockStepsTest {
  private static final Map<String, String> PATTERNS =
      Map.of(
          "YYYY-MM-DD",
          "uuuu-MM-dd",
          "DD OF",
          "dd XXXXX",
          "AM",
          "a",
          "DD HH24",
          "dd HH",
          "HH24:MI",
          "HH:mm",
          "MI:SS",
          "mm:ss",
          "SS.MS",
          "ss.SSS",
          "US/MI NS",
          "SSSSSS/mm SSSSSSSSS",
          "SS FMNS",
          "ss n");

  private static final Map<TimeField, Function<ZonedDateTime, Integer>> FIELDS =
      Map.of(
          TimeField.MINUTE,
          ZonedDateTime::getMinute,
          TimeField.HOUR,
          ZonedDateTime::getHour,
          TimeField.DAY,
          ZonedDateTime::getDayOfMonth,
          TimeField.SECOND,
          ZonedDateTime::getSecond);

  /** The clocks change by half an hour, at midnight, by a whole day, and from an odd offset. */
  private static final Map<String, String> CHANGES =
      Map.of(
          "Australia/Lord_Howe",
          "2024-04-06T15:00:00Z",
          "America/Sao_Paulo",
          "2018-02-18T02:00:00Z",
          "Pacific/Apia",
          "2011-12-30T10:00:00Z",
          "Africa/Monrovia",
          "1972-01-07T00:44:30Z",
          "America/St_Johns",
          "2010-11-07T02:31:00Z",
          "UTC",
          "1970-01-01T00:00:00Z");

  private final Execution execution = TestRows.execution(1, 64, Long.MAX_VALUE, Path.of("."));

  @Test
  void aroundChangesOfTheClocks() {
    Expression time = new ColumnReference(0, Type.timestamp(6));
    CHANGES.forEach(
        (name, change) -> {
          ZoneId zone = ZoneId.of(name);
          List<LongVector> batches = times(Instant.parse(change).toEpochMilli() * 1000);
          PATTERNS.forEach(
              (ours, theirs) ->
                  check(
                      TimeFunctions.format(time, new Constant(ours, Type.TEXT), zone),
                      batches,
                      zone,
                      DateTimeFormatter.ofPattern(theirs, Locale.US)::format));
          check(
              Cast.of(time, Type.TEXT, zone),
              batches,
              zone,
              DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSS", Locale.US)::format);
          FIELDS.forEach(
              (field, naive) ->
                  check(field.of(time, zone), batches, zone, local -> (long) naive.apply(local)));
        });
  }

  private static List<LongVector> times(long centre) {
    Random random = new Random(centre);
    List<LongVector> batches = new ArrayList<>();
    for (int batch = 0; batch < 60; batch++) {
      long reach = 1L << random.nextInt(16, 38);
      long from = centre - random.nextLong(2 * reach);
      long[] times = random.longs(random.nextInt(1, 30), from, from + 2 * reach).toArray();
      times[0] = batch % 5 == 0 ? centre : times[0];
      if (batch % 3 > 0) {
        Arrays.sort(times);
      }
      boolean[] nulls = batch % 4 == 0 ? new boolean[times.length] : null;
      if (nulls != null) {
        nulls[random.nextInt(nulls.length)] = true;
      }
      batches.add(new LongVector(times, nulls, times.length));
    }
    return batches;
  }

  private void check(
      Expression expression,
      List<LongVector> batches,
      ZoneId zone,
      Function<ZonedDateTime, Object> naive) {
    Expression.Evaluator evaluator = expression.bind(execution);
    List<Vector> results =
        batches.stream().map(times -> evaluator.evaluate(new Batch(times.size(), times))).toList();
    for (int batch = 0; batch < batches.size(); batch++) {
      LongVector times = batches.get(batch);
      for (int row = 0; row < times.size(); row++) {
        ZonedDateTime local =
            Instant.EPOCH.plus(times.values()[row], ChronoUnit.MICROS).atZone(zone);
        assertThat(
            local.toString(),
            results.get(batch).get(row),
            is(times.isNull(row) ? null : naive.apply(local)));
      }
    }
  }
}
