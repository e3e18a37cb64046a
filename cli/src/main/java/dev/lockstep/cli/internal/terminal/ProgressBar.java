package dev.lockstep.cli.internal.terminal;

import com.google.common.base.Suppliers;
import dev.lockstep.engine.internal.Progress;
import java.time.Duration;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Supplier;
import org.jline.terminal.spi.SystemStream;

/** Shows how far a statement has come, once it has run for a while and only on a terminal. */
public final class ProgressBar implements AutoCloseable {
  private static final Duration DELAY = Duration.ofSeconds(1);
  private static final Duration PERIOD = Duration.ofMillis(200);
  private static final int BAR_WIDTH = 30;
  private static final Timer TIMER = new Timer("lockstep-progress", true);

  private final StandardStreams console;
  private final Progress progress;
  private final Supplier<Integer> width;
  private final long start = System.nanoTime();
  private boolean closed;

  private final TimerTask redraw =
      new TimerTask() {
        @Override
        public void run() {
          draw();
        }
      };

  public ProgressBar(StandardStreams console, Progress progress) {
    this.console = console;
    this.progress = progress;
    this.width = Suppliers.memoize(() -> console.width(SystemStream.Error));
    TIMER.schedule(redraw, DELAY.toMillis(), PERIOD.toMillis());
  }

  private synchronized void draw() {
    if (!closed && width.get() > 1) {
      Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
      String line = line(progress.fraction(), progress.rowsRead(), elapsed);
      console.status(line.substring(0, Math.min(line.length(), width.get() - 1)));
    }
  }

  /**
   * Returns the bar, or only counts if the share of the input read says nothing of what is left.
   */
  public static String line(double share, long rows, Duration elapsed) {
    String counts = String.format(Locale.ROOT, "%,d rows read, %d s", rows, elapsed.toSeconds());
    if (share < 0 || share >= 1) {
      return counts;
    }
    int percent = (int) (share * 100);
    String bar = DisplayText.padRight("#".repeat(percent * BAR_WIDTH / 100), BAR_WIDTH);
    return "[" + bar + "] " + percent + "%  " + counts;
  }

  @Override
  public synchronized void close() {
    closed = true;
    redraw.cancel();
    console.status("");
  }
}
