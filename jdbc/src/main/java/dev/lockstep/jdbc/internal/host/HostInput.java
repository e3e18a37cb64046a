package dev.lockstep.jdbc.internal.host;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.enumerable.RowForm;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.Workspace;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a host's node, as a table of a Lockstep query.
 *
 * @param rows arrays of Calcite's values or, if there is one column, the values
 * @param table what the query reads in place of the rows, if it can scan the node's table itself
 */
record HostInput(
    String name, List<Column> columns, long rowCount, Enumerable<?> rows, @Nullable HostTable table)
    implements Source {
  /** The host's timestamps have no zone, and in UTC none is skipped or repeated. */
  static final ZoneId ZONE = ZoneOffset.UTC;

  private static final String SCHEMA = "inputs";

  /** Describes a node. Its rows are supplied for each run. */
  static HostInput of(String name, List<String> columnNames, RelNode node) {
    List<Column> columns = new ArrayList<>();
    for (RelDataTypeField field : node.getRowType().getFieldList()) {
      Type type = Types.of(field.getType());
      columns.add(
          new Column(
              columnNames.get(field.getIndex()),
              type.kind() == Type.Kind.TIMESTAMP ? Type.timestamp(3) : type));
    }
    Double estimate = node.getCluster().getMetadataQuery().getRowCount(node);
    return new HostInput(
        name,
        columns,
        estimate == null ? -1 : estimate.longValue(),
        Linq4j.emptyEnumerable(),
        HostTable.of(node, columns));
  }

  /** Prepares a statement that can read these inputs and nothing else. */
  static PreparedSql prepare(List<HostInput> inputs, String sql) {
    SchemaPlus root = CalciteSchema.createRootSchema(false, false).plus();
    SchemaPlus schema = root.add(SCHEMA, new AbstractSchema());
    inputs.forEach(
        input ->
            schema.add(
                input.name,
                input.table != null
                    ? input.table
                    : new SourceTable(input.name, input, null, ZONE)));
    AccessPolicy none = new AccessPolicy(null, true, false, false);
    return new Workspace(SessionSettings.defaults(), none, root, SCHEMA)
        .connect(Map.of())
        .prepare(sql);
  }

  HostInput with(Enumerable<?> actualRows) {
    return new HostInput(name, columns, rowCount, actualRows, table);
  }

  @Override
  public BatchReader read(ScanRequest request) {
    List<Type> types = columns.stream().map(Column::type).toList();
    RowForm form = RowForm.ofHost(types, ZONE);
    return Readers.map(
        form.reader(rows.enumerator(), request.batchSize()),
        batch -> batch.select(request.columns()));
  }
}
