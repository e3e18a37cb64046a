package dev.lockstep.session.internal.system;

import com.google.common.collect.ImmutableList;
import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.rel.internal.function.SessionFunction;
import dev.lockstep.rel.internal.type.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.RelOptTableImpl;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlSyntax;

/**
 * A source's table in which some columns, that the engine knows only as objects, are arrays to SQL.
 */
final class ArrayTypedTable extends AbstractTable implements TranslatableTable {
  private static final FunctionDescription AS_ARRAY =
      FunctionDescription.of(FunctionDescription.Kind.SCALAR, "$AS_ARRAY(list)", "");

  private final SourceTable table;
  private final Map<Integer, Type> elementTypes;

  ArrayTypedTable(SourceTable table, Map<Integer, Type> elementTypes) {
    this.table = table;
    this.elementTypes = elementTypes;
  }

  static RelDataType arrayOf(Type element, RelDataTypeFactory types) {
    return types.createTypeWithNullability(
        types.createArrayType(Types.toSql(element, types), -1), true);
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    for (RelDataTypeField field : table.getRowType(types).getFieldList()) {
      Type element = elementTypes.get(field.getIndex());
      row.add(field.getName(), element == null ? field.getType() : arrayOf(element, types));
    }
    return row.build();
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable self) {
    RexBuilder builder = context.getCluster().getRexBuilder();
    RelNode scan =
        table.toRel(
            context,
            RelOptTableImpl.create(
                self.getRelOptSchema(),
                table.getRowType(builder.getTypeFactory()),
                table,
                ImmutableList.copyOf(self.getQualifiedName())));
    List<RexNode> columns = new ArrayList<>(builder.identityProjects(scan.getRowType()));
    elementTypes.forEach(
        (column, element) ->
            columns.set(
                column,
                builder.makeCall(
                    new SessionFunction(
                        AS_ARRAY.name(),
                        AS_ARRAY,
                        SqlSyntax.FUNCTION,
                        types -> arrayOf(element, types),
                        given -> given[0]),
                    columns.get(column))));
    return LogicalProject.create(
        scan, List.of(), columns, self.getRowType().getFieldNames(), Set.of());
  }
}
