package dev.lockstep.adapter.internal.text;

import com.google.common.collect.Maps;
import dev.lockstep.adapter.internal.io.ColumnNames;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import dev.lockstep.adapter.internal.io.SkippedRows;
import dev.lockstep.adapter.internal.io.WrittenZones;
import dev.lockstep.engine.Type;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.zip.CRC32C;

/**
 * What one pass over a whole file shows: what each column holds, and where its pieces lie. Since
 * every cell is seen, no later row can contradict a type.
 *
 * @param keys the layout's key for each column
 * @param names the name of each
 * @param zones the zone of each one's times that have no offset
 */
record TextSurvey(
    FileStamp stamp,
    RecordLayout layout,
    List<String> keys,
    List<String> names,
    List<ColumnProfile> profiles,
    List<ZoneId> zones,
    List<Piece> pieces,
    SkippedRows skipped) {

  /**
   * A block of whole records.
   *
   * @param checksum shows whether the block is still what was surveyed
   * @param extents those of the columns that hold only times with a single reading, by their keys
   */
  record Piece(long offset, int length, int rows, int checksum, Map<String, TimeExtent> extents) {
    static int checksum(byte[] bytes, int length) {
      CRC32C checksum = new CRC32C();
      checksum.update(bytes, 0, length);
      return (int) checksum.getValue();
    }
  }

  /** What one block shows. */
  private record Findings(Piece piece, Map<String, ColumnProfile> profiles, SkippedRows skipped) {}

  static TextSurvey of(
      FileStamp stamp,
      RecordLayout layout,
      FileOptions options,
      ZoneId zone,
      FileThreads threads,
      SurveyLeftovers leftovers) {
    Map<String, ColumnProfile> profiles = new LinkedHashMap<>();
    layout.keys().forEach(key -> profiles.put(key, new ColumnProfile()));
    List<Piece> pieces = new ArrayList<>();
    SkippedRows skipped = SkippedRows.NONE;
    BlockSurveyor surveyor = new BlockSurveyor(stamp, layout, options, zone, leftovers);
    DecodeBuffers.Pool pool = new DecodeBuffers.Pool();
    try (TextStream.OpenText input = layout.text().open();
        OrderedTasks<Findings> tasks = new OrderedTasks<>(threads)) {
      input.skipTo(layout.start());
      TextBlockReader blocks =
          new TextBlockReader(
              layout, input, options, layout.text().isPlain() ? stamp.size() : Long.MAX_VALUE / 2);
      while (!blocks.hasEnded() || tasks.size() > 0) {
        while (!blocks.hasEnded() && !tasks.isFull()) {
          DecodeBuffers buffers = pool.borrow();
          TextBlock block = blocks.next(buffers);
          boolean last = blocks.hasEnded();
          tasks.add(() -> surveyor.survey(block, last, buffers));
        }
        Findings findings = tasks.take();
        if (findings.piece().rows() > 0) {
          pieces.add(findings.piece());
        }
        skipped = skipped.plus(findings.skipped());
        findings
            .profiles()
            .forEach(
                (key, found) ->
                    profiles.computeIfAbsent(key, unused -> new ColumnProfile()).merge(found));
        if (profiles.size() > ColumnNames.MOST_COLUMNS) {
          throw FileErrors.unreadable(
              stamp.path(), "it has more than " + ColumnNames.MOST_COLUMNS + " columns, the limit");
        }
      }
    }
    // A log may grow meanwhile, but what is written anew would be seen as a mixture.
    FileStamp now = FileStamp.of(stamp.path());
    if (!now.equals(stamp) && now.size() <= stamp.size()) {
      throw FileErrors.changed(stamp.path());
    }
    Set<String> empty =
        Maps.filterValues(profiles, profile -> profile.values() + profile.placeholders == 0)
            .keySet();
    List<String> keys = layout.columns(List.copyOf(profiles.keySet()), empty);
    profiles.forEach(
        (key, profile) -> {
          int stated =
              profile.times == 0 ? 0 : profile.orders & DateOrder.ofHeading(layout.heading(key));
          profile.orders = stated == 0 ? profile.orders : stated;
        });
    return new TextSurvey(
        stamp,
        layout,
        keys,
        ColumnNames.distinct(keys),
        keys.stream().map(profiles::get).toList(),
        keys.stream().map(surveyor::zoneOf).toList(),
        List.copyOf(pieces),
        skipped);
  }

  /** Surveys the blocks of one file, on any thread. */
  private static final class BlockSurveyor {
    private final FileStamp stamp;
    private final SurveyLeftovers leftovers;
    private final RecordLayout layout;
    private final FileOptions options;
    private final ZoneId zone;
    private final TypeInference.Wishes wishes;
    private final Map<String, ZoneId> zones = new ConcurrentHashMap<>();
    private final Map<String, Boolean> mayBeEpoch = new ConcurrentHashMap<>();

    BlockSurveyor(
        FileStamp stamp,
        RecordLayout layout,
        FileOptions options,
        ZoneId zone,
        SurveyLeftovers leftovers) {
      this.stamp = stamp;
      this.leftovers = leftovers;
      this.layout = layout;
      this.options = options;
      this.zone = zone;
      this.wishes = TypeInference.Wishes.of(options, layout.keys());
    }

    ZoneId zoneOf(String key) {
      return zones.computeIfAbsent(
          key, unused -> WrittenZones.ofColumn(layout.heading(key), options, zone));
    }

    Findings survey(TextBlock block, boolean last, DecodeBuffers buffers) {
      try {
        return profile(last ? layout.withoutFooter(block) : block, buffers);
      } catch (MalformedText e) {
        throw layout.text().error(block, e);
      } finally {
        buffers.release();
      }
    }

    private Findings profile(TextBlock block, DecodeBuffers buffers) {
      CellText cells = new CellText(layout.quoting(), options);
      SkippedRows[] skipped = {SkippedRows.NONE};
      Consumer<MalformedText> skipper =
          fault ->
              skipped[0] =
                  skipped[0].plus(
                      SkippedRows.of(
                          new TextFlaw(
                              layout.text(), block.offset() + fault.position(), fault.problem())));
      RecordCutter records =
          layout.cut(block, null, buffers, options.flag("ignore_errors", false) ? skipper : null);
      Map<String, ColumnProfiler> profilers = new LinkedHashMap<>();
      boolean keeps = leftovers.hasRoom() && !options.flag("ignore_errors", false);
      Map<String, SurveyedValues> values = new HashMap<>();
      int total = 0;
      for (int rows = records.next(Cells.MOST_AT_ONCE);
          rows > 0;
          rows = records.next(Cells.MOST_AT_ONCE)) {
        total += rows;
        // Where most rows lack most keys, as in JSON they may, values would far outgrow the text.
        keeps &= (long) total * records.keys().size() <= block.length();
        for (String key : records.keys()) {
          ColumnProfiler profiler =
              profilers.computeIfAbsent(
                  key,
                  unused ->
                      new ColumnProfiler(
                          layout.text(),
                          block,
                          records,
                          cells,
                          options,
                          zoneOf(key),
                          mayBeEpoch.computeIfAbsent(key, wishes::mayBeTime)));
          if (keeps) {
            profiler.add(
                records.cells(key),
                values.computeIfAbsent(key, unused -> new SurveyedValues()),
                () ->
                    new ColumnDecoder(
                        key, ColumnReading.of(Type.TEXT), cells, options, zone, buffers));
          } else {
            profiler.add(records.cells(key));
          }
        }
      }
      if (keeps) {
        leftovers.keep(stamp, block.offset(), values);
      }
      Map<String, TimeExtent> extents = new HashMap<>();
      profilers.forEach(
          (key, profiler) -> extents.compute(key, (unused, none) -> profiler.extent()));
      int checksum = Piece.checksum(block.bytes(), block.length());
      return new Findings(
          new Piece(block.offset(), block.length(), total, checksum, Map.copyOf(extents)),
          Maps.transformValues(profilers, ColumnProfiler::profile),
          skipped[0]);
    }
  }
}
