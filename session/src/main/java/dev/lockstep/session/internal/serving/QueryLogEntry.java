package dev.lockstep.session.internal.serving;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Ascii;
import dev.lockstep.engine.LockstepException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The entry in the query log of one statement, which begins when this is made. */
final class QueryLogEntry {
  private static final int MOST_SQL_CHARACTERS = 10_000;

  /** The control characters that JSON lets through, but a terminal may obey. */
  private static final Pattern CONTROL = Pattern.compile("[\\x7f-\\x9f]");

  private final Consumer<String> log;
  private final String address;
  private final String user;
  private final Instant time = Instant.now();
  private final long start = System.nanoTime();

  QueryLogEntry(Consumer<String> log, String address, String user) {
    this.log = log;
    this.address = address;
    this.user = user;
  }

  void write(String sql, long rows, @Nullable LockstepException failure) {
    ObjectNode entry =
        JsonNodeFactory.instance
            .objectNode()
            .put("time", time.toString())
            .put("client", address)
            .put("user", user)
            .put("millis", Duration.ofNanos(System.nanoTime() - start).toMillis())
            .put("rows", rows)
            .put("sql", Ascii.truncate(sql, MOST_SQL_CHARACTERS, "..."));
    if (failure != null) {
      entry.put("state", failure.code().sqlState()).put("error", failure.getMessage());
    }
    log.accept(
        CONTROL
            .matcher(entry.toString())
            .replaceAll(found -> "\\\\u00" + Integer.toHexString(found.group().charAt(0))));
  }
}
