package dev.lockstep.rel;

import com.google.common.collect.ImmutableList;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.node.StatementZone;
import dev.lockstep.rel.internal.type.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexTableInputRef.RelTableRef;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;

/** Works out what {@link LockstepRelMetadataProvider} says about each node. */
final class NodeMetadata {
  private NodeMetadata() {}

  /**
   * A join that looks at times gives its rows by the driver's time, in which NULLs may be anywhere.
   */
  static ImmutableList<RelCollation> collations(LogicalTimeJoin join, RelMetadataQuery query) {
    int time = join.match().driverTime();
    if (time < 0 || !join.followsDriver()) {
      return ImmutableList.of();
    }
    RelNode driver = join.getLeft();
    List<RelCollation> given = query.collations(driver);
    boolean nullsAreLast =
        join.joinType() == JoinRelType.INNER
            || !typeOf(driver, time).isNullable()
            || (given != null && given.contains(RelCollations.of(time)));
    return nullsAreLast ? ascending(join, time) : ImmutableList.of();
  }

  /** The windows of one partition come by their start. */
  static ImmutableList<RelCollation> collations(SeriesRel node, RelMetadataQuery query) {
    if ((node instanceof LogicalTimeWindow window && window.keys().isEmpty())
        || (node instanceof LogicalFill fill && fill.keyCount() == 0)) {
      return ascending(node, 0);
    }
    boolean keepsOrder = node instanceof LogicalLimitFromEnd || node instanceof LogicalUnpack;
    ImmutableList<RelCollation> given = keepsOrder ? query.collations(node.getInput()) : null;
    return given == null ? ImmutableList.of() : given;
  }

  /** Calcite orders text in another way, and sees times on a clock that may be set back. */
  private static ImmutableList<RelCollation> ascending(RelNode node, int column) {
    Type type = Types.of(typeOf(node, column));
    boolean clockMayGoBack =
        type.kind() == Type.Kind.TIMESTAMP
            && !StatementZone.of(node.getCluster()).getRules().isFixedOffset();
    return type.storage() == Type.Storage.LONG && !clockMayGoBack
        ? ImmutableList.of(RelCollations.of(column))
        : ImmutableList.of();
  }

  static @Nullable Set<RelColumnOrigin> origins(
      LogicalTimeJoin join, RelMetadataQuery query, int column) {
    int probeColumn = column - width(join.getLeft());
    if (probeColumn >= width(join.getRight())) {
      return Set.of();
    }
    if (probeColumn < 0) {
      return query.getColumnOrigins(join.getLeft(), column);
    }
    Set<RelColumnOrigin> origins = query.getColumnOrigins(join.getRight(), probeColumn);
    return origins == null || join.copiesProbeRows() ? origins : derived(origins);
  }

  static @Nullable Set<RelColumnOrigin> origins(
      SeriesRel node, RelMetadataQuery query, int column) {
    RelNode input = node.getInput();
    int copied = node.inputColumn(column);
    if (copied >= 0) {
      return query.getColumnOrigins(input, copied);
    }
    Set<RelColumnOrigin> all = new HashSet<>();
    for (int operand : operandsOf(node, column)) {
      Set<RelColumnOrigin> origins = query.getColumnOrigins(input, operand);
      if (origins == null) {
        return null;
      }
      all.addAll(derived(origins));
    }
    return all;
  }

  /** Returns the input columns from which a column that is no copy is computed. */
  private static List<Integer> operandsOf(SeriesRel node, int column) {
    int fromEnd = width(node) - column;
    List<AggregateCall> calls = List.of();
    if (node instanceof LogicalTimeWindow window) {
      calls = window.calls();
    } else if (node instanceof LogicalRowFunctions functions) {
      calls = functions.calls();
    } else if (node instanceof LogicalRowPattern pattern) {
      return pattern.operandsOf(column);
    } else if (node instanceof LogicalUnpack unpack) {
      return List.of(unpack.column());
    } else if (node instanceof LogicalFill fill) {
      int filled = column - fill.keyCount() - LogicalTimeWindow.WINDOW_COLUMNS;
      return List.of(fill.keyCount() + (filled >= 0 && fromEnd > 1 ? 1 + filled : 0));
    } else if (node instanceof LogicalDefaultRow) {
      return List.of(column);
    }
    return fromEnd <= calls.size()
        ? calls.get(calls.size() - fromEnd).getArgList()
        : List.of(node.timeColumn());
  }

  private static Set<RelColumnOrigin> derived(Set<RelColumnOrigin> origins) {
    return origins.stream()
        .map(
            origin ->
                new RelColumnOrigin(origin.getOriginTable(), origin.getOriginColumnOrdinal(), true))
        .collect(Collectors.toSet());
  }

  /** What holds for an input's rows holds after the join, unless they are padded or blended. */
  static RelOptPredicateList predicates(LogicalTimeJoin join, RelMetadataQuery query) {
    List<RexNode> predicates = new ArrayList<>();
    if (join.followsDriver()) {
      predicates.addAll(query.getPulledUpPredicates(join.getLeft()).pulledUpPredicates);
    }
    if (join.followsDriver() && join.joinType() == JoinRelType.INNER && join.copiesProbeRows()) {
      for (RexNode predicate : query.getPulledUpPredicates(join.getRight()).pulledUpPredicates) {
        predicates.add(RexUtil.shift(predicate, width(join.getLeft())));
      }
      predicates.addAll(RelOptUtil.conjunctions(join.condition()));
      predicates.removeIf(predicate -> !RexUtil.isDeterministic(predicate));
    }
    return RelOptPredicateList.of(join.getCluster().getRexBuilder(), predicates);
  }

  static RelOptPredicateList predicates(SeriesRel node, RelMetadataQuery query) {
    Map<Integer, Integer> places = new HashMap<>();
    for (int column = 0; column < width(node); column++) {
      places.putIfAbsent(node.inputColumn(column), column);
    }
    places.remove(-1);
    RexShuttle mover =
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            return RexInputRef.of(
                Objects.requireNonNull(places.get(column.getIndex())), node.getRowType());
          }
        };
    List<RexNode> predicates = new ArrayList<>();
    for (RexNode predicate : query.getPulledUpPredicates(node.getInput()).pulledUpPredicates) {
      List<Integer> read = RelOptUtil.InputFinder.bits(predicate).asList();
      // One that reads no column says that there are no rows, and these nodes can make some.
      if (!read.isEmpty() && places.keySet().containsAll(read)) {
        predicates.add(predicate.accept(mover));
      }
    }
    return RelOptPredicateList.of(node.getCluster().getRexBuilder(), predicates);
  }

  /** A table that both inputs read is numbered on, as in Calcite's joins. */
  static @Nullable Set<RelTableRef> tables(LogicalTimeJoin join, RelMetadataQuery query) {
    Set<RelTableRef> driver = query.getTableReferences(join.getLeft());
    Set<RelTableRef> probe = query.getTableReferences(join.getRight());
    if (driver == null || probe == null) {
      return null;
    }
    Set<RelTableRef> all = new LinkedHashSet<>(driver);
    for (RelTableRef table : probe) {
      long earlier =
          driver.stream()
              .filter(other -> other.getQualifiedName().equals(table.getQualifiedName()))
              .count();
      all.add(RelTableRef.of(table.getTable(), (int) earlier + table.getEntityNumber()));
    }
    return all;
  }

  private static int width(RelNode node) {
    return node.getRowType().getFieldCount();
  }

  private static RelDataType typeOf(RelNode node, int column) {
    return node.getRowType().getFieldList().get(column).getType();
  }
}
