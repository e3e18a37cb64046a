package dev.lockstep.benchmarks;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * One day of seeded market events: Poisson arrivals at distinct microseconds, symbols with Zipf
 * skew (S0000 has 13% of the rows and S0100 0.13%), and a random walk of each symbol's price.
 */
record MarketGenerator(long[] times, int[] symbols, double[] prices) {
  static final int SYMBOLS = 1000;

  /** 2024-01-02T00:00Z. */
  private static final long FIRST_MICROSECOND = 1_704_153_600_000_000L;

  private static final long MICROSECONDS_PER_DAY = 86_400_000_000L;

  static MarketGenerator generate(int rows, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    long[] times = times(rows, random);
    int[] symbols = symbols(rows, random);
    long[] cents = new SplittableRandom(0).longs(SYMBOLS, 5_000, 50_000).toArray();
    double[] prices = new double[rows];
    for (int row = 0; row < rows; row++) {
      int symbol = symbols[row];
      cents[symbol] = Math.max(100, cents[symbol] + random.nextInt(3) - 1);
      prices[row] = cents[symbol] / 100.0;
    }
    return new MarketGenerator(times, symbols, prices);
  }

  /** Returns the symbols' names, most frequent first. */
  static String[] names() {
    return IntStream.range(0, SYMBOLS)
        .mapToObj(rank -> String.format(Locale.ROOT, "S%04d", rank))
        .toArray(String[]::new);
  }

  private static long[] times(int rows, SplittableRandom random) {
    double[] arrivals = new double[rows + 1];
    Arrays.setAll(arrivals, row -> -StrictMath.log(1 - random.nextDouble()));
    for (int row = 1; row <= rows; row++) {
      arrivals[row] += arrivals[row - 1];
    }
    double stretch = (MICROSECONDS_PER_DAY - rows) / arrivals[rows];
    long[] times = new long[rows];
    Arrays.setAll(times, row -> FIRST_MICROSECOND + row + (long) (arrivals[row] * stretch));
    return times;
  }

  private static int[] symbols(int rows, SplittableRandom random) {
    double[] weights = new double[SYMBOLS];
    for (int rank = 0; rank < SYMBOLS; rank++) {
      weights[rank] = 1.0 / (rank + 1) + (rank == 0 ? 0 : weights[rank - 1]);
    }
    int[] symbols = new int[rows];
    for (int row = 0; row < rows; row++) {
      int found = Arrays.binarySearch(weights, random.nextDouble() * weights[SYMBOLS - 1]);
      symbols[row] = found < 0 ? -found - 1 : found;
    }
    return symbols;
  }
}
