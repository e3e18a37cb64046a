package dev.lockstep.adapter.internal.file;

import com.google.common.base.CharMatcher;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileFormat.Claim;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.OptionValues;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the files that a location names: one file, those below a folder, or those of a pattern. */
final class FileFinder {
  private static final CharMatcher WILDCARDS = CharMatcher.anyOf("*?[{");

  /** How Hive, Trino and Hadoop name the files of a table when they give them no ending. */
  private static final Pattern WRITERS_PART =
      Pattern.compile("(part-|\\d{5,}_\\d)[^.]*(\\.gz|\\.zst)?");

  private final Path directory;
  private final Consumer<Path> guard;

  FileFinder(Path directory, Consumer<Path> guard) {
    this.directory = directory;
    this.guard = guard;
  }

  /** Returns the path of a location without wildcards, once the guard has let it pass. */
  Path resolve(String location) {
    try {
      Path path = directory.resolve(location);
      guard.accept(path.toAbsolutePath());
      return path;
    } catch (InvalidPathException e) {
      throw new LockstepException(
          Code.STORAGE, Values.quote(location) + " is not a path: " + e.getReason());
    }
  }

  /**
   * Returns the files of data in the directory, and its folders that hold some, with their claims.
   */
  Map<Path, Claim> tables() {
    Map<Path, Claim> tables = new LinkedHashMap<>();
    entries(directory).forEach(entry -> claim(entry).ifPresent(claim -> tables.put(entry, claim)));
    return tables;
  }

  private Optional<Claim> claim(Path entry) {
    try {
      guard.accept(entry.toAbsolutePath());
      if (!Files.isDirectory(entry)) {
        boolean data =
            FileFormats.ofName(entry) != null
                && !name(entry).startsWith(".")
                && !name(entry).startsWith("~$");
        return data ? Optional.of(FileFormats.claim(entry)) : Optional.empty();
      }
      Set<Claim> claims = EnumSet.noneOf(Claim.class);
      for (Path inner : isHidden(entry) ? List.<Path>of() : entries(entry)) {
        if (isHidden(inner)) {
          continue;
        }
        if (FileFormats.ofName(inner) != null) {
          claims.add(FileFormats.claim(inner));
        } else if (Files.isDirectory(inner) ? name(inner).contains("=") : isSignedPart(inner)) {
          claims.add(Claim.FIRST);
        }
        if (claims.contains(Claim.FIRST)) {
          break;
        }
      }
      return claims.stream()
          .filter(claim -> claim != Claim.NOTES && claim != Claim.LOG)
          .findFirst();
    } catch (LockstepException e) {
      // What is out of reach is no table, and must not keep the others from being listed.
      return Optional.empty();
    }
  }

  /** Only names with a digit are looked into, since any folder that lies about is listed. */
  private boolean isSignedPart(Path file) {
    if (name(file).chars().noneMatch(Character::isDigit)) {
      return false;
    }
    guard.accept(file.toAbsolutePath());
    return FileFormats.ofPart(file) != null;
  }

  /** Finds the files of a location, or of each in a list. */
  FileSet find(String location, @Nullable FileFormat wanted) {
    List<String> several = OptionValues.list(location);
    if (several == null) {
      return findOne(location, wanted);
    }
    List<FileSet> sets = several.stream().map(each -> findOne(each, wanted)).toList();
    List<Path> files =
        sets.stream().flatMap(set -> set.stamps().stream()).map(FileStamp::path).toList();
    return describe(
        String.join(", ", several), sets.isEmpty() ? directory : sets.get(0).base(), files, wanted);
  }

  private FileSet findOne(String location, @Nullable FileFormat wanted) {
    Path piped = StandardInput.fileFor(location);
    if (piped != null) {
      FileFormat format = wanted != null ? wanted : StandardInput.formatOf(piped);
      return new FileSet(
          "standard input", piped.resolveSibling(""), format, List.of(FileStamp.of(piped)));
    }
    int wildcard = WILDCARDS.indexIn(location);
    List<Path> files = new ArrayList<>();
    if (wildcard < 0 || existsAsItIs(location)) {
      Path path = resolve(location);
      if (Files.isDirectory(path)) {
        List<Path> below = dataBelow(path, wanted);
        ManagedTables.refuse(path, below);
        return describe(path.toString(), path, below, wanted);
      }
      if (!Files.isRegularFile(path)) {
        throw missing(path);
      }
      return describe(path.toString(), path, List.of(path), wanted);
    }
    String pattern = location.replace(directory.getFileSystem().getSeparator(), "/");
    int cut = pattern.lastIndexOf('/', wildcard) + 1;
    Path start = resolve(pattern.substring(0, cut));
    match(start, List.of(pattern.substring(cut).split("/+", -1)), files, new HashSet<>());
    String place = Path.of("").equals(start) ? pattern : start + "/" + pattern.substring(cut);
    ManagedTables.refuse(start, files);
    return describe(place, start, files.stream().distinct().sorted().toList(), wanted);
  }

  /** Returns whether a location with wildcards is the very name of a file or folder. */
  private boolean existsAsItIs(String location) {
    try {
      return Files.exists(resolve(location));
    } catch (LockstepException e) {
      // Some systems allow no wildcard in a path. The pattern's own paths are checked in turn.
      return false;
    }
  }

