package dev.lockstep.adapter.internal.catalog;

import java.time.ZoneId;

/**
 * The settings with which a statement opens sources.
 *
 * @param checkCancelled throws if the statement that is being planned should stop
 */
public record Environment(ZoneId zone, int threads, Access access, Runnable checkCancelled) {
  static Environment local(ZoneId zone) {
    return new Environment(
        zone, Runtime.getRuntime().availableProcessors(), Access.unrestricted(null), () -> {});
  }
}
