package dev.lockstep.adapter.internal.catalog;

import java.time.ZoneId;

/**
 * The settings with which a statement opens sources.
 *
 * @param checkCancelled throws if the statement that is being planned should stop
 * @param convertsEpochs the default of the option {@code convert_epochs}
 */
public record SourceEnvironment(
    ZoneId zone,
    int threads,
    AccessPolicy access,
    Runnable checkCancelled,
    boolean convertsEpochs) {
  /** Returns the zone that a {@code timeZone} property names; {@code local} is the JVM's. */
  public static ZoneId zoneNamed(String name) {
    return name.equalsIgnoreCase("local") ? ZoneId.systemDefault() : ZoneId.of(name);
  }
}
