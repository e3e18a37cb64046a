package dev.lockstep.dialect;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.ValidationException;
import org.apache.calcite.util.Util;

/** Plain Calcite tables with times in milliseconds, and a planner over them. */
final class MarketSchema {
  private MarketSchema() {}

  /** Returns a configuration whose default schema has {@code trades} and {@code quotes}. */
  static Frameworks.ConfigBuilder config() {
    SchemaPlus market = Frameworks.createRootSchema(true).add("market", new AbstractSchema());
    market.add(
        "trades",
        new ListTable(
            "price",
            List.of(
                new Object[] {1_000L, "A", 10.0},
                new Object[] {2_000L, "B", 30.0},
                new Object[] {3_000L, "A", 20.0})));
    market.add("quotes", new ListTable("bid", List.<Object[]>of(new Object[] {500L, "A", 9.0})));
    return Frameworks.newConfigBuilder().defaultSchema(market);
  }

  static RelRoot plan(Planner planner, String sql)
      throws SqlParseException, ValidationException, RelConversionException {
    return planner.rel(planner.validate(planner.parse(sql)));
  }

  static RelNode plan(String dialect, String sql)
      throws SqlParseException, ValidationException, RelConversionException {
    return plan(LockstepPlanner.create(config().build(), dialect), sql).project();
  }

  /** Returns the kinds of a plan's nodes as a term, leaving out projections. */
  static String outline(RelNode node) {
    if (node instanceof Project project && !project.containsOver()) {
      return outline(project.getInput());
    }
    if (node instanceof TableScan scan) {
      return Util.last(scan.getTable().getQualifiedName());
    }
    String kind = node instanceof Project ? "Over" : node.getRelTypeName().replace("Logical", "");
    return node.getInputs().stream()
        .map(MarketSchema::outline)
        .collect(Collectors.joining(", ", kind + "(", ")"));
  }

  private static final class ListTable extends AbstractTable implements ScannableTable {
    private final String value;
    private final List<Object[]> rows;

    ListTable(String value, List<Object[]> rows) {
      this.value = value;
      this.rows = rows;
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types
          .builder()
          .add("ts", SqlTypeName.TIMESTAMP, 3)
          .add("sym", SqlTypeName.VARCHAR)
          .nullable(true)
          .add(value, SqlTypeName.DOUBLE)
          .nullable(true)
          .build();
    }

    @Override
    public Enumerable<Object[]> scan(DataContext root) {
      return Linq4j.asEnumerable(rows);
    }
  }
}
