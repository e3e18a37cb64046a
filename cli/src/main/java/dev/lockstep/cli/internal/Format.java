package dev.lockstep.cli.internal;

import java.util.Locale;

/** The ways to print a result. */
enum Format {
  TABLE,
  CSV,
  EXCEL,
  JSON,
  CHART;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
