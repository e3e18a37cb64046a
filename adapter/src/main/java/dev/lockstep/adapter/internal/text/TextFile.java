package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileMemo;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.Flaw;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import dev.lockstep.adapter.internal.io.SkippedRows;
import dev.lockstep.adapter.internal.text.TextSurvey.Piece;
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
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A surveyed file of text, with the readings that its table gives to its columns. */
public final class TextFile implements DataFile {

  /** The options that every format of text has for reading. */
  public static final List<String> OPTIONS =
      List.of(
          "columns",
          "encoding",
          "all_varchar",
          "nullstr",
          "timestamp_format",
          "ignore_errors",
          "max_line_size");

  private static final FileMemo<TextSurvey> SURVEYS = new FileMemo<>();

  private static final FileMemo<Misfits> MISFITS = new FileMemo<>();

  private final TextSurvey survey;
  private final List<ColumnReading> readings;
  private final FileOptions options;

  /** The pieces that have rows. */
  private final List<Piece> pieces;

  private final Misfits misfits;
  private final SurveyLeftovers leftovers;

  /**
   * The rows that {@code ignore_errors} leaves out for a value that does not fit its column.
   *
   * @param rows their numbers within each piece, by its offset
   */
  private record Misfits(Map<Long, BitSet> rows, SkippedRows skipped) {
    static final Misfits NONE = new Misfits(Map.of(), SkippedRows.NONE);

    BitSet of(Piece piece) {
      return rows.getOrDefault(piece.offset(), new BitSet(0));
    }
  }

  private TextFile(
      TextSurvey survey,
      List<ColumnReading> readings,
      FileOptions options,
      Misfits misfits,
      SurveyLeftovers leftovers) {
    this.leftovers = leftovers;
    this.survey = survey;
    this.readings = readings;
    this.options = options;
    this.misfits = misfits;
    this.pieces =
        survey.pieces().stream()
            .filter(piece -> misfits.of(piece).cardinality() < piece.rows())
            .toList();
  }

  /**
   * Examines the files of one table. Columns of the same name get the same type in each.
   *
   * @param layouts finds the layout of a file in the given format
   */
  public static List<DataFile> examine(
      FileFormat format,
      Function<FileStamp, RecordLayout> layouts,
      List<FileStamp> stamps,
      FileOptions options,
      ZoneId zone,
      FileThreads threads) {
    FileThreads share = threads.sharedBy(stamps.size());
    SurveyLeftovers leftovers = new SurveyLeftovers();
    List<TextSurvey> surveys =
        OrderedTasks.map(
            stamps,
            threads,
            stamp ->
                SURVEYS.get(
                    stamp,
                    List.of(format.name(), options, zone),
                    () ->
                        TextSurvey.of(
                            stamp, layouts.apply(stamp), options, zone, share, leftovers)));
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
        surveys.stream().map(s -> s.layout().delimiter()).distinct().toList();
    Map<String, ColumnReading> readings = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    readings.putAll(
        TypeInference.of(profiles, options, delimiters.size() == 1 ? delimiters.get(0) : 0));
    List<TextFile> files =
        surveys.stream()
            .map(
                each ->
                    new TextFile(
                        each,
                        each.names().stream().map(readings::get).toList(),
                        options,
                        Misfits.NONE,
                        leftovers))
            .toList();
    return options.flag("ignore_errors", false)
        ? OrderedTasks.map(files, threads, file -> file.withoutMisfits(threads))
        : List.copyOf(files);
  }

  private DataFile withoutMisfits(FileThreads threads) {
    List<Object> question = List.of(readings, options, survey.zones());
    return new TextFile(
        survey,
        readings,
        options,
        MISFITS.get(stamp(), question, () -> findMisfits(threads)),
        leftovers);
  }

