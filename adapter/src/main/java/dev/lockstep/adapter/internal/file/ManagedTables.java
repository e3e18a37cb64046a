package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.FileErrors;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the folders of table formats that keep a log beside their files. Only the log tells
 * which files and rows are current, so reading them all would bring back what was deleted.
 */
final class ManagedTables {
  private ManagedTables() {}

  /** Throws if one of the files that were found below {@code start} belongs to such a table. */
  static void refuse(Path start, List<Path> files) {
    Set<Path> seen = new HashSet<>();
    Path top = start.toAbsolutePath().normalize();
    for (Path file : files) {
      Path folder = file.toAbsolutePath().normalize().getParent();
      while (folder != null && seen.add(folder)) {
        String kind = kindOf(folder);
        if (kind != null) {
          throw FileErrors.unreadable(
              folder,
              "it is %s table, whose log says which rows are current; only plain files can be read, so export the table to Parquet"
                  .formatted(kind));
        }
        boolean below = folder.startsWith(top) && !folder.equals(top);
        folder = below || isPartOfTable(folder) ? folder.getParent() : null;
      }
    }
  }

  /** A location may start inside a table, at a partition or at Iceberg's folder of data. */
  private static boolean isPartOfTable(Path folder) {
    String name = String.valueOf(folder.getFileName());
    return name.contains("=") || name.equals("data");
  }

  private static @Nullable String kindOf(Path folder) {
    if (Files.isDirectory(folder.resolve("_delta_log"))) {
      return "a Delta Lake";
    }
    if (Files.isDirectory(folder.resolve(".hoodie"))) {
      return "a Hudi";
    }
    return holdsIcebergMetadata(folder.resolve("metadata")) ? "an Iceberg" : null;
  }

  private static boolean holdsIcebergMetadata(Path folder) {
    if (!Files.isDirectory(folder)) {
      return false;
    }
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, "*.metadata.json*")) {
      return entries.iterator().hasNext();
    } catch (IOException e) {
      throw FileErrors.unreadable(folder, e);
    }
  }
}
