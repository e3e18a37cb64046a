package dev.lockstep.engine.internal;

import com.google.common.collect.MapMaker;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the batches of one holder keep alive. A single row pins its column's whole dictionary, so
 * each dictionary counts in full and once, unless a table has paid for it. Where the dictionaries
 * would far outweigh the rows that use them, {@link #keep} copies those rows' strings out instead.
 */
public final class Footprint {
  /** So much may be pinned for few rows, since rows that share a dictionary are faster. */
  private static final long MOST_SLACK = 64 << 20;

  /** The objects around a column's arrays, which matter when batches are short. */
  private static final int BYTES_PER_VECTOR = 48;

  private static final Set<Dictionary> OF_TABLES =
      Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

  private static final int BATCHES_IN_FLIGHT = 8;

  private final long slack;
  private final int batchSize;
  private long inFlightBytes;

  /** Each dictionary with its size when it was last looked at; its maker may still add to it. */
  private final Map<Dictionary, Long> pinned = new IdentityHashMap<>(2);

  private @Nullable Dictionary[] latest = {};
  private long arrayBytes;
  private long pinnedBytes;

  /** What the strings of the rows would take in dictionaries of their own. */
  private long usefulBytes;

  public Footprint(Execution execution) {
    this.slack = Math.min(MOST_SLACK, execution.memory().limit() / 16);
    this.batchSize = execution.batchSize();
  }

  /** Returns a new dictionary for a table in memory, which reserves for it itself. */
  public static Dictionary newTableDictionary() {
    Dictionary dictionary = new Dictionary();
    OF_TABLES.add(dictionary);
    return dictionary;
  }

  /** Counts a batch that is to be kept, and returns the equal batch to keep in its place. */
  public Batch keep(Batch batch) {
    return keep(batch, batch.size());
  }

  /** Does the same for a batch of which only so many rows are wanted. */
  public Batch keep(Batch batch, int rows) {
    Vector[] columns = null;
    for (int column = 0; column < batch.width(); column++) {
      if (batch.column(column) instanceof TextVector text && !isWorthPinning(text)) {
        if (columns == null) {
          columns = new Vector[batch.width()];
          Arrays.setAll(columns, batch::column);
        }
        columns[column] = TextCompactor.compact(text);
      }
    }
    Batch kept = columns == null ? batch : new Batch(batch.size(), columns);
    count(kept, rows);
    return kept;
  }

  private boolean isWorthPinning(TextVector text) {
    Dictionary dictionary = text.dictionary();
    return dictionary.size() <= text.size() + 1
        || pinned.containsKey(dictionary)
        || pinnedBytes + dictionary.bytes() <= slack + 2 * (usefulBytes + shareOf(text))
        || OF_TABLES.contains(dictionary);
  }

  /** Counts a batch that is kept as it is. */
  public void count(Batch batch) {
    count(batch, batch.size());
  }

  private void count(Batch batch, int rows) {
    long arrays = arrayBytes(batch);
    long usefulBefore = usefulBytes;
    long dictionaries = 0;
    arrayBytes += rows == batch.size() ? arrays : arrays / batch.size() * rows;
    if (latest.length < batch.width()) {
      latest = new Dictionary[batch.width()];
    }
    for (int column = 0; column < batch.width(); column++) {
      if (batch.column(column) instanceof TextVector text
          && !OF_TABLES.contains(text.dictionary())) {
        Dictionary before = latest[column];
        if (before != null && before != text.dictionary()) {
          pin(before);
        }
        pin(text.dictionary());
        latest[column] = text.dictionary();
        usefulBytes += shareOf(text);
        dictionaries += text.dictionary().bytes();
      }
    }
    if (batch.size() <= batchSize) {
      long own = arrays + usefulBytes - usefulBefore;
      inFlightBytes = Math.max(inFlightBytes, BATCHES_IN_FLIGHT * own + 2 * dictionaries);
    }
  }

  /** Returns what a few of the largest input batches so far take; {@link #clear} leaves it. */
  public long inFlightBytes() {
    return inFlightBytes;
  }

  private void pin(Dictionary dictionary) {
    long bytes = dictionary.bytes();
    Long counted = pinned.put(dictionary, bytes);
    pinnedBytes += bytes - (counted == null ? 0 : counted);
  }

  /** Returns all that the counted batches keep alive. */
  public long bytes() {
    return arrayBytes + pinnedBytes;
  }

  /** Returns the same with a copy of the rows, which shares their strings. */
  public long bytesWithCopy() {
    return 2 * arrayBytes + pinnedBytes + (pinned.size() > 1 ? pinnedBytes / 3 : 0);
  }

  /** Starts again with no batches. */
  public void clear() {
    pinned.clear();
    Arrays.fill(latest, null);
    arrayBytes = 0;
    pinnedBytes = 0;
    usefulBytes = 0;
  }

  /** Returns what a batch takes apart from its dictionaries. */
  public static long arrayBytes(Batch batch) {
    long total = (long) BYTES_PER_VECTOR * batch.width();
    for (int column = 0; column < batch.width(); column++) {
      Vector vector = batch.column(column);
      long perRow = Integer.BYTES + (vector.nulls() == null ? 0L : 1L);
      total += vector instanceof TextVector ? perRow * vector.size() : vector.bytes();
    }
    return total;
  }

  /**
   * Returns the dictionaries that one batch pins, apart from those of tables. One that is larger
   * than its rows' strings by more than the slack belongs to some operator, which counts the rest.
   */
  static long textBytes(Batch batch, long slack) {
    long total = 0;
    for (int column = 0; column < batch.width(); column++) {
      if (batch.column(column) instanceof TextVector text
          && !OF_TABLES.contains(text.dictionary())) {
        total += Math.min(text.dictionary().bytes(), shareOf(text) + slack);
      }
    }
    return total;
  }

  /** Returns about what the strings of some rows take, unless a table has paid for them. */
  public static long stringBytes(TextVector text) {
    return OF_TABLES.contains(text.dictionary()) ? 0 : shareOf(text);
  }

  private static long shareOf(TextVector text) {
    Dictionary dictionary = text.dictionary();
    int size = dictionary.size();
    return dictionary.bytes() / size * Math.min(text.size(), size);
  }
}
