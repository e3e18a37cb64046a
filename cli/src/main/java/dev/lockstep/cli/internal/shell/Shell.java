package dev.lockstep.cli.internal.shell;

import dev.lockstep.cli.internal.output.OutputFormat;
import dev.lockstep.cli.internal.output.ResultPrinter;
import dev.lockstep.cli.internal.shell.ScriptReader.Piece;
import dev.lockstep.cli.internal.terminal.ProgressBar;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.dialect.internal.Dialect;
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
public final class Shell {
  OutputFormat format;
  boolean showsTimes;

  /** The most rows that a table shows; 0 means all. */
  long tableRows;

  boolean quit;

  private final Workspace workspace;
  private final StandardStreams console;
  private final Map<String, String> properties = new HashMap<>();
  private final Set<Path> runningFiles = new HashSet<>();
  private Session session;
  private boolean dropsRows;
  private volatile @Nullable Cancellation running;

  public Shell(
      Workspace workspace, StandardStreams console, OutputFormat format, boolean showsTimes) {
    this.format = format;
    this.showsTimes = showsTimes;
    this.workspace = workspace;
    this.console = console;
    this.session = workspace.connect(properties);
  }

  Session session() {
    return session;
  }

  Dialect dialect() {
    return session.settings().dialect();
  }

  /** Changes a property of the session, and keeps its tables and its current database. */
  void set(String property, String value) {
    Map<String, String> changed = new HashMap<>(properties);
    changed.put("timeZone", session.settings().zone().getId());
    changed.put("dialect", session.settings().dialect().toString());
    changed.put(property, value);
    Session next = workspace.connect(changed);
    next.use(session.schema());
    session = next;
    properties.put(property, value);
  }

  /** Stops the running statement, if there is one. Any thread may call it. */
  public void cancel() {
    Cancellation cancellation = running;
    if (cancellation != null) {
      cancellation.cancel();
    }
  }

  public boolean isRunning() {
    return running != null;
  }

  /** Runs a file without printing its queries' rows, which would spoil the output that follows. */
  public boolean runFileQuietly(Path file) {
    dropsRows = true;
    try {
      return runFile(file);
    } finally {
      dropsRows = false;
    }
  }

  public boolean runFile(Path file) {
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

  public boolean run(InputStream input, String source) {
    return run(
        new BufferedReader(new InputStreamReader(input, StandardCharsets.UTF_8.newDecoder())),
        source);
  }

  /** Runs a script up to its first failure, and returns whether there was none. */
  public boolean run(Reader script, String source) {
    ScriptReader pieces = new ScriptReader(script, this::dialect);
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
      prepared.warnings().forEach(warning -> console.note("Warning: " + warning));
      StatementOutcome outcome = prepared.execute(List.of(), cancellation);
      if (outcome instanceof StatementOutcome.Rows rows) {
        summary =
            dropsRows
                ? drop(rows)
                : print(rows, sql.regionMatches(true, 0, "EXPLAIN", 0, 7), cancellation);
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

  private static String drop(StatementOutcome.Rows rows) {
    long count = 0;
    try (BatchReader reader = rows.reader()) {
      for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
        count += batch.size();
      }
    }
    return rows(count);
  }

  private String print(StatementOutcome.Rows rows, boolean isPlan, Cancellation cancellation) {
    long limit =
        format == OutputFormat.TABLE && !isPlan && tableRows > 0 ? tableRows : Long.MAX_VALUE;
    long count = 0;
    try (BatchReader reader = rows.reader()) {
      ResultPrinter.Columns columns =
          new ResultPrinter.Columns(rows.columns(), session.settings().zone());
      ResultPrinter printer = format.printer(console, columns, rows.timeColumn(), isPlan);
      for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
        cancellation.check();
        for (int row = 0; row < batch.size() && count + row < limit; row++) {
          printer.write(batch, row);
        }
        count += batch.size();
      }
      printer.finish();
    }
    if (count > limit) {
      console.note("Showing the first " + limit + " of " + rows(count) + "; .rows 0 shows all");
    }
    return isPlan ? "Done" : rows(count);
  }

  private static String rows(long count) {
    return String.format(Locale.ROOT, count == 1 ? "%,d row" : "%,d rows", count);
  }
}
