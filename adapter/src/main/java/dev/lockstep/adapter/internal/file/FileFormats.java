package dev.lockstep.adapter.internal.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileMemo;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The formats on the class path, and the ways in which a file shows its own. */
final class FileFormats {
  private static final List<String> TABLE_OPTIONS =
      List.of(
          "types",
          "time_column",
          "epoch_unit",
          "time_zone",
          "date_order",
          "convert_epochs",
          "filename",
          "hive_partitioning",
          "hive_types");

  /** DuckDB's options for what is always done here, or is found from the whole file. */
  private static final Set<String> NEEDLESS_OPTIONS =
      Set.of(
          "union_by_name",
          "auto_detect",
          "sample_size",
          "maximum_sample_files",
          "files_to_sniff",
          "compression",
          "new_line",
          "strict_mode",
          "parallel",
          "buffer_size");

  private static final Map<FileFormat, Pattern> ENDINGS = load();

  /** Names that Hive, Spark and their kin give to data. A draft's or a backup's is none of them. */
  private static final Pattern NO_ENDING =
      Pattern.compile("[^.]*(\\.(c?\\d+|snappy|gz|zstd?|lz4|br))*");

  private static final int LONGEST_SIGNATURE = 8;
  private static final FileMemo<Optional<FileFormat>> SIGNED = new FileMemo<>();

  private FileFormats() {}

  private static Map<FileFormat, Pattern> load() {
    Map<FileFormat, Pattern> endings = new TreeMap<>(Comparator.comparing(FileFormat::name));
    for (FileFormat format :
        ServiceLoader.load(FileFormat.class, FileFormat.class.getClassLoader())) {
      endings.put(format, Pattern.compile("(?i)\\.(" + format.endings() + ")$"));
    }
    return endings;
  }

  /** Returns the formats in the order of their names. */
  static List<FileFormat> all() {
    return List.copyOf(ENDINGS.keySet());
  }

  static FileFormat named(String name) {
    for (FileFormat format : ENDINGS.keySet()) {
      if (format.name().equalsIgnoreCase(name)
          || format.otherNames().contains(name.toLowerCase(Locale.ROOT))) {
        return format;
      }
    }
    throw new LockstepException(
        Code.INVALID_VALUE,
        "The format is %s, not %s".formatted(list(FileFormat::name), Values.quote(name))
            + missingModule(name));
  }

  /** Returns a word for each format, as in "a, b or c". */
  static String list(Function<FileFormat, String> word) {
    String words = ENDINGS.keySet().stream().map(word).collect(Collectors.joining(", "));
    return words.replaceFirst(", (?!.*,)", " or ");
  }

  /** Returns the format that the end of a file's name shows, if any. */
  static @Nullable FileFormat ofName(Path file) {
    String name = String.valueOf(file.getFileName());
    for (Map.Entry<FileFormat, Pattern> entry : ENDINGS.entrySet()) {
      if (entry.getValue().matcher(name).find()) {
        return entry.getKey();
      }
    }
    return null;
  }

  /** Returns the format that a file's name shows, or else its first bytes. */
  static @Nullable FileFormat of(Path file) {
    FileFormat named = ofName(file);
    return named != null || !Files.isRegularFile(file)
        ? named
        : SIGNED.get(FileStamp.of(file), FileFormat.class, () -> ofSignature(file)).orElse(null);
  }

  /** Does the same for a file that is only met in a folder, and so may be a draft or a backup. */
  static @Nullable FileFormat ofPart(Path file) {
    return NO_ENDING.matcher(String.valueOf(file.getFileName())).matches()
        ? of(file)
        : ofName(file);
  }

  private static Optional<FileFormat> ofSignature(Path file) {
    try (InputStream input = Files.newInputStream(file)) {
      String start = new String(input.readNBytes(LONGEST_SIGNATURE), ISO_8859_1);
      return all().stream().filter(format -> format.isSignature(start)).findFirst();
    } catch (IOException e) {
      throw FileErrors.unreadable(file, e);
    }
  }

  /** Returns the claim of a file that is known to be data. */
  static FileFormat.Claim claim(Path file) {
    FileFormat format = ofName(file);
    String name = String.valueOf(file.getFileName());
    return format == null
        ? FileFormat.Claim.FIRST
        : format.claim(name.substring(stem(file).length() + 1).toLowerCase(Locale.ROOT));
  }

  /** Returns what to add for a format that is ours but not on the class path, or nothing. */
  static String missingModule(String nameOrFormat) {
    return nameOrFormat.toLowerCase(Locale.ROOT).endsWith("xlsx")
        ? "; workbooks need dev.lockstep:lockstep-xlsx on the class path"
        : "";
  }

  /** Returns a file's name without the ending that shows its format. */
  static String stem(Path file) {
    String name = String.valueOf(file.getFileName());
    FileFormat format = ofName(file);
    return format == null
        ? name
        : requireNonNull(ENDINGS.get(format)).matcher(name).replaceFirst("");
  }

  static FileOptions optionsForReading(FileFormat format, Map<String, String> given) {
    List<String> known =
        Stream.concat(format.readOptions().stream(), TABLE_OPTIONS.stream()).toList();
    return FileOptions.of(
        Maps.filterKeys(given, name -> !NEEDLESS_OPTIONS.contains(name.toLowerCase(Locale.ROOT))),
        known,
        "reading " + format.title());
  }

  static FileOptions optionsForWriting(FileFormat.Writable format, Map<String, String> given) {
    List<String> known =
        Stream.concat(Stream.of("format"), format.writeOptions().stream()).toList();
    return FileOptions.of(given, known, "writing " + format.title());
  }
}
