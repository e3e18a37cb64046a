package dev.lockstep.adapter.internal.parquet;

import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileMemo;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.io.OpenEnds;
import dev.lockstep.adapter.internal.io.StableFile;
import dev.lockstep.adapter.internal.parquet.ParquetField.Meaning;
import dev.lockstep.adapter.internal.parquet.ParquetFooter.Group;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Resources;
import java.time.ZoneOffset;
import java.util.function.LongPredicate;

/** Reads a column through to choose its type, where the footer does not tell enough. */
final class ValueSurvey {
  private static final FileMemo<ParquetField> SETTLED = new FileMemo<>();

  private ValueSurvey() {}

  /**
   * Returns a field with a type that holds all its values. INT96 has no statistics, and has both
   * nanoseconds and years beyond their range, such as the 9999 that ends an open period.
   */
  static ParquetField settle(
      FileStamp stamp, ParquetFooter footer, int column, FileThreads threads) {
    ParquetField field = footer.fields().get(column);
    if (field.physical().type() != org.apache.parquet.format.Type.INT96) {
      return field;
    }
    return SETTLED.get(
        stamp,
        field,
        () -> {
          ParquetField coarse = field.meaning(Meaning.of(Type.timestamp(3)));
          boolean far =
              anyMatch(
                  stamp,
                  footer,
                  column,
                  coarse,
                  threads,
                  millis -> !OpenEnds.fitsNanoseconds(millis / 1000));
          return far ? field.meaning(Meaning.of(Type.timestamp(6))) : field;
        });
  }

  private static boolean anyMatch(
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
            if (!values.isNull(row) && test.test(values.values()[row])) {
              return true;
            }
          }
        }
      }
      return false;
    } catch (MalformedFile e) {
      // The fault is reported to the queries that read this column, and spares the others.
      return false;
    }
  }
}
