package dev.lockstep.jdbc;

import dev.lockstep.jdbc.internal.host.EnumerableQuery;
import dev.lockstep.jdbc.internal.host.HostFunctions;
import dev.lockstep.jdbc.internal.host.HostJoins;
import dev.lockstep.jdbc.internal.host.LogicalQueryNode;
import dev.lockstep.jdbc.internal.host.QueryMetadata;
import dev.lockstep.jdbc.internal.host.RoutingParser;
import dev.lockstep.rules.LockstepRules;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.calcite.tools.RelBuilder;

/**
 * Shortcuts for a system that is built on Calcite. The nodes and rules themselves are in {@code
 * dev.lockstep.rel} and {@code dev.lockstep.rules}. SQL that comes in this way is one node in the
 * host's plan, whose timestamps are Calcite's: milliseconds on a wall clock.
 */
public final class Lockstep {
  private Lockstep() {}

  /**
   * Returns a parser configuration for a planner whose default schema is the given one. Unlike a
   * plain {@link LockstepParserFactory}, it also knows the queries that merely name a Lockstep
   * table.
   */
  public static SqlParser.Config parserConfig(SchemaPlus defaultSchema) {
    return SqlParser.config().withParserFactory(text -> RoutingParser.of(text, defaultSchema));
  }

  /** Returns the functions that the host's own expressions can call and run: TIMETRUNCATE. */
  public static SqlOperatorTable operators() {
    return HostFunctions.TABLE;
  }

  /**
   * Returns the rule that converts a Lockstep query's node to the Enumerable convention. A Volcano
   * planner gets it from the node, unless its rules are cleared afterwards.
   */
  public static RelOptRule enumerableRule() {
    return EnumerableQuery.RULE;
  }

  /**
   * Returns the rule that replaces Calcite's ASOF join, which takes quadratic time, by Lockstep's.
   * Run it in a Hep phase before the conversion to Enumerable.
   */
  public static RelOptRule asofJoinRule() {
    return LockstepRules.ASOF_JOIN_TO_TIME_JOIN;
  }

  /** Returns Calcite's metadata, with the collations and column origins of Lockstep's nodes. */
  public static RelMetadataProvider metadata() {
    return QueryMetadata.PROVIDER;
  }

  /**
   * Replaces the top entries of a builder's stack by a query over them, in Lockstep's SQL.
   *
   * @param inputNames the table names by which the query knows the entries, the topmost last
   * @throws dev.lockstep.engine.LockstepException if the query is not valid
   */
  public static RelBuilder query(RelBuilder builder, String sql, String... inputNames) {
    return builder.push(
        LogicalQueryNode.over(
            pop(builder, inputNames.length), List.of(inputNames), sql, builder.getCluster()));
  }

  /**
   * Replaces the top two entries of a builder's stack by their ASOF join, in which each left row
   * finds the nearest right row.
   *
   * @param type INNER or LEFT
   * @param conditions comparisons of a left and a right column: any number with {@code =}, which
   *     are the keys, and one with {@code >=}, {@code >}, {@code <=} or {@code <}
   */
  public static RelBuilder asofJoin(RelBuilder builder, JoinRelType type, RexNode... conditions) {
    return builder.push(HostJoins.asof(pop(builder, 2), type, List.of(conditions)));
  }

  /**
   * Replaces the top two entries of a builder's stack by their left window join: each left row with
   * every right row whose time lies between two offsets from its own, both included. The time of an
   * input is its first TIMESTAMP column.
   *
   * @param keys equalities of a left and a right column
   */
  public static RelBuilder windowJoin(
      RelBuilder builder, Duration from, Duration to, RexNode... keys) {
    return builder.push(HostJoins.window(pop(builder, 2), from, to, List.of(keys)));
  }

  private static List<RelNode> pop(RelBuilder builder, int count) {
    List<RelNode> inputs = new ArrayList<>();
    while (inputs.size() < count) {
      inputs.add(0, builder.build());
    }
    return inputs;
  }
}
