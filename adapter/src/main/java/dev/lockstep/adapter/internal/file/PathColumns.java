package dev.lockstep.adapter.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import java.net.URLDecoder;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the columns that lie in the paths of files: {@code key=value} folders and the name. */
final class PathColumns {
  private static final Set<String> NULLS = Set.of("", "NULL", "__HIVE_DEFAULT_PARTITION__");

  private PathColumns() {}

  /** Returns, for each file, its values as text by the names of their columns. */
  static List<Map<String, @Nullable String>> of(FileSet files, FileOptions options) {
    String given = options.values().getOrDefault("filename", "false");
    String nameColumn =
        !given.matches("(?i)true|false|on|off|[01]?")
            ? given
            : options.flag("filename", false) ? "filename" : null;
    List<Map<String, @Nullable String>> all = new ArrayList<>();
    for (FileStamp stamp : files.stamps()) {
      Path path = stamp.path();
      if (path.startsWith(files.base())) {
        path = path.subpath(files.base().getNameCount(), path.getNameCount());
      }
      Map<String, @Nullable String> values = new LinkedHashMap<>();
      int folders = options.flag("hive_partitioning", true) ? path.getNameCount() - 1 : 0;
      for (int depth = 0; depth < folders; depth++) {
        String folder = path.getName(depth).toString();
        int equals = folder.indexOf('=');
        if (equals > 0) {
          String value = folder.substring(equals + 1);
          values.put(
              unescape(folder.substring(0, equals)),
              NULLS.contains(value) ? null : unescape(value));
        }
      }
      if (nameColumn != null) {
        values.put(nameColumn, path.toString());
      }
      all.add(values);
    }
    return all;
  }

  /** Returns the type that fits all the values of a column. */
  static Type type(Collection<String> values) {
    // month=01 is a number, while id=007 is a code.
    if (!values.isEmpty() && values.stream().allMatch(v -> v.matches("0?\\d|-?[1-9]\\d{0,17}"))) {
      return Type.BIGINT;
    }
    boolean dates =
        values.stream()
            .allMatch(
                value ->
                    value.matches("\\d{4}-\\d\\d-\\d\\d")
                        && Timestamps.tryParse(value, ZoneOffset.UTC) != null);
    return dates && !values.isEmpty() ? Type.DATE : Type.TEXT;
  }

  private static String unescape(String text) {
    String kept = text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25");
    return URLDecoder.decode(kept, UTF_8);
  }
}
