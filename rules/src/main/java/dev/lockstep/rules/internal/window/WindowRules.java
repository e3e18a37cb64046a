package dev.lockstep.rules.internal.window;

import dev.lockstep.rules.internal.RuleBook;

/** The planner's rules for time windows and time-series functions. */
public final class WindowRules {
  private WindowRules() {}

  public static void register(RuleBook book) {}
}
