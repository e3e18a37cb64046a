package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.csv.TextSurvey.Piece;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileMemo;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Readers;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A surveyed CSV file, with the readings that its table gives to its columns. */
final class TextFile implements DataFile {

  private static final FileMemo<TextSurvey> SURVEYS = new FileMemo<>();

  private final TextSurvey survey;
  private final List<ColumnReading> readings;
  private final FileOptions options;
  private final ZoneId zone;

  private TextFile(
      TextSurvey survey, List<ColumnReading> readings, FileOptions options, ZoneId zone) {
    this.survey = survey;
    this.readings = readings;
    this.options = options;
    this.zone = zone;
  }

  /** Examines the files of one table. Columns of the same name get the same type in each. */
  static List<DataFile> examine(
      List<FileStamp> stamps, FileOptions options, ZoneId zone, FileThreads threads) {
    FileThreads share = threads.sharedBy(stamps.size());
    List<TextSurvey> surveys =
        OrderedTasks.map(
            stamps,
            threads,
            stamp ->
                SURVEYS.get(
                    stamp,
                    List.of(options, zone),
                    () -> TextSurvey.of(stamp, options, zone, share)));
    Map<String, String> spellings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    Map<String, ColumnProfile> profiles = new LinkedHashMap<>();
    for (TextSurvey survey : surveys) {
      for (int column = 0; column < survey.names().size(); column++) {
        profiles
            .computeIfAbsent(
                spellings.computeIfAbsent(survey.names().get(column), name -> name),
                name -> new ColumnProfile())
            .merge(survey.profiles().get(column));
      }
    }
    List<Integer> delimiters =
        surveys.stream().map(s -> s.layout().syntax().delimiter()).distinct().toList();
    Map<String, ColumnReading> readings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    readings.putAll(
        TypeInference.of(profiles, options, delimiters.size() == 1 ? delimiters.get(0) : 0));
    return surveys.stream()
        .<DataFile>map(
            each ->
                new TextFile(
                    each, each.names().stream().map(readings::get).toList(), options, zone))
        .toList();
  }

  @Override
  public FileStamp stamp() {
    return survey.stamp();
  }

  @Override
  public List<Column> columns() {
    return IntStream.range(0, readings.size())
        .mapToObj(column -> new Column(survey.names().get(column), readings.get(column).type()))
        .toList();
  }

  @Override
  public int pieces() {
    return survey.pieces().size();
  }

  @Override
  public long rows(int piece) {
    return survey.pieces().get(piece).rows();
  }

  @Override
  public boolean isSeekable() {
    return survey.text().isPlain();
  }

  @Override
  public @Nullable Bounds bounds(int piece, int column) {
    ColumnReading reading = readings.get(column);
    TimeExtent extent = survey.pieces().get(piece).extents().get(column);
    // A date that the table's order cannot read must be met, so that it is reported.
    boolean readable = (survey.profiles().get(column).orders & reading.order().bit()) != 0;
    if (extent == null
        || !readable
        || reading.type().kind() != Type.Kind.TIMESTAMP
        || reading.epochDigits() != ColumnReading.SPELLED) {
      return null;
    }
    return extent.bounds(reading.type().precision(), rows(piece));
  }

  @Override
  public boolean declaresAscending(int column) {
    return survey.pieces().stream()
        .map(piece -> piece.extents().get(column))
        .allMatch(extent -> extent != null && extent.ascends());
  }

  @Override
  public Object interpretation(int column) {
    return List.of(column, readings.get(column), options, zone);
  }

  @Override
  public Handle open(int[] columns, int batchSize) {
    return isSeekable() ? new Direct(columns, batchSize) : new Streamed(columns, batchSize);
  }

  /** Decodes a piece whose bytes are at hand. A file that has only grown since is still good. */
  private BatchReader decode(
      Piece piece, byte[] bytes, int[] columns, int batchSize, DecodeBuffers buffers) {
    if (Piece.checksum(bytes, piece.length()) != piece.checksum()) {
      throw FileErrors.changed(stamp().path());
    }
    CsvSyntax syntax = survey.layout().syntax();
    CellText cells = new CellText(syntax, options);
    List<ColumnDecoder> decoders =
        Arrays.stream(columns)
            .mapToObj(
                column ->
                    new ColumnDecoder(
                        survey.names().get(column),
                        readings.get(column),
                        cells,
                        options,
                        zone,
                        buffers))
            .toList();
    CsvScanner records =
        new TextBlock(bytes, piece.length(), piece.offset(), true).records(syntax, buffers);
    int width = survey.layout().names().size();
    int mostRows = Math.min(batchSize, Math.max(1, TextSurvey.MOST_CELLS_AT_ONCE / width));
    return () -> {
      try {
        // The survey has already refused short rows, unless they are to be padded.
        int rows = records.nextRows(width, mostRows, true);
        if (rows == 0) {
          return null;
        }
        Vector[] vectors = new Vector[columns.length];
        for (int i = 0; i < vectors.length; i++) {
          vectors[i] =
              decoders.get(i).decode(bytes, records.bounds(), 2 * columns[i], 2 * width, rows);
        }
        return new Batch(rows, vectors);
      } catch (MalformedText e) {
        throw survey.text().error(piece.offset(), e);
      }
    };
  }

  /** Lets each thread fetch its own pieces. */
  private final class Direct implements Handle {
    private final int[] columns;
    private final int batchSize;
    private final FileChannel channel;

    Direct(int[] columns, int batchSize) {
      this.columns = columns;
      this.batchSize = batchSize;
      try {
        channel = FileChannel.open(stamp().path());
      } catch (IOException e) {
        throw FileErrors.unreadable(stamp().path(), e);
      }
    }

    @Override
    public BatchReader read(int index, DecodeBuffers buffers) {
      Piece piece = survey.pieces().get(index);
      return Readers.lazy(() -> decode(piece, fetch(piece, buffers), columns, batchSize, buffers));
    }

    private byte[] fetch(Piece piece, DecodeBuffers buffers) {
      byte[] bytes = buffers.bytes(0, piece.length());
      try {
        LittleEndian.read(channel, piece.offset(), bytes, piece.length());
        return bytes;
      } catch (EOFException e) {
        throw FileErrors.changed(stamp().path());
      } catch (IOException e) {
        throw FileErrors.unreadable(stamp().path(), e);
      }
    }

    @Override
    public void close() {
      FileErrors.close(stamp().path(), channel);
    }
  }

  /** Unpacks the pieces in turn, and leaves only their decoding to other threads. */
  private final class Streamed implements Handle {
    private final int[] columns;
    private final int batchSize;
    private final TextStream.OpenText input = survey.text().open();

    Streamed(int[] columns, int batchSize) {
      this.columns = columns;
      this.batchSize = batchSize;
    }

    @Override
    public BatchReader read(int index, DecodeBuffers buffers) {
      Piece piece = survey.pieces().get(index);
      byte[] bytes = buffers.bytes(0, piece.length());
      input.skipTo(piece.offset());
      if (input.read(bytes, 0, piece.length()) < piece.length()) {
        throw FileErrors.changed(stamp().path());
      }
      return Readers.lazy(() -> decode(piece, bytes, columns, batchSize, buffers));
    }

    @Override
    public void close() {
      input.close();
    }
  }
}
