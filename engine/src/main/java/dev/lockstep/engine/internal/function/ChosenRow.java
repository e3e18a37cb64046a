package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import java.util.Arrays;
import java.util.List;

/**
 * Takes a value from the row of a group that ranks lowest or highest: FIRST, LAST and LAST_ROW, and
 * any column beside one of them or beside MIN or MAX.
 *
 * <p>The arguments are the value, a column that must not be NULL, and the rank if there is one;
 * without it all rows tie. If no row qualifies, the value comes from one that does not.
 */
public final class ChosenRow implements Accumulator {
  private static final byte EMPTY = 0;
  private static final byte UNQUALIFIED = 1;
  private static final byte UNRANKED = 2;
  private static final byte RANKED = 3;

  private final int direction;
  private final boolean laterWinsTie;
  private final int required;
  private final int rank;

  /** The standing of a row that does not qualify. */
  private final byte unqualified;

  /** That of a row whose rank is NULL. */
  private final byte unranked;

  private final ValueSlots values;
  private final ValueSlots ranks;
  private byte[] standings = {};

  /** Which row is chosen. */
  public enum Choice {
    /** The lowest rank; of equals, the one that came first. */
    LOWEST,
    /** The highest rank; of equals, the one that came first. */
    HIGHEST,
    /** The highest rank; of equals, the one that came last. */
    LATEST
  }

  private ChosenRow(
      Choice choice,
      List<Type> arguments,
      int required,
      int rank,
      byte unqualified,
      byte unranked) {
    this.unranked = unranked;
    this.unqualified = unqualified;
    this.direction = choice == Choice.LOWEST ? -1 : 1;
    this.laterWinsTie = choice == Choice.LATEST;
    this.required = required;
    this.rank = rank;
    this.values = new ValueSlots(arguments.get(0));
    this.ranks = new ValueSlots(rank < 0 ? Type.BIGINT : arguments.get(rank));
  }

  /**
   * Returns the function whose value is its first argument.
   *
   * @param required the argument that must not be NULL, or -1
   * @param rank the argument that ranks the rows, or -1
   */
  public static AggregateFunction of(Choice choice, List<Type> arguments, int required, int rank) {
    return new AggregateFunction(
        arguments.get(0),
        () -> new ChosenRow(choice, arguments, required, rank, UNQUALIFIED, UNRANKED),
        true);
  }

  /** Returns the function of a value and its rank that skips the rows with no rank. */
  public static AggregateFunction ofRanked(Choice choice, List<Type> arguments) {
    return skipping(choice, arguments, 1);
  }

  /** Does the same, and skips the rows with no value too. */
  public static AggregateFunction ofRankedValues(Choice choice, List<Type> arguments) {
    return new AggregateFunction(
        arguments.get(0), () -> new ChosenRow(choice, arguments, 0, 1, EMPTY, EMPTY), true);
  }

  /** Returns the function of a value, a column whose NULLs are as no row, and perhaps a rank. */
  public static AggregateFunction ofQualified(Choice choice, List<Type> arguments) {
    return skipping(choice, arguments, arguments.size() > 2 ? 2 : -1);
  }

  private static AggregateFunction skipping(Choice choice, List<Type> arguments, int rank) {
    return new AggregateFunction(
        arguments.get(0), () -> new ChosenRow(choice, arguments, 1, rank, EMPTY, UNRANKED), true);
  }

  @Override
  public void ensureCapacity(int groups) {
    if (groups > standings.length) {
      standings = Arrays.copyOf(standings, Accumulator.grownCapacity(standings.length, groups));
      values.ensureCapacity(standings.length);
      ranks.ensureCapacity(standings.length);
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    for (int row = from; row < to; row++) {
      offer(rows, row, group);
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    for (int row = from; row < to; row++) {
      offer(rows, row, groups[row]);
    }
  }

  private void offer(Batch rows, int row, int group) {
    byte standing = standingOf(rows, row);
    boolean compared = standing == RANKED && standings[group] == RANKED;
    if (beats(standing, group, compared ? ranks.compare(group, rows.column(rank), row) : 0)) {
      standings[group] = standing;
      values.set(group, rows.column(0), row);
      if (standing == RANKED) {
        ranks.set(group, rows.column(rank), row);
      }
    }
  }

  private byte standingOf(Batch rows, int row) {
    if (required >= 0 && rows.column(required).isNull(row)) {
      return unqualified;
    }
    return rank >= 0 && !rows.column(rank).isNull(row) ? RANKED : unranked;
  }

  /** {@code order} compares the group's rank with that of the later row. */
  private boolean beats(byte standing, int group, int order) {
    if (standing != standings[group] || standing == EMPTY) {
      return standing > standings[group];
    }
    return order == 0 ? laterWinsTie : Integer.signum(order) != direction;
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    ChosenRow other = (ChosenRow) source;
    for (int i = 0; i < count; i++) {
      int from = sourceGroups[i];
      int group = groups[i];
      byte standing = other.standings[from];
      boolean compared = standing == RANKED && standings[group] == RANKED;
      if (beats(standing, group, compared ? ranks.compare(group, other.ranks, from) : 0)) {
        standings[group] = standing;
        values.set(group, other.values, from);
        ranks.set(group, other.ranks, from);
      }
    }
  }

  @Override
  public void reset(int from, int to) {
    Arrays.fill(standings, from, to, EMPTY);
    values.clear(from, to);
  }

  @Override
  public Vector results(int[] groups, int count) {
    return values.get(groups, count);
  }

  @Override
  public long bytes() {
    return standings.length + values.bytes() + ranks.bytes();
  }
}
