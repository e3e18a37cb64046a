package dev.lockstep.cli.internal.output;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

/** Checks how a long series is thinned. */
class ChartSeriesTest {
  @Test
  void aSeriesKeepsASpikeInBoundedMemory() {
    ChartSeries series = new ChartSeries();
    for (int time = 100_000; time > -100_000; time--) {
      series.add(time, time == 12_345 ? 9 : 0);
    }
    assertThat(series.buckets().size(), lessThanOrEqualTo(4096));
    assertEquals(9, series.buckets().stream().mapToDouble(ChartSeries.Bucket::high).sum());
  }
}
