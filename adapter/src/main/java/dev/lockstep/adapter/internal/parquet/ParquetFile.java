package dev.lockstep.adapter.internal.parquet;

import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import com.google.common.math.LongMath;
import dev.lockstep.adapter.internal.io.BatchSizes;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileMemo;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.StableFile;
import dev.lockstep.adapter.internal.io.TextCodes;
import dev.lockstep.adapter.internal.io.ValueFilter;
import dev.lockstep.adapter.internal.io.WrittenZones;
import dev.lockstep.adapter.internal.parquet.ParquetField.Form;
import dev.lockstep.adapter.internal.parquet.ParquetFooter.Chunk;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Timestamps;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Parquet file whose footer has been read. Its pieces are its row groups. */
final class ParquetFile implements DataFile {
  private static final FileMemo<ParquetFooter> FOOTERS = new FileMemo<>();

  private static final long USUAL_PAGE_BYTES = 1 << 20;

  private final FileStamp stamp;
  private final ParquetFooter footer;
  private final List<ParquetField> fields;
  private final List<ZoneId> zones;

  ParquetFile(FileStamp stamp, FileOptions options, ZoneId zone, FileThreads threads) {

    this.stamp = stamp;
    this.footer = FOOTERS.get(stamp, ParquetFooter.class, () -> ParquetFooter.read(stamp));
    Map<String, Type> declared =
        options.types(footer.fields().stream().map(ParquetField::name).toList());
    this.fields =
        IntStream.range(0, footer.fields().size())
            .mapToObj(column -> ValueSurvey.settle(stamp, footer, column, threads))
            .map(field -> field.with(options, declared.get(field.name())))
            .toList();
    this.zones =
        fields.stream()
            .map(
                field ->
                    field.meaning().form() == Form.LOCAL
                        ? WrittenZones.ofColumn(field.name(), options, zone)
                        : zone)
            .toList();
  }

  @Override
  public FileStamp stamp() {
    return stamp;
  }

  @Override
  public List<Column> columns() {
    return fields.stream().map(field -> new Column(field.name(), field.type())).toList();
  }

  @Override
  public boolean isUntyped(int column) {
    return fields.get(column).meaning().form() == Form.UNTYPED;
  }

  @Override
  public boolean fitsNanoseconds(int column) {
    ParquetField field = fields.get(column);
    if (field.type().kind() != Type.Kind.TIMESTAMP || field.type().precision() == 9) {
      return true;
    }
    long perSecond = Timestamps.ticksPerSecond(field.type().precision()) / field.meaning().factor();
    // An INT96 has fewer than nine digits only because it reaches too far.
    return !field.physical().isBytes()
        && footer.groups().stream()
            .map(group -> group.chunks().get(column).bounds())
            .filter(Objects::nonNull)
            .flatMap(bounds -> Stream.of((Long) bounds.least(), (Long) bounds.greatest()))
            .allMatch(
                ticks -> OpenEnds.isOpen(ticks) || OpenEnds.fitsNanoseconds(ticks / perSecond));
  }

  @Override
  public @Nullable ZoneId localZone(int column) {
    return fields.get(column).meaning().form() == Form.LOCAL ? zones.get(column) : null;
  }

  @Override
  public List<String> statedTimes() {
    return footer.index();
  }

  @Override
  public int pieces() {
    return footer.groups().size();
  }

  @Override
  public long rows(int piece) {
    return footer.groups().get(piece).rows();
  }

  /** A page for each column, and for text the index of a dictionary. */
  @Override
  public long workingBytes(int piece, int[] columns) {
    List<Chunk> chunks = footer.groups().get(piece).chunks();
    return Arrays.stream(columns)
        .mapToLong(
            column ->
                Math.max(
                    0,
                    Math.min(chunks.get(column).unpackedBytes(), USUAL_PAGE_BYTES)
                        * (fields.get(column).type().equals(Type.TEXT) ? 3 : 2)
                        / 2))
        .sum();
  }

  @Override
  public boolean isSeekable() {
    return true;
  }

  @Override
  public @Nullable Bounds bounds(int piece, int column) {
    return converted(chunk(piece, column).bounds(), column);
  }

  @Override
  public boolean hasExactBounds(int piece, int column) {
    Chunk chunk = chunk(piece, column);
    Bounds bounds = converted(chunk.bounds(), column);
    // A conversion that overflows gives an open end here, but an error when the rows are read.
    return bounds != null
        && chunk.exact()
        && (bounds.equals(chunk.bounds())
            || !(isOpen(bounds.least()) || isOpen(bounds.greatest())));
  }

  private static boolean isOpen(Object bound) {
    return bound instanceof Long ticks && OpenEnds.isOpen(ticks);
  }

  @Override
  public long values(int piece, int column) {
    long nulls = chunk(piece, column).nulls();
    return nulls < 0 ? -1 : rows(piece) - nulls;
  }

  private Chunk chunk(int piece, int column) {
    return footer.groups().get(piece).chunks().get(column);
  }

