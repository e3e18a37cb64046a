package dev.lockstep.adapter.internal.arrow;

import dev.lockstep.adapter.internal.arrow.ArrowIndex.Entry;
import dev.lockstep.adapter.internal.io.BatchSizes;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileMemo;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.io.StableFile;
import dev.lockstep.adapter.internal.io.WrittenZones;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.time.Values;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An Arrow file whose messages have been found. Its pieces are its batches, or parts of long ones.
 */
final class ArrowFile implements DataFile {
  private static final FileMemo<ArrowIndex> INDEXES = new FileMemo<>();
  private static final int ROWS_PER_PIECE = 1 << 17;

  private final FileStamp stamp;
  private final ArrowIndex index;
  private final List<ZoneId> zones;
  private final List<Piece> pieces = new ArrayList<>();

  private record Piece(Entry batch, int first, int rows) {}

  /** The values of a dictionary, as of one of its messages. */
  private record Decoded(Entry last, Vector values) {}

  ArrowFile(FileStamp stamp, FileOptions options, ZoneId zone, FileThreads threads) {
    this.stamp = stamp;
    this.index = INDEXES.get(stamp, ArrowIndex.class, () -> ArrowIndex.read(stamp, threads));
    this.zones =
        index.fields().stream()
            .map(
                field ->
                    field.storage().local()
                        ? WrittenZones.ofColumn(field.name(), options, zone)
                        : zone)
            .toList();
    for (Entry batch : index.batches()) {
      int step = batch.packed() ? batch.rows() : ROWS_PER_PIECE;
      for (long first = 0; first < batch.rows(); first += step) {
        pieces.add(new Piece(batch, (int) first, (int) Math.min(step, batch.rows() - first)));
      }
    }
  }

  @Override
  public FileStamp stamp() {
    return stamp;
  }

  @Override
  public List<Column> columns() {
    return index.fields().stream().map(field -> new Column(field.name(), field.type())).toList();
  }

  @Override
  public boolean isUntyped(int column) {
    return index.fields().get(column).storage().layout() == ArrowField.Layout.NOTHING;
  }

  @Override
  public List<String> statedTimes() {
    return index.index();
  }

  @Override
  public @Nullable ZoneId localZone(int column) {
    return index.fields().get(column).storage().local() ? zones.get(column) : null;
  }

  @Override
  public int pieces() {
    return pieces.size();
  }

  @Override
  public long rows(int piece) {
    return pieces.get(piece).rows();
  }

  @Override
  public long workingBytes(int number, int[] columns) {
    Piece piece = pieces.get(number);
    long share = piece.batch().bodyBytes() / index.fields().size() * columns.length;
    return piece.batch().packed()
        ? Math.max(2 * share, (long) Long.BYTES * piece.rows() * columns.length)
        : Math.min(share, BatchSizes.MOST_BYTES);
  }

  @Override
  public boolean isSeekable() {
    return true;
  }

  @Override
  public Object interpretation(int column) {
    return List.of(index.fields().get(column), zones.get(column));
  }

  @Override
  public Handle open(int[] columns, int batchSize) {
    return new Opened(StableFile.open(stamp), columns, batchSize);
  }

  /** The open file, with the dictionaries that its readers share. */
  private final class Opened implements Handle {
    private final StableFile file;
    private final int[] columns;
    private final int batchSize;
    private final Map<Integer, Decoded> dictionaries = new HashMap<>();

    Opened(StableFile file, int[] columns, int batchSize) {
      this.file = file;
      this.columns = columns;
      this.batchSize = batchSize;
    }

    @Override
    public BatchReader read(int piece, DecodeBuffers buffers) {
      return Readers.lazy(() -> guard("", () -> reader(pieces.get(piece), buffers)));
    }

    private BatchReader reader(Piece piece, DecodeBuffers buffers) {
      ArrowBody body = ArrowIndex.parse(() -> new ArrowBody(file, piece.batch(), buffers));
      List<ArrowDecoder> decoders =
          Arrays.stream(columns)
              .mapToObj(
                  column ->
                      new ArrowDecoder(
                          index.fields().get(column),
                          body,
                          dictionary(column, piece.batch()),
                          zones.get(column),
                          buffers))
              .toList();
      double bytesPerRow =
          1
              + decoders.stream()
                  .mapToDouble(decoder -> decoder.bytesPerRow(piece.batch().rows()))
                  .sum();
      int mostRows = (int) Math.max(1, Math.min(batchSize, BatchSizes.MOST_BYTES / bytesPerRow));
      return new BatchReader() {
        private int done;

        @Override
        public @Nullable Batch next() {
          int first = piece.first() + done;
          int rows = Math.min(mostRows, piece.rows() - done);
          if (rows == 0) {
            return null;
          }
          done += rows;
          Vector[] vectors = new Vector[columns.length];
          Arrays.setAll(
              vectors,
              i ->
                  guard(
                      index.fields().get(columns[i]).name(),
                      () -> decoders.get(i).read(first, rows)));
          file.confirm();
          return new Batch(rows, vectors);
        }
      };
    }

    private synchronized @Nullable Vector dictionary(int column, Entry batch) {
      ArrowField field = index.fields().get(column);
      if (field.dictionary() == null) {
        return null;
      }
      Entry last = batch.dictionaries().get(field.dictionary().id());
      if (last == null) {
        return new VectorBuilder(field.type(), 1).build();
      }
      Decoded known = dictionaries.get(column);
      Deque<Batch> parts = new ArrayDeque<>();
      DecodeBuffers buffers = new DecodeBuffers.Pool().borrow();
      for (Entry entry = last; entry != null; entry = entry.before()) {
        if (known != null && known.last() == entry) {
          parts.addFirst(new Batch(known.values().size(), known.values()));
          break;
        }
        Entry part = entry;
        if ((long) part.rows() * Long.BYTES > ArrowBody.MOST_BUFFER_BYTES) {
          throw new MalformedFile(
              "a dictionary of " + part.rows() + " values is too large for the Java heap");
        }
        ArrowBody body = ArrowIndex.parse(() -> new ArrowBody(file, part, buffers));
        parts.addFirst(
            new Batch(
                part.rows(),
                new ArrowDecoder(field.ofDictionary(), body, null, zones.get(column), buffers)
                    .read(0, part.rows())));
      }
      Vector values = Readers.combine(List.of(field.type()), List.copyOf(parts)).column(0);
      dictionaries.put(column, new Decoded(last, values));
      return values;
    }

    private <T> T guard(String column, Supplier<T> work) {
      try {
        return work.get();
      } catch (MalformedFile | ArithmeticException e) {
        String problem =
            e instanceof MalformedFile fault
                ? fault.problem()
                : "a value is outside the range of its type";
        throw file.malformed(
            problem + (column.isEmpty() ? "" : " (column " + Values.quote(column) + ")"));
      }
    }

    @Override
    public void close() {
      file.close();
    }
  }
}
