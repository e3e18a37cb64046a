package dev.lockstep.engine;

/** The times from {@code first} to {@code last}, both included, in the time column's own ticks. */
public record TimeRange(long first, long last) {
  /** No restriction: unlike any other range, it admits rows whose time is NULL. */
  public static final TimeRange ALL = new TimeRange(Long.MIN_VALUE, Long.MAX_VALUE);

  public boolean isAll() {
    return equals(ALL);
  }

  public boolean isEmpty() {
    return first > last;
  }

  public TimeRange intersect(TimeRange other) {
    return new TimeRange(Math.max(first, other.first), Math.min(last, other.last));
  }
}
