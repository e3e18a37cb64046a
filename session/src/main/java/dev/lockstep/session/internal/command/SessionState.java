package dev.lockstep.session.internal.command;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.catalog.Catalog;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a statement may read and change of the session that runs it. */
public final class SessionState {
  private final Catalog catalog;
  private final String defaultSchema;
  private final SessionSettings initial;
  private volatile SessionSettings settings;
  private volatile String schema;

  public SessionState(Catalog catalog, String defaultSchema, SessionSettings settings) {
    this.catalog = catalog;
    this.defaultSchema = defaultSchema;
    this.initial = settings;
    this.settings = settings;
    this.schema = defaultSchema;
  }

  public Catalog catalog() {
    return catalog;
  }

  public SessionSettings settings() {
    return settings;
  }

  /** Returns the schema, or database, in which names are looked up first. */
  public String schema() {
    return schema;
  }

  /**
   * Does what {@code SET} does to the zone, the dialect or the first day of the week. Null restores
   * the first value.
   */
  public void set(String property, @Nullable String value) {
    String first =
        switch (property) {
          case "dialect" -> initial.dialect().toString();
          case "timeZone" -> initial.zone().getId();
          default -> String.valueOf(initial.firstDayOfWeek().getValue() % 7);
        };
    settings = settings.with(Map.of(property, value == null ? first : value));
  }

  /** Does what {@code USE} does. */
  public void use(String name) {
    String spelled = catalog.schemaName(name);
    if (spelled == null) {
      throw new LockstepException(Code.INVALID_STATEMENT, CompileContext.noSuchDatabase(name));
    }
    schema = spelled;
  }

  /** Goes back to the schema in which the session started. */
  public void useDefaultSchema() {
    use(defaultSchema);
  }
}
