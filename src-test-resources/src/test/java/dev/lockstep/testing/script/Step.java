package dev.lockstep.testing.script;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One statement of a script, and what is expected of it. The parser fills it in. */
final class Step {
  final int line;
  final int lastLine;
  final String sql;

  /** The properties of a new connection to open first, or null to keep the current one. */
  final @Nullable String connect;

  /** The labels, then the rows. */
  final List<List<String>> rows = new ArrayList<>();

  final List<String> planHas = new ArrayList<>();
  final List<String> planLacks = new ArrayList<>();
  final Set<String> skippedRuns = new HashSet<>();
  boolean unordered;
  @Nullable String error;
  int errorLine;
  @Nullable Long count;

  Step(int line, int lastLine, String sql, @Nullable String connect) {
    this.line = line;
    this.lastLine = lastLine;
    this.sql = sql;
    this.connect = connect;
  }

  boolean checksPlan() {
    return !planHas.isEmpty() || !planLacks.isEmpty();
  }
}
