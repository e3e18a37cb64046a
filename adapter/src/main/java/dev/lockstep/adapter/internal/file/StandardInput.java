package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.text.CellText;
import dev.lockstep.adapter.internal.text.TextBlock;
import dev.lockstep.adapter.internal.text.TextStream;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The standard input of the process as a table. Only a program that owns the stream offers it. At
 * first use it is copied to a temporary file, since a table is read more than once.
 */
public final class StandardInput {
  private static final String TABLE = "stdin";
  private static final Set<String> LOCATIONS = Set.of("-", "/dev/stdin");

  private static @Nullable Supplier<InputStream> stream;
  private static Path folder = Path.of("");
  private static @Nullable Path copy;

  private StandardInput() {}

  /**
   * Makes a stream the table, in place of any before it.
   *
   * @param input throws if the stream is not free to be read
   */
  public static synchronized void offer(Supplier<InputStream> input, Path tempDirectory) {
    stream = input;
    folder = tempDirectory;
    copy = null;
  }

  /** Returns the location for the name of a table, or null if the name is not that of this one. */
  public static synchronized @Nullable String locationOf(String table) {
    return stream != null && (table.equalsIgnoreCase(TABLE) || table.equals("-")) ? "-" : null;
  }

  /** Returns the file that holds the input, or null if the location is another. */
  static synchronized @Nullable Path fileFor(String location) {
    if (stream == null || !LOCATIONS.contains(location)) {
      return null;
    }
    if (copy == null) {
      InputStream input = stream.get();
      // What a failed attempt has taken from the stream is gone.
      stream =
          () -> {
            throw new LockstepException(Code.STORAGE, "Standard input has been used up");
          };
      try {
        Path file = Files.createTempFile(folder, "lockstep-stdin-", "");
        file.toFile().deleteOnExit();
        try (OutputStream output = Files.newOutputStream(file)) {
          input.transferTo(output);
        }
        copy = file;
      } catch (IOException e) {
        throw FileErrors.unwritable(folder, e);
      }
    }
    return copy;
  }

  /** Returns the format that the first bytes show; failing that, the input is CSV. */
  static FileFormat formatOf(Path file) {
    FileFormat signed = FileFormats.of(file);
    if (signed != null) {
      return signed;
    }
    TextBlock head = TextStream.of(file, new FileOptions(Map.of())).head(256);
    String start = CellText.raw(head.bytes(), 0, head.length());
    return FileFormats.named(
        start.startsWith("PK\3\4")
            ? "xlsx"
            : start.matches("(?s)\ufeff?\\s*(\\[\\s*)?[{\\]].*") ? "json" : "csv");
  }
}
