package dev.lockstep.adapter.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.io.Resources;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.scan.InferredSource;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.time.Values;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** A folder to put files in, and ways to read them back as text. */
abstract class FileFixture {
  @TempDir Path folder;

  /** A request for some rows. */
  record PlainRequest(
      List<Integer> columns,
      TimeRange range,
      Map<Integer, Set<Object>> keys,
      int batchSize,
      int threads)
      implements ScanRequest {
    static PlainRequest all(Source source) {
      return of(source, TimeRange.ALL, Map.of());
    }

    static PlainRequest of(Source source, TimeRange range, Map<Integer, Set<Object>> keys) {
      List<Integer> columns = IntStream.range(0, source.columns().size()).boxed().toList();
      return new PlainRequest(columns, range, keys, 1000, 2);
    }

    @Override
    public void checkCancelled() {}
  }

  FileTables tables() {
    return tables(ZoneOffset.UTC);
  }

  FileTables tables(ZoneId zone) {
    return new FileTables(folder, zone, FileThreads.of(2), path -> {});
  }

  /** Writes a file and returns its name. */
  String file(String name, byte[] bytes) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.write(folder.resolve(name), bytes);
      return name;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String file(String name, String text) {
    return file(name, text.getBytes(UTF_8));
  }

  /** Copies one of the files that {@code .ci/formats.py --fixtures} has pyarrow write. */
  String pyarrow(String name) {
    try {
      return file(name, Resources.toByteArray(Resources.getResource("pyarrow/" + name)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Opens a table with the columns of a star; the options are names and values in turn. */
  Source open(String location, String... options) {
    return ((InferredSource) tables().open(location, null, options(options))).withoutHiddenTime();
  }

  /**
   * Returns a table's times in UTC, without the fractions that are zero, or says that it has none.
   */
  String times(String location, String zone, String... options) {
    Source source = tables(ZoneId.of(zone)).open(location, null, options(options));
    return source.timeColumn() < 0
        ? "none"
        : String.join(
                ";",
                rows(
                    source,
                    new PlainRequest(
                        List.of(source.timeColumn()), TimeRange.ALL, Map.of(), 101, 2)))
            .replaceAll("(:00)?\\.0+(?=;|$)", "");
  }

  /** Returns the columns and rows of some CSV text. */
  String csv(String text, String... options) {
    return show(open(file("data.csv", text), options));
  }

  /** Writes rows of stored values through COPY's writer, and returns the file's name. */
  String write(String name, List<Column> columns, List<Object[]> rows, String... options) {
    BatchBuilder builder = new BatchBuilder(columns.stream().map(Column::type).toList(), 16);
    rows.forEach(builder::addRow);
    tables().write(name, options(options), columns, BatchReader.of(List.of(builder.build())));
    return name;
  }

  static Map<String, String> options(String... namesAndValues) {
    Map<String, String> options = new HashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      options.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return options;
  }

  /** Reads the table twice, since the first reading of text may come from its survey. */
  static String show(Source source) {
    List<String> first = rows(source);
    assertThat(rows(source), is(first));
    return heading(source) + "\n" + String.join("\n", first);
  }

  static String heading(Source source) {
    return source.columns().stream()
        .map(column -> column.name() + " " + column.type())
        .collect(Collectors.joining(", "));
  }

  static List<String> rows(Source source) {
    return rows(source, PlainRequest.all(source));
  }

  /** Returns each row as its values in UTC, between bars. */
  static List<String> rows(Source source, PlainRequest request) {
    List<String> rows = new ArrayList<>();
    try (BatchReader reader = source.read(request)) {
      for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
        for (int row = 0; row < batch.size(); row++) {
          List<String> cells = new ArrayList<>();
          for (int column = 0; column < batch.width(); column++) {
            Object value = batch.column(column).get(row);
            Column described = source.columns().get(request.columns().get(column));
            cells.add(
                value == null ? "NULL" : Values.format(value, described.type(), ZoneOffset.UTC));
          }
          rows.add(String.join("|", cells));
        }
      }
    }
    return rows;
  }

  /** Returns the message of an action that must fail cleanly. */
  static String failure(Executable action) {
    return assertThrows(LockstepException.class, action).getMessage();
  }

  static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream output = new GZIPOutputStream(packed)) {
      output.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }
}
