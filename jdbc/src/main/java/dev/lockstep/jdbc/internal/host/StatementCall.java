package dev.lockstep.jdbc.internal.host;

import dev.lockstep.engine.Type;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.Session;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlUserDefinedTableMacro;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorCatalogReader;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;

/**
 * A whole Lockstep statement in a host's syntax tree. The host's validator rewrites it, as it may
 * any call, to {@code SELECT .. FROM TABLE(macro)}, and the macro's table is the statement's
 * result. One that gives a count poses as an INSERT, so that the host reports its one value as the
 * count.
 */
final class StatementCall extends SqlCall {
  private final String sql;
  private final boolean givesRows;
  private final @Nullable HostConnection host;

  /** The statement's parameters, known once it is validated. The host finds them as operands. */
  private final List<SqlNode> parameters = new ArrayList<>();

  private final SqlOperator operator =
      new SqlSpecialOperator("LOCKSTEP", SqlKind.OTHER) {
        @Override
        public SqlNode rewriteCall(SqlValidator validator, SqlCall call) {
          return rewrite(validator);
        }
      };

  StatementCall(String sql, boolean givesRows, @Nullable HostConnection host) {
    super(SqlParserPos.ZERO);
    this.sql = sql;
    this.givesRows = givesRows;
    this.host = host;
  }

  @Override
  public SqlOperator getOperator() {
    return operator;
  }

  @Override
  public SqlKind getKind() {
    return givesRows ? SqlKind.OTHER : SqlKind.INSERT;
  }

  @Override
  public List<SqlNode> getOperandList() {
    return parameters;
  }

  @Override
  public SqlNode clone(SqlParserPos position) {
    return new StatementCall(sql, givesRows, host);
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrecedence, int rightPrecedence) {
    writer.print(sql);
  }

  private SqlNode rewrite(SqlValidator validator) {
    SqlValidatorCatalogReader catalog = validator.getCatalogReader();
    Session session =
        (host != null
                ? host
                : new HostConnection(
                    catalog.getRootSchema(), catalog.getSchemaPaths().get(0), catalog.getConfig()))
            .session();
    PreparedSql prepared = session.prepare(sql);
    HostQuery query = new HostQuery(sql, prepared, session.settings().zone(), List.of());
    RelDataTypeFactory types = validator.getTypeFactory();
    parameters.clear();
    for (Type type : prepared.parameterTypes()) {
      SqlNode parameter = new SqlDynamicParam(parameters.size(), SqlParserPos.ZERO);
      validator.setValidatedNodeType(parameter, HostQuery.hostType(type, types));
      parameters.add(parameter);
    }
    RelDataType rowType = query.rowType(types);
    RelDataTypeFactory.Builder labelled = types.builder();
    SqlNodeList items = new SqlNodeList(SqlParserPos.ZERO);
    for (int i = 0; i < rowType.getFieldCount(); i++) {
      String label = query.columns().get(i).name();
      labelled.add(label, rowType.getFieldList().get(i).getType());
      items.add(
          SqlStdOperatorTable.AS.createCall(
              SqlParserPos.ZERO,
              new SqlIdentifier(rowType.getFieldNames().get(i), SqlParserPos.ZERO),
              new SqlIdentifier(label, SqlParserPos.ZERO)));
    }
    validator.setValidatedNodeType(this, labelled.build());
    SqlNode from =
        SqlStdOperatorTable.COLLECTION_TABLE.createCall(
            SqlParserPos.ZERO, new Macro(new ResultTable(query)).createCall(SqlParserPos.ZERO));
    return new SqlSelect(
        SqlParserPos.ZERO, null, items, from, null, null, null, null, null, null, null, null, null);
  }

  /** A table macro that is in no operator table, and so must not be looked up. */
  private static final class Macro extends SqlUserDefinedTableMacro {
    private final TranslatableTable table;

    @SuppressWarnings("NullAway") // Every method that would read the macro is overridden.
    Macro(TranslatableTable table) {
      super(
          new SqlIdentifier("LOCKSTEP", SqlParserPos.ZERO),
          SqlKind.OTHER_FUNCTION,
          ReturnTypes.CURSOR,
          null,
          null,
          null);
      this.table = table;
    }

    @Override
    public TranslatableTable getTable(SqlOperatorBinding binding) {
      return table;
    }

    @Override
    public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
      return validator.getTypeFactory().createSqlType(SqlTypeName.CURSOR);
    }

    @Override
    public void validateCall(
        SqlCall call,
        SqlValidator validator,
        SqlValidatorScope scope,
        SqlValidatorScope operands) {}
  }

  /** The statement's result as a table. */
  private static final class ResultTable extends AbstractTable implements TranslatableTable {
    private final HostQuery query;

    ResultTable(HostQuery query) {
      this.query = query;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return query.rowType(types);
    }

    @Override
    public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
      return new LogicalQueryNode(context.getCluster(), List.of(), query);
    }
  }
}
