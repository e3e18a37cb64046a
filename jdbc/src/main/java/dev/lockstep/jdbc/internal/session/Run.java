package dev.lockstep.jdbc.internal.session;

import dev.lockstep.adapter.internal.catalog.Catalog;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One execution of a statement. A cached command learns of its session only through this. */
record Run(Session session, List<Argument> arguments, Instant now, Cancellation cancellation) {
  Execution execution(List<@Nullable Object> parameters) {
    return new Execution(session.settings().resources(), parameters, now, cancellation);
  }

  Catalog catalog() {
    return session.workspace().catalog();
  }
}
