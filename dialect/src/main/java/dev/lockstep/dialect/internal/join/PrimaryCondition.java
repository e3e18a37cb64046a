package dev.lockstep.dialect.internal.join;

import dev.lockstep.dialect.internal.join.JoinForm.Side;
import dev.lockstep.rel.internal.StatementException;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * Finds the comparison in an ASOF join's ON that says in which direction, and along what, to look.
 */
final class PrimaryCondition {
  private final JoinForm form;
  private final JoinSide driver;
  private final JoinSide probe;
  private final RexNode driverTime;
  private final RexNode probeTime;

  PrimaryCondition(
      JoinForm form, JoinSide driver, JoinSide probe, RexNode driverTime, RexNode probeTime) {
    this.form = form;
    this.driver = driver;
    this.probe = probe;
    this.driverTime = driverTime;
    this.probeTime = probeTime;
  }

  /** Returns the comparison that MATCH_CONDITION or USING gives. */
  SideComparison given(RexNode condition) {
    SideComparison comparison = SideComparison.of(condition, driver, probe);
    if (comparison == null || !comparison.isInequality()) {
      throw error("MATCH_CONDITION must compare the two sides with <, <=, > or >=");
    }
    return comparison;
  }

  /** Returns the primary one among the parts of ON, or null if the default applies. */
  @Nullable SideComparison among(List<RexNode> conjuncts) {
    conjuncts.forEach(conjunct -> refuseUndirected(conjunct, false));
    List<SideComparison> comparisons =
        conjuncts.stream()
            .map(conjunct -> SideComparison.of(conjunct, driver, probe))
            .filter(Objects::nonNull)
            .toList();
    boolean hasInequality = comparisons.stream().anyMatch(SideComparison::isInequality);
    // Beside an inequality, "the same day" is a key like any other.
    List<SideComparison> plain =
        comparisons.stream()
            .filter(c -> c.isPlain(driverTime, probeTime))
            .filter(c -> !(hasInequality && c.isEquality() && c.truncatesBoth()))
            .toList();
    if (plain.size() > 1) {
      throw error(
          "ON compares the time columns twice; keep one comparison, and write a second bound with"
              + " an offset or as TOLERANCE");
    }
    Predicate<SideComparison> equalTimes =
        c -> c.isEquality() && c.readsEither(driverTime, probeTime);
    List<Predicate<SideComparison>> preferences =
        List.of(
            c -> plain.contains(c) && c.isInequality(),
            c -> c.isInequality() && c.reads(driverTime, probeTime),
            c -> plain.contains(c) && form.side() != Side.NONE,
            SideComparison::isInequality,
            plain::contains,
            equalTimes);
    for (Predicate<SideComparison> preference : preferences) {
      for (SideComparison comparison : comparisons) {
        if (preference.test(comparison)) {
          return comparison;
        }
      }
    }
    return null;
  }

  private void refuseUndirected(RexNode condition, boolean underOr) {
    SideComparison comparison = SideComparison.of(condition, driver, probe);
    if (comparison != null && comparison.isPlain(driverTime, probeTime)) {
      if (!comparison.isEquality() && !comparison.isInequality()) {
        throw error("The time columns of an ASOF JOIN must be compared with <, <=, =, >= or >");
      }
      if (underOr) {
        throw error("The time comparison of an ASOF JOIN cannot stand under OR");
      }
    } else if (condition.isA(SqlKind.OR) || condition.isA(SqlKind.AND)) {
      ((RexCall) condition).getOperands().forEach(operand -> refuseUndirected(operand, true));
    }
  }

  private StatementException error(String message) {
    return new StatementException(form.position(), message);
  }
}
