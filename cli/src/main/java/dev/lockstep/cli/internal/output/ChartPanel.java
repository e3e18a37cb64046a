package dev.lockstep.cli.internal.output;

import dev.lockstep.cli.internal.terminal.DisplayText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** Draws one series in Braille characters, each of which is two dots wide and four high. */
final class ChartPanel {
  static final int AXIS_WIDTH = 12;

  private static final char NO_DOTS = 0x2800;
  private static final int[][] DOTS = {{0x01, 0x02, 0x04, 0x40}, {0x08, 0x10, 0x20, 0x80}};
  private static final MathContext LABEL_DIGITS = new MathContext(6);

  private final int[][] cells;
  private final double low;
  private final double high;

  /** Draws a series that is not empty, between two times. */
  ChartPanel(ChartSeries series, long start, long end, int width, int height) {
    cells = new int[height][width];
    low = series.buckets().stream().mapToDouble(ChartSeries.Bucket::low).min().orElseThrow();
    high = series.buckets().stream().mapToDouble(ChartSeries.Bucket::high).max().orElseThrow();
    ChartSeries.Bucket previous = null;
    for (ChartSeries.Bucket bucket : series.buckets()) {
      int x = across(bucket.start(), start, end);
      line(x, down(bucket.low()), x, down(bucket.high()));
      line(x, down(bucket.first()), across(bucket.end(), start, end), down(bucket.last()));
      if (previous != null) {
        line(across(previous.end(), start, end), down(previous.last()), x, down(bucket.first()));
      }
      previous = bucket;
    }
  }

  private int across(long time, long start, long end) {
    // The differences fit 64 bits only without a sign, so they are halved.
    double share = start == end ? 0.5 : half(time - start) / half(end - start);
    return (int) Math.round(share * (2 * cells[0].length - 1));
  }

  private static double half(long unsigned) {
    return (double) (unsigned >>> 1) + (unsigned & 1) * 0.5;
  }

  private int down(double value) {
    double range = high / 2 - low / 2;
    double share = range == 0 ? 0.5 : (high / 2 - value / 2) / range;
    return (int) Math.round(share * (4 * cells.length - 1));
  }

  private void line(int fromX, int fromY, int toX, int toY) {
    int steps = Math.max(1, Math.max(Math.abs(toX - fromX), Math.abs(toY - fromY)));
    for (int step = 0; step <= steps; step++) {
      int x = fromX + Math.round((float) (toX - fromX) * step / steps);
      int y = fromY + Math.round((float) (toY - fromY) * step / steps);
      cells[y / 4][x / 2] |= DOTS[x % 2][y % 4];
    }
  }

  /** Returns the picture, with the highest and lowest values on an axis to its left. */
  List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < cells.length; row++) {
      String label = row == 0 ? label(high) : row == cells.length - 1 ? label(low) : "";
      StringBuilder line = new StringBuilder(DisplayText.padLeft(label, AXIS_WIDTH));
      line.append(label.isEmpty() ? " │" : " ┤");
      for (int dots : cells[row]) {
        line.append(dots == 0 ? ' ' : (char) (NO_DOTS + dots));
      }
      lines.add(line.toString().stripTrailing());
    }
    return lines;
  }

  private static String label(double value) {
    BigDecimal rounded = new BigDecimal(value, LABEL_DIGITS).stripTrailingZeros();
    return rounded.toPlainString().length() <= AXIS_WIDTH
        ? rounded.toPlainString()
        : rounded.round(new MathContext(3)).toString();
  }
}
