package dev.lockstep.session.internal.catalog;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.io.Flaw;
import dev.lockstep.adapter.internal.scan.InferredSource;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.time.Values;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What the files that one statement reads have to say about their rows and their types. */
public final class SourceNotes {
  private static final int MOST_CAUSES = 2;

  private final List<InferredSource> sources = new CopyOnWriteArrayList<>();

  void add(Source source) {
    if (source instanceof InferredSource inferred) {
      sources.add(inferred);
    }
  }

  boolean hasHiddenTime() {
    return sources.stream().anyMatch(InferredSource::hidesTime);
  }

  public List<String> warnings() {
    return sources.isEmpty()
        ? List.of()
        : sources.stream().flatMap(source -> source.warnings().stream()).distinct().toList();
  }

  /** Returns a statement's rows with their failures {@linkplain #explain explained}. */
  public BatchReader explaining(String sql, BatchReader rows) {
    if (sources.isEmpty()) {
      return rows;
    }
    BatchReader explained =
        () -> {
          try {
            return rows.next();
          } catch (LockstepException e) {
            throw explain(e, sql);
          }
        };
    return Readers.onClose(explained, rows::close);
  }

  /**
   * Adds to a failure over text the place in a file that has made a column of numbers into text.
   */
  public LockstepException explain(LockstepException failure, String sql) {
    String message = String.valueOf(failure.getMessage());
    if (!message.contains("VARCHAR")
        || (failure.code() != Code.INVALID_VALUE && failure.code() != Code.INVALID_STATEMENT)) {
      return failure;
    }
    List<Map.Entry<String, Flaw>> all =
        sources.stream().flatMap(source -> source.causesOfText().entrySet().stream()).toList();
    List<Map.Entry<String, Flaw>> named =
        all.stream().filter(cause -> mentions(sql, cause.getKey())).toList();
    List<Map.Entry<String, Flaw>> met =
        (named.isEmpty() ? all : named)
            .stream()
                .filter(cause -> message.contains(Values.quote(cause.getValue().text())))
                .toList();
    String causes =
        (met.isEmpty() ? named : met)
            .stream()
                .limit(MOST_CAUSES)
                .map(
                    cause ->
                        ". The column %s is VARCHAR because of %s in %s"
                            .formatted(
                                Values.quote(cause.getKey()),
                                Values.quote(cause.getValue().text()),
                                cause.getValue().place()))
                .distinct()
                .collect(Collectors.joining());
    return causes.isEmpty()
        ? failure
        : new LockstepException(
            failure.code(),
            message + causes + "; mend that value, or list it in nullstr",
            failure.getCause());
  }

  private static boolean mentions(String sql, String column) {
    return Pattern.compile("(?iu)(?<!\\w)" + Pattern.quote(column) + "(?!\\w)").matcher(sql).find();
  }
}
