package dev.lockstep.adapter.internal.catalog;

import java.time.ZoneId;

/** The settings with which a connection opens sources. */
public record Environment(ZoneId zone, int threads, Access access) {
  static Environment local(ZoneId zone) {
    return new Environment(
        zone, Runtime.getRuntime().availableProcessors(), Access.unrestricted(null));
  }
}
