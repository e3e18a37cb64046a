package dev.lockstep.benchmarks;

import com.sun.management.UnixOperatingSystemMXBean;
import dev.lockstep.engine.internal.MemoryBudget;
import dev.lockstep.postgres.internal.PostgresServer;
import dev.lockstep.server.internal.http.AvaticaServer;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;

/**
 * Holds 32 clients on the two ports of a loopback server, kills some of them mid-query again and
 * again, and fails on a wrong answer, a leak or growing memory. Run it in a heap of 256 MB, which
 * the queries would fill several times over if they did not share a budget. The argument is the
 * number of seconds, by default 300. Only the server runs in this JVM, so that its heap, threads
 * and handles can be measured.
 */
public final class ServerSoak {
  private static final int STEADY_CLIENTS = 24;
  private static final int DOOMED_CLIENTS = 8;
  private static final Duration LIFE_OF_DOOMED = Duration.ofSeconds(15);
  private static final long HEAP_SLACK_MEGABYTES = 32;
  private static final long HANDLE_SLACK = 8;
  private static final int THREAD_SLACK = 32;

  private ServerSoak() {}

  /** What the server's process holds at one moment. */
  private record Usage(long heapMegabytes, int threads, long handles) {
    static Usage now() {
      ManagementFactory.getMemoryMXBean().gc();
      return new Usage(
          ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20,
          ManagementFactory.getThreadMXBean().getThreadCount(),
          ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system
              ? system.getOpenFileDescriptorCount()
              : 0);
    }
  }

  public static void main(String[] arguments) throws Exception {
    int seconds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 300;
    LongAdder statements = new LongAdder();
    LongAdder stopped = new LongAdder();
    ServerOptions options = new ServerOptions();
    options.settings = ServerOptions.defaultSettings();
    options.port = 0;
    // Short enough that the killed clients' places run out and must be reused.
    options.maxConnections = STEADY_CLIENTS + 3 * DOOMED_CLIENTS;
    options.absenceLimit = Duration.ofSeconds(5);
    options.queryLog = line -> (line.contains("\"state\":") ? stopped : statements).increment();
    List<String> faults = new ArrayList<>();
    try (ServedWorkspace workspace = new ServedWorkspace(options);
        AvaticaServer server = AvaticaServer.start(workspace);
        PostgresServer postgres = PostgresServer.start(workspace)) {
      List<String> urls = List.of(server.url(), postgres.url());
      expect(faults, start(urls, "load", 1, 0).waitFor() == 0, "loading failed");
      long tableBytes = MemoryBudget.process().used();
      Usage before = Usage.now();
      System.out.println("before: " + before);
      List<Usage> samples = hold(server, urls, seconds, faults);
      Thread.sleep(options.absenceLimit.plusSeconds(2).toMillis());
      Usage after = Usage.now();
      System.out.println("after: " + after + " " + health(server));
      expect(faults, health(server).contains("\"queries\":0"), "queries are still open");
      long reserved = MemoryBudget.process().used();
      expect(faults, reserved <= tableBytes + (1 << 20), reserved + " bytes are still reserved");
      expect(faults, stopped.sum() > 0, "no client was killed mid-query");
      expect(faults, after.handles <= before.handles + HANDLE_SLACK, "handles leaked");
      expect(
          faults,
          after.heapMegabytes <= before.heapMegabytes + HEAP_SLACK_MEGABYTES,
          "heap leaked");
      expect(faults, after.threads <= samples.get(0).threads + THREAD_SLACK, "threads leaked");
      int middle = samples.size() / 2;
      expect(
          faults,
          middle < 2
              || leastHeap(samples.subList(middle, samples.size()))
                  <= leastHeap(samples.subList(0, middle)) + HEAP_SLACK_MEGABYTES,
          "the heap grew under load");
    }
    System.out.println(statements + " statements finished, " + stopped + " were stopped");
    System.out.println(faults.isEmpty() ? "PASSED" : "FAILED: " + faults);
    System.exit(faults.isEmpty() ? 0 : 1);
  }

  private static List<Usage> hold(
      AvaticaServer server, List<String> urls, int seconds, List<String> faults)
      throws IOException, InterruptedException {
    List<Usage> samples = new ArrayList<>();
    Process steady = start(urls, "steady", STEADY_CLIENTS, seconds);
    try {
      while (steady.isAlive()) {
        Process doomed = start(urls, "doomed", DOOMED_CLIENTS, seconds + 60);
        try {
          steady.waitFor(LIFE_OF_DOOMED.toSeconds(), TimeUnit.SECONDS);
          expect(faults, doomed.isAlive(), "a client failed before it was killed");
          samples.add(Usage.now());
          System.out.println(samples.get(samples.size() - 1) + " " + health(server));
        } finally {
          doomed.destroyForcibly().waitFor();
        }
      }
      expect(faults, steady.exitValue() == 0, "a steady client failed");
    } finally {
      steady.destroyForcibly();
    }
    return samples;
  }

  private static long leastHeap(List<Usage> samples) {
    return samples.stream().mapToLong(Usage::heapMegabytes).min().orElseThrow();
  }

  private static void expect(List<String> faults, boolean holds, String otherwise) {
    if (!holds) {
      faults.add(otherwise);
    }
  }

  private static String health(AvaticaServer server) throws IOException {
    try (InputStream answer = URI.create(server.url() + "/health").toURL().openStream()) {
      return new String(answer.readAllBytes(), StandardCharsets.UTF_8).strip();
    }
  }

  private static Process start(List<String> urls, String role, int clients, int seconds)
      throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            SoakClients.class.getName(),
            urls.get(0),
            urls.get(1),
            role,
            Integer.toString(clients),
            Integer.toString(seconds))
        .inheritIO()
        .start();
  }
}
