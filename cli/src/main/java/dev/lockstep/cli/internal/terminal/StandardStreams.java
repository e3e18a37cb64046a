package dev.lockstep.cli.internal.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalProvider;

/**
 * The three standard streams, in UTF-8 whatever the locale. Results go to the output and all else
 * to the error stream, where a status line is erased before anything is written over it.
 */
public final class StandardStreams {
  private static final int FLUSH_CHARACTERS = 1 << 15;
  private static final String ERASE_LINE = "\r\u001b[K";

  private final InputStream input;
  private final OutputStream output;
  private final PrintStream errors;
  private final ToIntFunction<SystemStream> widths;
  private final StringBuilder pending = new StringBuilder();
  private boolean showsStatus;

  /** Takes {@code widths}: the columns of a stream's terminal, or 0 if it has none. */
  public StandardStreams(
      InputStream input,
      OutputStream output,
      OutputStream errors,
      ToIntFunction<SystemStream> widths) {
    this.input = input;
    this.output = output;
    this.errors = new PrintStream(errors, true, UTF_8);
    this.widths = widths;
  }

  public static StandardStreams system() {
    return new StandardStreams(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        StandardStreams::terminalWidth);
  }

  /** Loads native code, so it is asked only when the answer matters. */
  private static int terminalWidth(SystemStream stream) {
    List<TerminalProvider> providers =
        TerminalBuilder.builder().getProviders(null, new IllegalStateException());
    if (providers.isEmpty() || !providers.get(0).isSystemStream(stream)) {
      return 0;
    }
    return stream == SystemStream.Input
        ? 1
        : Math.max(1, providers.get(0).systemStreamWidth(stream));
  }

  public InputStream input() {
    return input;
  }

  public int width(SystemStream stream) {
    return widths.applyAsInt(stream);
  }

  /**
   * Adds a line of a result.
   *
   * @throws UncheckedIOException if the output takes no more
   */
  public synchronized void println(CharSequence line) {
    pending.append(line).append('\n');
    if (pending.length() >= FLUSH_CHARACTERS) {
      flush();
    }
  }

  /** Returns the output for a result that is not text. Closing it leaves the output open. */
  public OutputStream binaryOutput() {
    flush();
    return new FilterOutputStream(output) {
      @Override
      public void write(byte[] bytes, int from, int length) throws IOException {
        out.write(bytes, from, length);
      }

      @Override
      public void close() throws IOException {
        out.flush();
      }
    };
  }

  public synchronized void flush() {
    if (pending.isEmpty()) {
      return;
    }
    status("");
    try {
      output.write(pending.toString().getBytes(UTF_8));
      output.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      pending.setLength(0);
    }
  }

  /** Writes a message. Its control characters, which may come from data, are made visible. */
  public synchronized void note(String message) {
    flush();
    status("");
    message.lines().forEach(line -> errors.println(DisplayText.escape(line)));
  }

  /** Replaces the status line; empty text erases it. */
  synchronized void status(String line) {
    if (showsStatus || !line.isEmpty()) {
      errors.print(ERASE_LINE + line);
      errors.flush();
    }
    showsStatus = !line.isEmpty();
  }
}
