package dev.lockstep.rules.internal;

import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.jdbc.JdbcRules;
import org.apache.calcite.adapter.jdbc.JdbcToEnumerableConverter;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.Converter;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;

/**
 * Makes a database deliver the order that a plan claims for it. Calcite lets a JDBC projection or
 * filter keep the collation of a sort below it, but then writes that sort into a subquery, where it
 * has no effect.
 */
final class JdbcOrders {
  private JdbcOrders() {}

  /** Returns an Enumerable plan in which each ordered JDBC query ends with its sort. */
  static RelNode sortLast(RelNode node) {
    if (!(node instanceof JdbcToEnumerableConverter converter)) {
      return node instanceof EnumerableRel && !(node instanceof Converter)
          ? Nodes.mapInputs(node, JdbcOrders::sortLast)
          : node;
    }
    RelNode query = converter.getInput();
    List<RelCollation> orders = Orders.claimedBy(converter);
    if (orders.isEmpty() || query instanceof Sort) {
      return node;
    }
    RelTraitSet traits = query.getTraitSet().replace(orders.get(0));
    RelNode sorted =
        new JdbcRules.JdbcSort(
            node.getCluster(), traits, unsorted(query), orders.get(0), null, null);
    return node.copy(node.getTraitSet(), List.of(sorted));
  }

  private static RelNode unsorted(RelNode node) {
    if (node instanceof Sort sort && sort.isEnforcer()) {
      return sort.getInput();
    }
    return node instanceof Project || node instanceof Filter
        ? Nodes.mapInputs(node, JdbcOrders::unsorted)
        : node;
  }
}