  private @Nullable Bounds converted(@Nullable Bounds stored, int column) {
    ParquetField field = fields.get(column);
    if (stored != null && field.type().kind() == Type.Kind.DECIMAL) {
      int scale = field.type().scale();
      return new Bounds(
          BigDecimal.valueOf((Long) stored.least(), scale),
          BigDecimal.valueOf((Long) stored.greatest(), scale),
          stored.nullable());
    }
    if (stored == null || field.type().storage() != Type.Storage.LONG) {
      return field.type().storage() == Type.Storage.OBJECT ? null : stored;
    }
    long shift = 0;
    ZoneId zone = zones.get(column);
    if (field.meaning().form() == Form.LOCAL) {
      // Where clocks are put forward, the order of their readings is not that of the instants.
      if (!zone.getRules().isFixedOffset()) {
        return null;
      }
      long seconds = zone.getRules().getOffset(Instant.EPOCH).getTotalSeconds();
      shift = seconds * Timestamps.ticksPerSecond(field.type().precision());
    }
    long factor = field.meaning().factor();
    return new Bounds(
        ticks(stored.least(), factor, shift),
        ticks(stored.greatest(), factor, shift),
        stored.nullable());
  }

  private static long ticks(Object stored, long factor, long shift) {
    long ticks = LongMath.saturatedMultiply((Long) stored, factor);
    return OpenEnds.isOpen(ticks) ? ticks : LongMath.saturatedSubtract(ticks, shift);
  }

  @Override
  public boolean declaresAscending(int column) {
    return footer.groups().stream().allMatch(g -> g.ascendingLeaf() == fields.get(column).leaf());
  }

  @Override
  public Object interpretation(int column) {
    return List.of(fields.get(column), zones.get(column));
  }

  @Override
  public Handle open(int[] columns, int batchSize) {
    return open(columns, batchSize, List.of());
  }

  @Override
  public Handle open(int[] columns, int batchSize, List<ValueFilter> filters) {
    StableFile file = StableFile.open(stamp);
    return new Handle() {
      @Override
      public BatchReader read(int piece, DecodeBuffers buffers) {
        // A filter that tightens is asked as late as can be.
        return Readers.lazy(
            () ->
                filters.stream().allMatch(filter -> filter.mayPass(ParquetFile.this, piece))
                    ? new RowGroupReader(
                        file,
                        parts(file, piece, columns, filters, buffers),
                        rows(piece),
                        batchSize(piece, columns, batchSize),
                        unwanted(file, piece, filters))
                    : Readers.EMPTY);
      }

      @Override
      public void close() {
        file.close();
      }
    };
  }

  private List<RowGroupReader.Part> parts(
      StableFile file, int piece, int[] columns, List<ValueFilter> filters, DecodeBuffers buffers) {
    List<RowGroupReader.Part> parts = new ArrayList<>();
    for (int column : columns) {
      ParquetField field = fields.get(column);
      PageFetcher pages =
          new PageFetcher(file, chunk(piece, column), footer.dataEnd(), buffers, 1 + parts.size());
      ChunkReader reader =
          new ChunkReader(
              field, pages, new ParquetVectorMaker(field, zones.get(column), buffers), rows(piece));
      List<Function<Vector, boolean @Nullable []>> tests = new ArrayList<>();
      for (ValueFilter filter : filters) {
        if (filter.column() == column && filter.passing() != null) {
          tests.add(filter.passing());
        }
      }
      parts.add(
          new RowGroupReader.Part(
              field.name(),
              reader,
              tests.isEmpty() ? null : new DictionaryFilter(reader, rows(piece), tests)));
    }
    return parts;
  }

  private int batchSize(int piece, int[] columns, int mostRows) {
    double bytesPerRow = 1;
    for (int column : columns) {
      double stored = (double) chunk(piece, column).unpackedBytes() / rows(piece);
      // Text that takes more than an id of a dictionary hardly repeats.
      boolean distinct =
          fields.get(column).type().kind() == Type.Kind.TEXT && stored > Integer.BYTES;
      bytesPerRow +=
          distinct ? 2 * stored + TextCodes.BYTES_PER_TEXT : Math.max(Long.BYTES, stored);
    }
    return (int) Math.max(1, Math.min(mostRows, BatchSizes.MOST_BYTES / bytesPerRow));
  }

  /** Returns the rows of a piece that its page indexes rule out. */
  private RangeSet<Long> unwanted(StableFile file, int piece, List<ValueFilter> filters) {
    RangeSet<Long> unwanted = TreeRangeSet.create();
    for (ValueFilter filter : filters) {
      PageIndex index = chunk(piece, filter.column()).index();
      if (index != null) {
        index.ruleOut(
            file,
            footer.fields().get(filter.column()),
            rows(piece),
            stored -> {
              Bounds bounds = converted(stored, filter.column());
              return bounds == null || filter.mayPass().test(bounds);
            },
            unwanted);
      }
    }
    return unwanted;
  }
}
