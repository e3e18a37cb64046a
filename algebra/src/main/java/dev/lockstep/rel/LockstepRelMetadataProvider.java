package dev.lockstep.rel;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptPredicateList;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.metadata.BuiltInMetadata;
import org.apache.calcite.rel.metadata.ChainedRelMetadataProvider;
import org.apache.calcite.rel.metadata.DefaultRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataDef;
import org.apache.calcite.rel.metadata.MetadataHandler;
import org.apache.calcite.rel.metadata.ReflectiveRelMetadataProvider;
import org.apache.calcite.rel.metadata.RelColumnOrigin;
import org.apache.calcite.rel.metadata.RelMetadataProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexTableInputRef;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's metadata, with the collations, column origins, predicates and tables of Lockstep's
 * logical nodes. Their row counts need no provider.
 */
public final class LockstepRelMetadataProvider {
  /** The provider, for {@code RelOptCluster.setMetadataProvider}. */
  public static final RelMetadataProvider INSTANCE =
      ChainedRelMetadataProvider.of(
          List.of(
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new CollationHandler(), BuiltInMetadata.Collation.Handler.class),
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new OriginHandler(), BuiltInMetadata.ColumnOrigin.Handler.class),
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new PredicateHandler(), BuiltInMetadata.Predicates.Handler.class),
              ReflectiveRelMetadataProvider.reflectiveSource(
                  new TableHandler(), BuiltInMetadata.TableReferences.Handler.class),
              DefaultRelMetadataProvider.INSTANCE));

  private LockstepRelMetadataProvider() {}

  /** Handles collations. It is public only for Calcite's generated code. */
  @API(status = API.Status.INTERNAL)
  public static final class CollationHandler implements MetadataHandler<BuiltInMetadata.Collation> {
    private CollationHandler() {}

    @Override
    public MetadataDef<BuiltInMetadata.Collation> getDef() {
      return BuiltInMetadata.Collation.DEF;
    }

    public ImmutableList<RelCollation> collations(LogicalTimeJoin join, RelMetadataQuery query) {
      return NodeMetadata.collations(join, query);
    }

    public ImmutableList<RelCollation> collations(SeriesRel node, RelMetadataQuery query) {
      return NodeMetadata.collations(node, query);
    }
  }

  /** Handles column origins. It is public only for Calcite's generated code. */
  @API(status = API.Status.INTERNAL)
  public static final class OriginHandler implements MetadataHandler<BuiltInMetadata.ColumnOrigin> {
    private OriginHandler() {}

    @Override
    public MetadataDef<BuiltInMetadata.ColumnOrigin> getDef() {
      return BuiltInMetadata.ColumnOrigin.DEF;
    }

    public @Nullable Set<RelColumnOrigin> getColumnOrigins(
        LogicalTimeJoin join, RelMetadataQuery query, int column) {
      return NodeMetadata.origins(join, query, column);
    }

    public @Nullable Set<RelColumnOrigin> getColumnOrigins(
        SeriesRel node, RelMetadataQuery query, int column) {
      return NodeMetadata.origins(node, query, column);
    }
  }

  /** Handles predicates. It is public only for Calcite's generated code. */
  @API(status = API.Status.INTERNAL)
  public static final class PredicateHandler
      implements MetadataHandler<BuiltInMetadata.Predicates> {
    private PredicateHandler() {}

    @Override
    public MetadataDef<BuiltInMetadata.Predicates> getDef() {
      return BuiltInMetadata.Predicates.DEF;
    }

    public RelOptPredicateList getPredicates(LogicalTimeJoin join, RelMetadataQuery query) {
      return NodeMetadata.predicates(join, query);
    }

    public RelOptPredicateList getPredicates(SeriesRel node, RelMetadataQuery query) {
      return NodeMetadata.predicates(node, query);
    }
  }

  /** Handles table references. It is public only for Calcite's generated code. */
  @API(status = API.Status.INTERNAL)
  public static final class TableHandler
      implements MetadataHandler<BuiltInMetadata.TableReferences> {
    private TableHandler() {}

    @Override
    public MetadataDef<BuiltInMetadata.TableReferences> getDef() {
      return BuiltInMetadata.TableReferences.DEF;
    }

    public @Nullable Set<RexTableInputRef.RelTableRef> getTableReferences(
        LogicalTimeJoin join, RelMetadataQuery query) {
      return NodeMetadata.tables(join, query);
    }

    public @Nullable Set<RexTableInputRef.RelTableRef> getTableReferences(
        SeriesRel node, RelMetadataQuery query) {
      return query.getTableReferences(node.getInput());
    }
  }
}
