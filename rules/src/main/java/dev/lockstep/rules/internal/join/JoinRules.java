package dev.lockstep.rules.internal.join;

import dev.lockstep.rules.internal.RuleBook;

/** The planner's rules for joins. */
public final class JoinRules {
  private JoinRules() {}

  public static void register(RuleBook book) {}
}