  private Misfits findMisfits(FileThreads threads) {
    int[] typed =
        IntStream.range(0, readings.size())
            .filter(column -> readings.get(column).type().kind() != Type.Kind.TEXT)
            .toArray();
    Map<Long, BitSet> rows = new HashMap<>();
    SkippedRows skipped = SkippedRows.NONE;
    DecodeBuffers buffers = new DecodeBuffers.Pool().borrow();
    try (TextStream.OpenText input = survey.layout().text().open()) {
      for (Piece piece : pieces) {
        threads.checkCancelled().run();
        SortedMap<Integer, TextFlaw> flaws =
            new PieceReader(piece, fetch(input, piece, buffers), typed, Cells.MOST_AT_ONCE, buffers)
                .misfits();
        for (Map.Entry<Integer, TextFlaw> flaw : flaws.entrySet()) {
          rows.computeIfAbsent(piece.offset(), offset -> new BitSet()).set(flaw.getKey());
          skipped = skipped.plus(SkippedRows.of(flaw.getValue()));
        }
      }
    }
    return new Misfits(rows, skipped);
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
  public @Nullable ZoneId localZone(int column) {
    boolean local =
        readings.get(column).epochDigits() < 0 && !survey.profiles().get(column).hasZones;
    return local ? survey.zones().get(column) : null;
  }

  @Override
  public @Nullable Flaw causeOfText(int column) {
    ColumnProfile profile = survey.profiles().get(column);
    return readings.get(column).type().equals(Type.TEXT) && profile.numbers > 0
        ? profile.firstOther
        : null;
  }

  @Override
  public SkippedRows skipped() {
    return survey.skipped().plus(misfits.skipped());
  }

  @Override
  public int pieces() {
    return pieces.size();
  }

  @Override
  public long rows(int piece) {
    return (long) pieces.get(piece).rows() - misfits.of(pieces.get(piece)).cardinality();
  }

  /** The text, and as much again for the bounds and the bytes of its cells. */
  @Override
  public long workingBytes(int piece, int[] columns) {
    return 2L * pieces.get(piece).length();
  }

  @Override
  public boolean isSeekable() {
    return survey.layout().text().isPlain();
  }

  @Override
  public @Nullable Bounds bounds(int piece, int column) {
    ColumnReading reading = readings.get(column);
    TimeExtent extent = pieces.get(piece).extents().get(survey.keys().get(column));
    // A date that the table's order cannot read must be met, so that it is reported.
    boolean readable = (survey.profiles().get(column).orders & reading.order().bit()) != 0;
    if (extent == null
        || !readable
        || reading.type().kind() != Type.Kind.TIMESTAMP
        || reading.epochDigits() != ColumnReading.SPELLED) {
      return null;
    }
    return extent.bounds(reading.type().precision(), pieces.get(piece).rows());
  }

  @Override
  public boolean declaresAscending(int column) {
    return pieces.stream()
        .map(piece -> piece.extents().get(survey.keys().get(column)))
        .allMatch(extent -> extent != null && extent.ascends());
  }

  @Override
  public Object interpretation(int column) {
    return List.of(
        column, readings.get(column), options, survey.zones().get(column), misfits.rows());
  }

  @Override
  public Handle open(int[] columns, int batchSize) {
    return isSeekable() ? new Direct(columns, batchSize) : new Streamed(columns, batchSize);
  }

  /** Returns a piece's rows from what its survey has left, or null if that does not have them. */
  private @Nullable BatchReader leftOver(int index, int[] columns) {
    Piece piece = pieces.get(index);
    Map<String, SurveyedValues> found =
        leftovers.take(
            stamp(),
            piece.offset(),
            kept ->
                columns.length > 0
                    && Arrays.stream(columns)
                        .allMatch(
                            column -> {
                              SurveyedValues values = kept.get(survey.keys().get(column));
                              return values != null
                                  && values.serve(
                                      readings.get(column),
                                      bounds(index, column) != null,
                                      piece.rows());
                            }));
    if (found == null) {
      return null;
    }
    List<SurveyedValues> values =
        Arrays.stream(columns)
            .mapToObj(column -> Objects.requireNonNull(found.get(survey.keys().get(column))))
            .toList();
    Iterable<Batch> batches =
        () ->
            IntStream.range(0, values.get(0).parts())
                .mapToObj(
                    part -> {
                      Vector[] vectors = new Vector[columns.length];
                      Arrays.setAll(
                          vectors, i -> values.get(i).part(part, readings.get(columns[i]).type()));
                      return new Batch(vectors[0].size(), vectors);
                    })
                .iterator();
    return BatchReader.of(batches);
  }

  private byte[] fetch(TextStream.OpenText input, Piece piece, DecodeBuffers buffers) {
    byte[] bytes = buffers.bytes(0, piece.length());
    input.skipTo(piece.offset());
    if (input.read(bytes, 0, piece.length()) < piece.length()) {
      throw FileErrors.changed(stamp().path());
    }
    return bytes;
  }

  /** Decodes a piece whose bytes are at hand. A file that has only grown since is still good. */
  private final class PieceReader implements BatchReader {
    private final TextBlock block;
    private final List<String> keys;
    private final List<ColumnDecoder> decoders;
    private final RecordCutter records;
    private final BitSet dropped;
    private final int batchSize;
    private int done;

    PieceReader(Piece piece, byte[] bytes, int[] columns, int batchSize, DecodeBuffers buffers) {
      if (Piece.checksum(bytes, piece.length()) != piece.checksum()) {
        throw FileErrors.changed(stamp().path());
      }
      CellText cells = new CellText(survey.layout().quoting(), options);
      this.block = new TextBlock(bytes, piece.length(), piece.offset(), true);
      this.keys = Arrays.stream(columns).mapToObj(survey.keys()::get).toList();
      this.decoders =
          Arrays.stream(columns)
              .mapToObj(
                  column ->
                      new ColumnDecoder(
                          survey.names().get(column),
                          readings.get(column),
                          cells,
                          options,
                          survey.zones().get(column),
                          buffers))
              .toList();
      // The survey has counted the malformed records, if it let any pass.
      this.records =
          survey
              .layout()
              .cut(block, keys, buffers, survey.skipped().count() > 0 ? fault -> {} : null);
      this.dropped = misfits.of(piece);
      this.batchSize = batchSize;
    }

    @Override
    public @Nullable Batch next() {
      try {
        for (int rows = records.next(batchSize); rows > 0; rows = records.next(batchSize)) {
          int first = done;
          Batch batch = decode(rows, dropped.isEmpty() ? null : (fault, row) -> {});
          if (dropped.isEmpty()) {
            return batch;
          }
          int[] kept = IntStream.range(0, rows).filter(row -> !dropped.get(first + row)).toArray();
          if (kept.length > 0) {
            return batch.gather(kept, kept.length);
          }
        }
        return null;
      } catch (MalformedText e) {
        throw survey.layout().text().error(block, e);
      }
    }

    /** Reads to the end, and returns the first fault of each row that has one. */
    SortedMap<Integer, TextFlaw> misfits() {
      SortedMap<Integer, TextFlaw> flaws = new TreeMap<>();
      for (int rows = records.next(batchSize); rows > 0; rows = records.next(batchSize)) {
        int first = done;
        decode(
            rows,
            (fault, row) ->
                flaws.putIfAbsent(
                    first + row,
                    new TextFlaw(
                        survey.layout().text(),
                        block.offset() + records.place(fault.position()),
                        fault.problem())));
      }
      return flaws;
    }

    private Batch decode(int rows, @Nullable ObjIntConsumer<MalformedText> misfit) {
      Vector[] vectors = new Vector[keys.size()];
      try {
        for (int i = 0; i < vectors.length; i++) {
          vectors[i] = decoders.get(i).decode(records.cells(keys.get(i)), misfit);
        }
      } catch (MalformedText e) {
        throw new MalformedText(records.place(e.position()), e.problem());
      }
      done += rows;
      return new Batch(rows, vectors);
    }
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
      Piece piece = pieces.get(index);
      BatchReader kept = leftOver(index, columns);
      return kept != null
          ? kept
          : Readers.lazy(
              () -> new PieceReader(piece, fetch(piece, buffers), columns, batchSize, buffers));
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
    private final TextStream.OpenText input = survey.layout().text().open();

    Streamed(int[] columns, int batchSize) {
      this.columns = columns;
      this.batchSize = batchSize;
    }

    @Override
    public BatchReader read(int index, DecodeBuffers buffers) {
      BatchReader kept = leftOver(index, columns);
      if (kept != null) {
        return kept;
      }
      Piece piece = pieces.get(index);
      byte[] bytes = fetch(input, piece, buffers);
      return Readers.lazy(() -> new PieceReader(piece, bytes, columns, batchSize, buffers));
    }

    @Override
    public void close() {
      input.close();
    }
  }
}
