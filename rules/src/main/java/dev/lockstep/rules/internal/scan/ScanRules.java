package dev.lockstep.rules.internal.scan;

import dev.lockstep.rules.internal.RuleBook;

/** The planner's rules for table scans. */
public final class ScanRules {
  private ScanRules() {}

  public static void register(RuleBook book) {}
}