  private FileSet describe(
      String place, Path start, List<Path> files, @Nullable FileFormat wanted) {
    if (files.isEmpty()) {
      throw new LockstepException(
          Code.STORAGE,
          "Cannot read %s: there are no %s files there"
              .formatted(
                  place, wanted == null ? FileFormats.list(FileFormat::title) : wanted.title()));
    }
    Set<FileFormat> shown =
        files.stream().map(FileFormats::of).filter(Objects::nonNull).collect(Collectors.toSet());
    if (wanted == null && shown.size() != 1) {
      throw new LockstepException(
          Code.STORAGE,
          "Cannot read %s: %s; use %s%s"
              .formatted(
                  place,
                  shown.isEmpty()
                      ? "its name does not show the format"
                      : "it has both "
                          + shown.stream()
                              .map(FileFormat::title)
                              .sorted()
                              .collect(Collectors.joining(" and "))
                          + " files",
                  FileFormats.list(format -> "read_" + format.name()),
                  FileFormats.missingModule(place)));
    }
    // The name of the directory itself says nothing about the rows of its tables.
    Path base = start.startsWith(directory) ? directory : Path.of("");
    return new FileSet(
        place,
        base,
        wanted == null ? shown.iterator().next() : wanted,
        files.stream().map(FileStamp::of).toList());
  }

  private List<Path> dataBelow(Path folder, @Nullable FileFormat wanted) {
    List<Path> files = new ArrayList<>();
    match(folder, List.of("**"), files, new HashSet<>());
    files.removeIf(file -> !isData(file, wanted));
    Set<Claim> claims =
        files.stream().map(FileFormats::claim).collect(Collectors.toCollection(TreeSet::new));
    if (claims.contains(Claim.SECOND)) {
      claims.remove(Claim.NOTES);
    }
    return files.stream()
        .filter(file -> FileFormats.claim(file) == claims.iterator().next())
        .sorted()
        .toList();
  }

  private static boolean isData(Path file, @Nullable FileFormat wanted) {
    FileFormat format = FileFormats.ofPart(file);
    if (format == null) {
      // A writer's part is never left out: it is read as the others are, or fails by name.
      return WRITERS_PART.matcher(name(file)).matches() && FileStamp.of(file).size() > 0;
    }
    return wanted == null || wanted.equals(format);
  }

  /** Adds the files below a path that match the remaining steps of a pattern. */
  private void match(Path path, List<String> steps, List<Path> files, Set<Path> ancestors) {
    guard.accept(path.toAbsolutePath());
    if (steps.isEmpty() || !Files.isDirectory(path)) {
      if ((steps.isEmpty() || steps.equals(List.of("**"))) && Files.isRegularFile(path)) {
        files.add(path);
      }
      return;
    }
    String step = steps.get(0);
    List<String> rest = steps.subList(1, steps.size());
    if (step.equals("**")) {
      Path real = realPath(path);
      // A link back to a folder above it would never end.
      if (ancestors.add(real)) {
        match(path, rest, files, new HashSet<>());
        entries(path).stream()
            .filter(entry -> !isHidden(entry))
            .forEach(entry -> match(entry, steps, files, ancestors));
        ancestors.remove(real);
      }
    } else if (step.equals("..") || step.equals(".")) {
      match(path.resolve(step), rest, files, ancestors);
    } else {
      PathMatcher matcher = matcher(step);
      for (Path entry : entries(path)) {
        boolean shown = !isHidden(entry) || step.startsWith(name(entry).substring(0, 1));
        if (shown && matcher.matches(entry.getFileName())) {
          match(entry, rest, files, ancestors);
        }
      }
    }
  }

  private PathMatcher matcher(String step) {
    try {
      return directory.getFileSystem().getPathMatcher("glob:" + step);
    } catch (PatternSyntaxException e) {
      throw new LockstepException(
          Code.STORAGE, Values.quote(step) + " is not a valid pattern: " + e.getDescription());
    }
  }

  private LockstepException missing(Path path) {
    if (Files.exists(path)) {
      return FileErrors.unreadable(path, "it is not a regular file");
    }
    Path folder = path.toAbsolutePath().getParent();
    List<String> similar = new ArrayList<>();
    for (Path entry :
        folder != null && Files.isReadable(folder) && Files.isDirectory(folder)
            ? entries(folder)
            : List.<Path>of()) {
      FileFormat format = FileFormats.ofName(entry);
      if (format != null && FileFormats.stem(entry).equalsIgnoreCase(name(path))) {
        similar.add("'" + name(entry) + "'");
      }
    }
    return FileErrors.unreadable(
        path,
        similar.isEmpty()
            ? "no such file or folder"
            : "no such file or folder; give the whole name,  " + String.join(" or ", similar));
  }

  private static List<Path> entries(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    } catch (IOException e) {
      throw FileErrors.unreadable(folder, e);
    } catch (UncheckedIOException e) {
      throw FileErrors.unreadable(folder, Objects.requireNonNull(e.getCause()));
    }
  }

  private static Path realPath(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
  }

  /**
   * Writers keep their drafts and bookkeeping under names such as {@code _SUCCESS} and {@code
   * ~$a.xlsx}.
   */
  private static boolean isHidden(Path entry) {
    String name = name(entry);
    return name.startsWith(".")
        || name.startsWith("~$")
        || (name.startsWith("_") && !name.contains("="));
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }
}
