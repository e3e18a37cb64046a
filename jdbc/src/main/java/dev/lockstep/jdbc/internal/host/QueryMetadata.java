package dev.lockstep.jdbc.internal.host;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMultimap;
import com.google.common.collect.Multimap;
import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.LockstepRelMetadataProvider;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rules.internal.Plan;
import dev.lockstep.rules.internal.base.Orders;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.core.Values;
import org.apache.calcite.rel.metadata.BuiltInMetadata;
import org.apache.calcite.rel.metadata.ChainedRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.ReflectiveRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rel.metadata.RelMdUtil;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.jspecify.annotations.Nullable;

/** Tells a host's planner about the result of a {@link QueryNode}, from the query's own plan. */
public final class QueryMetadata {
  public static final RelMetadataProvider PROVIDER =
      ChainedRelMetadataProvider.of(
          List.of(
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new Collations(), BuiltInMetadata.Collation.Handler.class),
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new Origins(), BuiltInMetadata.ColumnOrigin.Handler.class),
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new Contents(), BuiltInMetadata.NodeTypes.Handler.class),
              LockstepRelMetadataProvider.INSTANCE));

  /** Calcite's own guess at the rows in a group, which also serves for those in a window. */
  private static final double ROWS_PER_GROUP = 10;

  private QueryMetadata() {}

  static double rowCount(HostQuery query) {
    Plan plan = query.plan();
    return plan == null ? 1 : Math.max(1, rowCount(plan.logical()));
  }

  private static double rowCount(RelNode node) {
    if (node instanceof TableScan scan) {
      return scan.getTable().getRowCount();
    }
    if (node instanceof Values values) {
      return values.getTuples().size();
    }
    if (node instanceof Union || node.getInputs().isEmpty()) {
      return node.getInputs().stream().mapToDouble(QueryMetadata::rowCount).sum();
    }
    double rows = rowCount(node.getInput(0));
    if (node instanceof Filter filter) {
      return rows * RelMdUtil.guessSelectivity(filter.getCondition());
    }
    if (node instanceof Aggregate aggregate) {
      return aggregate.getGroupCount() == 0 ? 1 : rows / ROWS_PER_GROUP;
    }
    if (node instanceof Sort sort && sort.fetch instanceof RexLiteral fetch) {
      return Math.min(rows, RexLiteral.numberValue(fetch).doubleValue());
    }
    if (node instanceof LogicalTimeJoin join) {
      return join.match().takesAll() ? rows * ROWS_PER_GROUP : rows;
    }
    return node instanceof Join join ? Math.max(rows, rowCount(join.getRight())) : rows;
  }

  /**
   * The column of a table that a result column copies.
   *
   * @param padded whether an outer join on the way may have put NULLs in it
   */
  private record Origin(TableScan scan, int column, boolean padded) {
    static @Nullable Origin of(RelNode node, int column, boolean padded) {
      if (node instanceof TableScan scan) {
        return new Origin(scan, column, padded);
      }
      if (node instanceof Project project) {
        return project.getProjects().get(column) instanceof RexInputRef reference
            ? of(project.getInput(), reference.getIndex(), padded)
            : null;
      }
      if (node instanceof Aggregate aggregate && column < aggregate.getGroupCount()) {
        return of(
            aggregate.getInput(),
            aggregate.getGroupSet().nth(column),
            padded || aggregate.getGroupSets().size() > 1);
      }
      if (node instanceof Join join) {
        return ofJoin(node, join.getJoinType(), column, padded);
      }
      if (node instanceof LogicalTimeJoin join
          && (column < join.getLeft().getRowType().getFieldCount() || join.copiesProbeRows())) {
        return ofJoin(node, join.joinType(), column, padded);
      }
      return node instanceof Filter || node instanceof Sort
          ? of(node.getInput(0), column, padded)
          : null;
    }

    private static @Nullable Origin ofJoin(
        RelNode join, JoinRelType type, int column, boolean padded) {
      int rightColumn = column - join.getInput(0).getRowType().getFieldCount();
      if (rightColumn < 0) {
        return of(join.getInput(0), column, padded || type.generatesNullsOnLeft());
      }
      return rightColumn < join.getInput(1).getRowType().getFieldCount()
          ? of(join.getInput(1), rightColumn, padded || type != JoinRelType.INNER)
          : null;
    }

    /** Returns the host's node that the table stands for, or null if it is a real table. */
    @Nullable RelNode input(QueryNode node) {
      List<String> path = scan.getTable().getQualifiedName();
      List<String> names = node.query.inputs().stream().map(HostInput::name).toList();
      int index = names.indexOf(path.get(path.size() - 1));
      return index < 0 || scan.getTable().unwrap(SourceTable.class) == null
          ? null
          : node.getInput(index);
    }
  }

  /** Handles column origins. Calcite's generated dispatcher needs it to be public. */
  public static final class Origins implements MetadataHandler<BuiltInMetadata.ColumnOrigin> {
    @Override
    public MetadataDef<BuiltInMetadata.ColumnOrigin> getDef() {
      return BuiltInMetadata.ColumnOrigin.DEF;
    }

    public @Nullable Set<RelColumnOrigin> getColumnOrigins(
        QueryNode node, RelMetadataQuery metadata, int column) {
      Plan plan = node.query.plan();
      Origin origin = plan == null ? null : Origin.of(plan.logical(), column, false);
      if (origin == null) {
        return null;
      }
      RelNode input = origin.input(node);
      return input != null
          ? metadata.getColumnOrigins(input, origin.column())
          : Set.of(new RelColumnOrigin(origin.scan().getTable(), origin.column(), false));
    }
  }

  /** Lists the scans inside the node, as {@code RelOptUtil.findTables} asks. It must be public. */
  public static final class Contents implements MetadataHandler<BuiltInMetadata.NodeTypes> {
    @Override
    public MetadataDef<BuiltInMetadata.NodeTypes> getDef() {
      return BuiltInMetadata.NodeTypes.DEF;
    }

    public Multimap<Class<? extends RelNode>, RelNode> getNodeTypes(
        QueryNode node, RelMetadataQuery metadata) {
      Multimap<Class<? extends RelNode>, RelNode> nodes = ArrayListMultimap.create();
      nodes.put(RelNode.class, node);
      for (RelNode input : node.getInputs()) {
        nodes.putAll(
            Objects.requireNonNullElse(metadata.getNodeTypes(input), ImmutableMultimap.of()));
      }
      Plan plan = node.query.plan();
      if (plan != null) {
        addScans(plan.logical(), node, nodes);
      }
      return nodes;
    }

    private static void addScans(
        RelNode part, QueryNode node, Multimap<Class<? extends RelNode>, RelNode> nodes) {
      if (part instanceof TableScan scan && new Origin(scan, 0, false).input(node) == null) {
        nodes.put(TableScan.class, scan);
      }
      part.getInputs().forEach(input -> addScans(input, node, nodes));
    }
  }

  /** Handles collations. Calcite's generated dispatcher needs it to be public. */
  public static final class Collations implements MetadataHandler<BuiltInMetadata.Collation> {
    @Override
    public MetadataDef<BuiltInMetadata.Collation> getDef() {
      return BuiltInMetadata.Collation.DEF;
    }

    /** Gives the columns that ascend and are never NULL. Calcite orders text in another way. */
    public ImmutableList<RelCollation> collations(QueryNode node, RelMetadataQuery metadata) {
      Plan plan = node.query.plan();
      ImmutableList.Builder<RelCollation> collations = ImmutableList.builder();
      for (int column = 0; plan != null && column < plan.types().size(); column++) {
        Type type = plan.types().get(column);
        boolean clockMayGoBack =
            type.kind() == Type.Kind.TIMESTAMP && !node.query.zone().getRules().isFixedOffset();
        if (type.storage() == Type.Storage.LONG
            && !clockMayGoBack
            && (column == plan.timelineColumn()
                || (Orders.ascends(plan.root(), column) && isNeverNull(node, plan, column)))) {
          collations.add(RelCollations.of(column));
        }
      }
      return collations.build();
    }

    private static boolean isNeverNull(QueryNode node, Plan plan, int column) {
      if (plan.root().isNeverNull(column)) {
        return true;
      }
      Origin origin = Origin.of(plan.logical(), column, false);
      if (origin == null || origin.padded()) {
        return false;
      }
      RelNode input = origin.input(node);
      RelNode table = input != null ? input : origin.scan();
      return !table.getRowType().getFieldList().get(origin.column()).getType().isNullable();
    }
  }
}
