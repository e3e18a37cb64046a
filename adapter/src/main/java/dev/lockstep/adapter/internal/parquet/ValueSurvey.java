package dev.lockstep.adapter.internal.parquet;

import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileMemo;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.io.StableFile;
import dev.lockstep.adapter.internal.parquet.ParquetField.Form;
import dev.lockstep.adapter.internal.parquet.ParquetField.Meaning;
import dev.lockstep.adapter.internal.parquet.ParquetFooter.Group;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.engine.internal.time.OpenEnds;
import java.time.ZoneOffset;
import java.util.function.LongPredicate;
import java.util.stream.Stream;

/** Reads a column through to choose its type, where the footer does not tell enough. */
final class ValueSurvey {
  private static final FileMemo<ParquetField> SETTLED = new FileMemo<>();

  private ValueSurvey() {}

  /**
   * Returns a field with a type that holds all its values. INT96 has no statistics, and has both
   * nanoseconds and years beyond their range, such as the 9999 that ends an open period. An
   * INTERVAL stays bytes if it has both months and days.
   */
  static ParquetField settle(
      FileStamp stamp, ParquetFooter footer, int column, FileThreads threads) {
    ParquetField field = footer.fields().get(column);
    if (field.meaning().form() == Form.INTERVAL && field.type().equals(Type.BINARY)) {
      return SETTLED.get(
          stamp,
          field,
          () ->
              Stream.of(Type.DURATION, Type.MONTHS)
                  .map(type -> field.meaning(new Meaning(type, Form.INTERVAL, 1)))
                  .filter(typed -> holdsAll(stamp, footer, column, typed, threads, value -> true))
                  .findFirst()
                  .orElse(field));
    }
    if (field.physical().type() != org.apache.parquet.format.Type.INT96) {
      return field;
    }
    return SETTLED.get(
        stamp,
        field,
        () -> {
          ParquetField coarse = field.meaning(Meaning.of(Type.timestamp(3)));
          boolean near =
              holdsAll(
                  stamp,
                  footer,
                  column,
                  coarse,
                  threads,
                  millis -> OpenEnds.fitsNanoseconds(millis / 1000));
          return near ? field : field.meaning(Meaning.of(Type.timestamp(6)));
        });
  }

  private static boolean holdsAll(
      FileStamp stamp,
      ParquetFooter footer,
      int column,
      ParquetField field,
      FileThreads threads,
      LongPredicate test) {
    DecodeBuffers buffers = new DecodeBuffers.Pool().borrow();
    try (StableFile file = StableFile.open(stamp)) {
      for (Group group : footer.groups()) {
        PageFetcher pages =
            new PageFetcher(file, group.chunks().get(column), footer.dataEnd(), buffers, 1);
        ChunkReader reader =
            new ChunkReader(
                field, pages, new ParquetVectorMaker(field, ZoneOffset.UTC, buffers), group.rows());
        for (long left = group.rows(); left > 0; left -= Resources.DEFAULT_BATCH_SIZE) {
          threads.checkCancelled().run();
          LongVector values =
              (LongVector) reader.read((int) Math.min(left, Resources.DEFAULT_BATCH_SIZE));
          for (int row = 0; row < values.size(); row++) {
            if (!values.isNull(row) && !test.test(values.values()[row])) {
              return false;
            }
          }
        }
      }
      return true;
    } catch (MalformedFile e) {
      // A fault that no type explains is reported to the queries that read this column.
      return false;
    }
  }
}
