package dev.lockstep.cli.internal;

import dev.lockstep.cli.internal.ScriptReader.Piece;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.Workspace;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs statements and dot commands in one session, and prints what they give. */
final class Shell {
  Format format = Format.TABLE;
  boolean showsTimes;

  /** The most rows that a table shows; 0 means all. */
  long tableRows;

  boolean quit;

  private final Workspace workspace;
  private final Console console;
  private final Map<String, String> properties = new HashMap<>();
  private final Set<Path> runningFiles = new HashSet<>();
  private Session session;
  private volatile @Nullable Cancellation running;

  Shell(Workspace workspace, Console console) {
    this.workspace = workspace;
    this.console = console;
    this.session = workspace.connect(properties);
  }

  Session session() {
    return session;
  }

  /** Changes a property of the session, and keeps its tables and its current database. */
  void set(String property, String value) {
    Map<String, String> changed = new HashMap<>(properties);
    changed.put(property, value);
    Session next = workspace.connect(changed);
    next.use(session.schema());
    session = next;
    properties.put(property, value);
  }

  /** Stops the running statement, if there is one. Any thread may call it. */
  void cancel() {
    Cancellation cancellation = running;
    if (cancellation != null) {
      cancellation.cancel();
    }
  }

  boolean isRunning() {
    return running != null;
  }

  boolean runFile(Path file) {
    Path absolute = file.toAbsolutePath().normalize();
    if (!runningFiles.add(absolute)) {
      throw new LockstepException(Code.INVALID_STATEMENT, file + " is already being read");
    }
    try (InputStream input = Files.newInputStream(file)) {
      return run(input, file.toString());
    } catch (IOException e) {
      return cannotRead(file.toString(), e);
    } finally {
      runningFiles.remove(absolute);
    }
  }

  boolean run(InputStream input, String source) {
    return run(
        new BufferedReader(new InputStreamReader(input, StandardCharsets.UTF_8.newDecoder())),
        source);
  }

  /** Runs a script up to its first failure, and returns whether there was none. */
  boolean run(Reader script, String source) {
    ScriptReader pieces = new ScriptReader(script);
    try {
      for (Piece piece = pieces.next(); piece != null; piece = quit ? null : pieces.next()) {
        if (!run(piece, source)) {
          return false;
        }
      }
      return true;
    } catch (IOException e) {
      return cannotRead(source, e);
    }
  }

  private boolean cannotRead(String source, IOException failure) {
    String reason = failure.getMessage();
    if (failure instanceof NoSuchFileException) {
      reason = "there is no such file";
    } else if (failure instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (failure instanceof CharacterCodingException) {
      reason = "it is not in UTF-8";
    }
    console.note("Error: Cannot read " + source + ": " + reason);
    return false;
  }

  private boolean run(Piece piece, String source) {
    try {
      if (piece.isCommand()) {
        return DotCommand.run(piece.text(), this, console);
      }
      execute(piece.text());
      return true;
    } catch (LockstepException e) {
      console.note(ErrorReport.of(e, piece, source));
      return false;
    }
  }

  private void execute(String sql) {
    long start = System.nanoTime();
    Cancellation cancellation = new Cancellation(Duration.ZERO);
    running = cancellation;
    ProgressBar bar = new ProgressBar(console, cancellation.progress());
    String summary;
    try (bar) {
      PreparedSql prepared = session.prepare(sql, cancellation);
      if (!prepared.parameterTypes().isEmpty()) {
        throw new LockstepException(Code.INVALID_STATEMENT, "The shell has no value for a ?");
      }
      StatementOutcome outcome = prepared.execute(List.of(), cancellation);
      if (outcome instanceof StatementOutcome.Rows rows) {
        summary = print(rows, sql.regionMatches(true, 0, "EXPLAIN", 0, 7), cancellation);
      } else {
        long count = ((StatementOutcome.Count) outcome).rows();
        summary = count == 0 ? "Done" : "Wrote " + rows(count);
      }
    } finally {
      running = null;
    }
    console.flush();
    if (showsTimes) {
      double seconds = (System.nanoTime() - start) / 1e9;
      console.note(String.format(Locale.ROOT, "%s (%.3f s)", summary, seconds));
    }
  }

  private String print(StatementOutcome.Rows rows, boolean isPlan, Cancellation cancellation) {
    long limit = format == Format.TABLE && !isPlan && tableRows > 0 ? tableRows : Long.MAX_VALUE;
    long count = 0;
    try (BatchReader reader = rows.reader()) {
      ResultWriter writer = writer(rows, isPlan);
      for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
        cancellation.check();
        for (int row = 0; row < batch.size() && count + row < limit; row++) {
          writer.write(batch, row);
        }
        count += batch.size();
      }
      writer.finish();
    }
    if (count > limit) {
      console.note("Showing the first " + limit + " of " + rows(count) + "; .rows 0 shows all");
    }
    return isPlan ? "Done" : rows(count);
  }

  private ResultWriter writer(StatementOutcome.Rows rows, boolean isPlan) {
    ResultWriter.Columns columns =
        new ResultWriter.Columns(rows.columns(), session.settings().zone());
    return switch (format) {
      case TABLE -> isPlan ? new PlanWriter(console, columns) : new TableWriter(console, columns);
      case CSV, EXCEL -> new CsvWriter(console, columns, format == Format.EXCEL);
      case JSON -> new JsonWriter(console, columns);
      case CHART ->
          isPlan
              ? new PlanWriter(console, columns)
              : new ChartWriter(console, columns, rows.timeColumn());
    };
  }

  private static String rows(long count) {
    return String.format(Locale.ROOT, count == 1 ? "%,d row" : "%,d rows", count);
  }
}
