package dev.lockstep.adapter.internal.file;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.nullValue;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import io.airlift.compress.zstd.ZstdOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Damages files at random: each must then be read, or refused by name. */
class MutationTest extends FileFixture {
  /** Raise it with {@code -Dmutations} for a longer search. */
  private static final int MUTATIONS = Integer.getInteger("mutations", 200);

  private static final byte[] TELLING = "\"\n\r,;-.:e09 \0\177".getBytes(UTF_8);

  @Test
  void csv() throws IOException {
    String text =
        """
        Readings,,,,,
        ts,day,site,level,count,ok
        2024-01-31T10:00:00.5+01:00,31/01/2024,"Orléans, ""old"" town",1.5e3,"1,234,567",true
        2024-01-31 10:00:01,1 Feb 2024,Bern,NA,9223372036854775807,false
        2024-01-31 10:02 PM,02/02/2024,"two
        lines",-20.25,3,
        """;
    ByteArrayOutputStream zstd = new ByteArrayOutputStream();
    try (OutputStream output = new ZstdOutputStream(zstd)) {
      output.write(text.getBytes(UTF_8));
    }
    damage(
        ".csv",
        List.of(
            text.getBytes(UTF_8),
            "time;v;at\n1706742245.5;1,5;10:00:00\n1706742246;1.234,5;11:00:00".getBytes(UTF_8),
            "#YY MM DD hh v\n#yr mo dy hr m\n2024 01 31 23  1.5\n2024 02 01 00 -2\n"
                .getBytes(UTF_8),
            "Date,Time (CET),v\n27/10/2024,2:30,1\n27/10/2024,2:00,2\n".getBytes(UTF_8),
            text.getBytes(UTF_16),
            gzip(text.getBytes(UTF_8)),
            zstd.toByteArray()));
    damage(".txt", List.of(text.getBytes(UTF_8)), "ignore_errors", "true");
  }

  @Test
  void parquet() throws IOException {
    List<byte[]> files = new ArrayList<>();
    Path path = folder.resolve("whole.parquet");
    for (String options :
        List.of(
            "uncompressed",
            "uncompressed, PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0",
            "snappy",
            "zstd",
            "lz4_raw")) {
      DuckDb.run(
          """
          COPY (SELECT make_timestamp(i * i) AS ts, CASE WHEN i %% 3 > 0 THEN 'k' || i %% 2 END AS k,
            i / 2 AS v, i::DECIMAL(30, 2) AS d, i > 5 AS b, [i] AS l FROM range(40) AS t(i))
          TO '%s' (COMPRESSION %s)"""
              .formatted(path, options));
      files.add(Files.readAllBytes(path));
    }
    files.add(Files.readAllBytes(folder.resolve(pyarrow("frame.parquet"))));
    damage(".parquet", files);
  }

  @Test
  void json() {
    String record =
        "{\"ts\": \"2024-01-31T10:00:00.5Z\", \"é\": {\"v\": -1.5e3, \"l\": [1, \"\\n\"]}, \"ok\": true}";
    List<byte[]> files =
        Stream.of("%1$s\n%1$s\n%1$s\n", "[%1$s,\n%1$s]")
            .map(frame -> frame.formatted(record).getBytes(UTF_8))
            .toList();
    damage(".json", files);
    damage(".jsonl", files.subList(0, 1), "ignore_errors", "true");
  }

  @Test
  void arrow() throws IOException {
    List<byte[]> files = new ArrayList<>();
    for (String name : List.of("types.arrow", "types.arrows", "linked.feather", "deltas.arrows")) {
      files.add(Files.readAllBytes(folder.resolve(pyarrow(name))));
    }
    damage(".arrow", files);
  }

  private void damage(String ending, List<byte[]> originals, String... options) {
    Random random = new Random(1);
    List<String> names = new ArrayList<>();
    for (int i = 0; i < MUTATIONS * originals.size(); i++) {
      names.add(file(i + ending, mutate(originals.get(i % originals.size()), random)));
    }
    int refused = 0;
    for (String name : names) {
      try {
        read(tables(ZoneId.of("Europe/Paris")).open(name, null, options(options)));
      } catch (LockstepException e) {
        assertThat(e.getMessage(), containsString(name));
        assertThat(e.getCause(), is(nullValue()));
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(name, e);
      }
    }
    assertThat(refused, is(greaterThan(0)));
    assertThat(names.size(), is(greaterThan(refused)));
  }

  private static void read(Source source) {
    long rows = 0;
    try (BatchReader reader = source.read(PlainRequest.all(source))) {
      for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
        rows += batch.size();
      }
    }
    assertThat(rows, is(source.rowCount()));
  }

  private static byte[] mutate(byte[] original, Random random) {
    byte[] bytes = original.clone();
    for (int changes = 1 + random.nextInt(3); changes > 0 && bytes.length > 0; changes--) {
      int at = random.nextInt(bytes.length);
      switch (random.nextInt(12)) {
        case 0 -> bytes = Arrays.copyOf(bytes, at);
        case 1 -> Arrays.fill(bytes, at, Math.min(bytes.length, at + 4), (byte) 0xFF);
        case 2 -> System.arraycopy(original, at / 2, bytes, at, Math.min(8, bytes.length - at));
        case 3, 4, 5 -> bytes[at] = TELLING[random.nextInt(TELLING.length)];
        case 6, 7 -> bytes[at] = (byte) random.nextInt();
        default -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      }
    }
    return bytes;
  }
}
