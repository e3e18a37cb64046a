package dev.lockstep.session.internal.command;

import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.session.internal.catalog.Catalog;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One execution of a statement. A cached command learns of its session only through this. */
public record CommandRun(
    SessionState session, List<ParameterValue> arguments, Instant now, Cancellation cancellation) {
  public Execution execution(List<@Nullable Object> parameters) {
    return new Execution(session.settings().resources(), parameters, now, cancellation);
  }

  public Catalog catalog() {
    return session.catalog();
  }
}
