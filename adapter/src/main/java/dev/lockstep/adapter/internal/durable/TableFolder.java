package dev.lockstep.adapter.internal.durable;

import com.google.common.base.Strings;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.io.ByteStreams;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileStamp;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The files of a table.
 *
 * @param guard is given every file before it is read, and throws if it is out of reach
 */
record TableFolder(Path path, Consumer<Path> guard) {
  /** The last file may be replaced while it has fewer bytes. This is part of the stored format. */
  static final int SEALED_BYTES = 1 << 20;

  private static final Pattern PART = Pattern.compile("part-(\\d{10})\\.parquet");

  /** A file that is older than this cannot be replaced by one with the same times. */
  private static final Duration COARSEST_CLOCK_STEP = Duration.ofSeconds(3);

  private static final Cache<Path, KnownCopy> COPIES =
      CacheBuilder.newBuilder().maximumSize(32).softValues().build();

  /** A copy, and the state of its file if that was old enough to stand for the content. */
  private record KnownCopy(FileStamp copy, @Nullable FileStamp original) {}

  /** The numbers of the Parquet files, and the drafts that lie beside them. */
  record Listing(NavigableSet<Long> parts, List<Path> drafts) {}

  Path definitionFile() {
    return path.resolve(TableDefinition.FILE);
  }

  byte[] readDefinition() {
    guard.accept(definitionFile());
    try {
      return Files.readAllBytes(definitionFile());
    } catch (IOException e) {
      throw FileErrors.unreadable(definitionFile(), e);
    }
  }

  Path part(long number) {
    return path.resolve("part-" + Strings.padStart(Long.toString(number), 10, '0') + ".parquet");
  }

  /** Lists the folder. The result is exact only while no writer commits. */
  Listing list() {
    Listing listing = new Listing(new TreeSet<>(), new ArrayList<>());
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
      for (Path entry : entries) {
        String name = String.valueOf(entry.getFileName());
        Matcher part = PART.matcher(name);
        if (part.matches()) {
          listing.parts().add(Long.valueOf(part.group(1)));
        } else if (PartDraft.isDraft(name)) {
          listing.drafts().add(entry);
        } else if (name.endsWith(".parquet") && !name.startsWith(".") && !name.startsWith("_")) {
          throw FileErrors.unreadable(
              entry,
              "it lies in a table's folder, but the table did not write it; move it out, and add its rows with INSERT");
        }
      }
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    } catch (DirectoryIteratorException e) {
      throw FileErrors.unreadable(path, Objects.requireNonNull(e.getCause()));
    }
    return listing;
  }

  /** Returns the files as of one moment. They stay readable whatever is committed later. */
  List<FileStamp> snapshot() {
    NavigableSet<Long> parts = list().parts();
    addMissed(parts);
    List<FileStamp> stamps = new ArrayList<>();
    for (long number : parts) {
      FileStamp copy = number == parts.last() ? sharedCopy(number) : null;
      stamps.add(copy != null ? copy : FileStamp.of(reach(number)));
    }
    return stamps;
  }

  /**
   * A listing may miss the files that are renamed into place while it runs. Those have consecutive
   * numbers, so each is next to one that is known.
   */
  private void addMissed(NavigableSet<Long> parts) {
    for (long known : parts.isEmpty() ? List.of(0L) : List.copyOf(parts)) {
      for (int step : new int[] {-1, 1}) {
        for (long next = known + step;
            next > 0 && !parts.contains(next) && Files.exists(part(next));
            next += step) {
          parts.add(next);
        }
      }
    }
  }

  /** Spares each query reading the last file again, and each cached plan a copy of its own. */
  private @Nullable FileStamp sharedCopy(long number) {
    Instant settled = Instant.now().minus(COARSEST_CLOCK_STEP);
    FileStamp state = FileStamp.of(reach(number));
    KnownCopy known = COPIES.getIfPresent(state.path());
    if (known != null && state.equals(known.original())) {
      return known.copy();
    }
    FileStamp copy = copyIfUnsealed(number);
    if (copy == null) {
      return null;
    }
    boolean isOld =
        state.attributes().get("lastModifiedTime") instanceof FileTime written
            && written.toInstant().isBefore(settled);
    FileStamp shared = known != null && known.copy().equals(copy) ? known.copy() : copy;
    COPIES.put(state.path(), new KnownCopy(shared, isOld ? state : null));
    return shared;
  }

  /** Returns a copy in memory of the last file, or null if that is too large to be replaced. */
  @Nullable FileStamp copyIfUnsealed(long number) {
    Path file = reach(number);
    try (FileChannel channel = FileChannel.open(file)) {
      if (channel.size() >= SEALED_BYTES) {
        return null;
      }
      byte[] content = new byte[(int) channel.size()];
      ByteStreams.readFully(Channels.newInputStream(channel), content);
      return FileStamp.ofCopy(file, content);
    } catch (IOException e) {
      throw FileErrors.unreadable(file, e);
    }
  }

  private Path reach(long number) {
    Path file = part(number);
    guard.accept(file);
    return file;
  }
}
