package dev.lockstep.dialect.internal;

import java.time.ZoneId;

/**
 * The settings that give a statement's text its meaning.
 *
 * @param timeDigits the digits of a plain TIMESTAMP, and so the unit of an integer used as a time
 */
public record Language(Dialect dialect, int timeDigits, ZoneId zone) {
  public boolean has(Dialect.Switch option) {
    return dialect.has(option);
  }
}
