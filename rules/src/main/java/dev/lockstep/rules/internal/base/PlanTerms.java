package dev.lockstep.rules.internal.base;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.sql.SqlExplainLevel;
import org.apache.calcite.util.Pair;
import org.jspecify.annotations.Nullable;

/** Collects the terms of one node for EXPLAIN, without its inputs. */
public final class PlanTerms implements RelWriter {
  private final Map<String, @Nullable Object> terms = new LinkedHashMap<>();

  /** Returns the terms so far, in the order in which they were written. */
  public Map<String, @Nullable Object> terms() {
    return terms;
  }

  @Override
  public RelWriter item(String name, @Nullable Object value) {
    if (!(value instanceof RelNode)) {
      terms.put(name, value);
    }
    return this;
  }

  @Override
  public void explain(RelNode node, List<Pair<String, @Nullable Object>> values) {
    values.forEach(term -> item(term.left, term.right));
  }

  @Override
  public RelWriter done(RelNode node) {
    return this;
  }

  @Override
  public SqlExplainLevel getDetailLevel() {
    return SqlExplainLevel.EXPPLAN_ATTRIBUTES;
  }
}
