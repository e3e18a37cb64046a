package dev.lockstep.adapter.internal.file;

import com.google.common.base.Suppliers;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.scan.PartitionedSource;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The table in some files of one format. Each file is a partition. */
final class FileSource implements PartitionedSource {
  private final FileTableSchema schema;
  private final List<TableFile> files;
  private final BooleanSupplier unchanged;

  /** Found when it is first wanted, since that may take a pass over the time column. */
  private final Supplier<Optional<FileChronology>> chronology;

  private FileSource(
      FileTableSchema schema,
      List<TableFile> files,
      BooleanSupplier unchanged,
      Supplier<Optional<FileChronology>> chronology) {
    this.schema = schema;
    this.files = files;
    this.unchanged = unchanged;
    this.chronology = Suppliers.memoize(chronology::get);
  }

  static FileSource of(
      FileSet found,
      BooleanSupplier unchanged,
      FileOptions options,
      ZoneId zone,
      FileThreads threads) {
    List<DataFile> examined = found.format().examine(found.stamps(), options, zone, threads);
    List<Map<String, @Nullable String>> partitions = PathColumns.of(found, options);
    FileTableSchema schema = new FileTableSchema(found.place(), examined, partitions, options);
    List<TableFile> files =
        IntStream.range(0, examined.size())
            .mapToObj(i -> new TableFile(examined.get(i), partitions.get(i), schema, zone))
            .toList();
    int time = schema.timeColumn();
    return new FileSource(
        schema,
        files,
        unchanged,
        () -> time < 0 ? Optional.empty() : FileChronology.of(files, time, threads));
  }

  @Override
  public List<Column> columns() {
    return schema.columns();
  }

  @Override
  public int timeColumn() {
    return schema.timeColumn();
  }

  @Override
  public boolean isOrdered() {
    return chronology.get().isPresent();
  }

  @Override
  public long[] cuts(int parts) {
    return chronology.get().map(known -> known.cuts(parts)).orElse(new long[0]);
  }

  @Override
  public long rowCount() {
    return files.stream()
        .flatMapToLong(file -> IntStream.range(0, file.pieces()).mapToLong(file::rows))
        .sum();
  }

  @Override
  public boolean isCurrent() {
    return unchanged.getAsBoolean();
  }

  @Override
  public BatchReader read(ScanRequest request) {
    FileScan scan = new FileScan(columns(), timeColumn(), request);
    return chronology.get().map(scan::inTimeOrder).orElseGet(() -> scan.inPathOrder(files));
  }

  @Override
  public List<Integer> partitionColumns() {
    return IntStream.range(schema.storedWidth(), columns().size()).boxed().toList();
  }

  @Override
  public Batch partitions() {
    List<Integer> constant = partitionColumns();
    BatchBuilder rows =
        new BatchBuilder(
            constant.stream().map(c -> columns().get(c).type()).toList(), files.size());
    files.forEach(file -> rows.addRow(constant.stream().map(file::constant).toArray()));
    return rows.build();
  }

  @Override
  public Source select(BitSet parts) {
    return new FileSource(
        schema,
        parts.stream().mapToObj(files::get).toList(),
        unchanged,
        () -> chronology.get().map(known -> known.select(parts)));
  }
}
