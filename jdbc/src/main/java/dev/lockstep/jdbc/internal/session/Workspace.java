package dev.lockstep.jdbc.internal.session;

import dev.lockstep.adapter.internal.catalog.Access;
import java.util.Map;

/** The tables and cached plans that sessions share. Any number of threads may use it. */
public final class Workspace {
  private final Settings settings;
  private final Access access;

  /** Opens the directory and the model that the settings name. */
  public Workspace(Settings settings, Access access) {
    this.settings = settings;
    this.access = access;
  }

  /**
   * Starts a session with this workspace's settings, changed by the given properties. The directory
   * and the model stay the workspace's.
   */
  public Session connect(Map<String, String> properties) {
    return new Session(this, settings.with(properties));
  }

  Access access() {
    return access;
  }
}
