package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.io.ColumnNames;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * What one pass over a whole CSV file shows: its layout, what each column holds, and where its
 * pieces lie. Since every cell is seen, no later row can contradict a type.
 *
 * @param names the columns, which are the layout's without any that a trailing delimiter made
 */
record TextSurvey(
    FileStamp stamp,
    TextStream text,
    CsvLayout layout,
    List<String> names,
    List<ColumnProfile> profiles,
    List<Piece> pieces) {

  /** CsvScanner are cut into cells this many at a time, so that their bounds stay in the cache. */
  static final int MOST_CELLS_AT_ONCE = 1 << 15;

  /**
   * A block of whole records.
   *
   * @param checksum shows whether the block is still what was surveyed
   * @param extents those of the columns that hold only times with a single reading
   */
  record Piece(long offset, int length, int rows, int checksum, Map<Integer, TimeExtent> extents) {
    static int checksum(byte[] bytes, int length) {
      CRC32C checksum = new CRC32C();
      checksum.update(bytes, 0, length);
      return (int) checksum.getValue();
    }
  }

  static TextSurvey of(FileStamp stamp, FileOptions options, ZoneId zone, FileThreads threads) {
    TextStream text = TextStream.of(stamp.path(), options);
    CsvLayout layout = CsvLayout.of(text, options);
    List<String> names = ColumnNames.distinct(layout.names());
    List<ColumnProfile> profiles = Stream.generate(ColumnProfile::new).limit(names.size()).toList();
    List<Piece> pieces = new ArrayList<>();
    BlockSurveyor surveyor = new BlockSurveyor(text, layout, names, options, zone);
    DecodeBuffers.Pool pool = new DecodeBuffers.Pool();
    try (TextStream.OpenText input = text.open();
        OrderedTasks<Findings> tasks = new OrderedTasks<>(threads)) {
      input.skipTo(layout.start());
      long size = text.isPlain() ? stamp.size() : Long.MAX_VALUE / 2;
      TextBlockReader blocks =
          new TextBlockReader(text, input, layout.start(), layout.syntax(), size);
      while (!names.isEmpty() && (!blocks.hasEnded() || tasks.size() > 0)) {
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
        for (int column = 0; column < names.size(); column++) {
          profiles.get(column).merge(findings.profiles().get(column));
        }
      }
    }
    int width = names.size();
    while (width > 1
        && layout.names().get(width - 1).isEmpty()
        && profiles.get(width - 1).values() + profiles.get(width - 1).placeholders == 0) {
      width--;
    }
    return new TextSurvey(
        stamp, text, layout, names.subList(0, width), profiles, List.copyOf(pieces));
  }

  /** What one block shows. */
  private record Findings(Piece piece, List<ColumnProfile> profiles) {}

  /** Surveys the blocks of one file, on any thread. */
  private static final class BlockSurveyor {
    private final TextStream text;
    private final CsvLayout layout;
    private final FileOptions options;
    private final ZoneId zone;
    private final List<Boolean> mayBeEpoch;

    BlockSurveyor(
        TextStream text, CsvLayout layout, List<String> names, FileOptions options, ZoneId zone) {
      this.zone = zone;
      this.text = text;
      this.layout = layout;
      this.options = options;
      TypeInference.Wishes wishes = new TypeInference.Wishes(options);
      this.mayBeEpoch = names.stream().map(wishes::mayBeTime).toList();
    }

    Findings survey(TextBlock block, boolean last, DecodeBuffers buffers) {
      try {
        return profile(last ? CsvFooter.remove(block, layout, options) : block, buffers);
      } catch (MalformedText e) {
        throw text.error(block.offset(), e);
      } finally {
        buffers.release();
      }
    }

    private Findings profile(TextBlock block, DecodeBuffers buffers) {
      CellText cells = new CellText(layout.syntax(), options);
      DateTimeFormatter format = TimeFormats.of(options);
      List<ColumnProfiler> profilers =
          mayBeEpoch.stream()
              .map(epoch -> new ColumnProfiler(text, block, cells, format, zone, epoch))
              .toList();
      int width = profilers.size();
      int mostRows = Math.max(1, MOST_CELLS_AT_ONCE / width);
      boolean pads = options.flag("null_padding", false);
      CsvScanner records = block.records(layout.syntax(), buffers);
      int total = 0;
      for (int rows = records.nextRows(width, mostRows, pads);
          rows > 0;
          rows = records.nextRows(width, mostRows, pads)) {
        total += rows;
        for (int column = 0; column < width; column++) {
          profilers.get(column).add(records.bounds(), 2 * column, 2 * width, rows);
        }
      }
      Map<Integer, TimeExtent> extents = new HashMap<>();
      for (int column = 0; column < width; column++) {
        TimeExtent extent = profilers.get(column).extent();
        if (extent != null) {
          extents.put(column, extent);
        }
      }
      int checksum = Piece.checksum(block.bytes(), block.length());
      return new Findings(
          new Piece(block.offset(), block.length(), total, checksum, Map.copyOf(extents)),
          profilers.stream().map(ColumnProfiler::profile).toList());
    }
  }
}
