package dev.lockstep.jdbc;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.java.ReflectiveSchema;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.FilterableTable;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Tables of other adapters, as a host of Calcite would have them. */
public final class HostSchemas {
  private HostSchemas() {}

  /** Adds the schemas MARKET, of row-by-row tables, and STAFF, of Java objects. */
  static SchemaPlus addTo(SchemaPlus root) {
    root.add("STAFF", new ReflectiveSchema(new Staff()));
    SchemaPlus market = root.add("MARKET", new AbstractSchema());
    market.add(
        "TRADES",
        new Scannable(
            new Object[] {3_000L, "a", 3.0},
            new Object[] {1_500L, "a", 1.0},
            new Object[] {2_000L, "b", 2.0}));
    market.add(
        "QUOTES",
        new Filterable(
            new Object[] {1_000L, "a", 10.0},
            new Object[] {2_500L, "b", 20.0},
            new Object[] {2_900L, "a", 30.0}));
    return market;
  }

  /** Reads and closes a result, giving each row as its strings with commas between. */
  static List<String> rows(ResultSet result) throws SQLException {
    try (result) {
      List<String> rows = new ArrayList<>();
      while (result.next()) {
        StringJoiner row = new StringJoiner(",");
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(result.getString(column));
        }
        rows.add(row.toString());
      }
      return rows;
    }
  }

  /** A schema that Calcite reads by reflection. */
  public static final class Staff {
    public final Shift[] shifts = {new Shift("ann", "1970-01-01 00:00:02.5")};
  }

  /** A row with a field of JDBC's own class. */
  public static final class Shift {
    public final String person;
    public final Timestamp began;

    Shift(String person, String began) {
      this.person = person;
      this.began = Timestamp.valueOf(began);
    }
  }

  /** Rows of a time, a symbol and a price. */
  private abstract static class Prices extends AbstractTable {
    final Enumerable<@Nullable Object[]> rows;

    Prices(@Nullable Object[]... rows) {
      this.rows = Linq4j.asEnumerable(rows);
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types
          .builder()
          .add("TS", SqlTypeName.TIMESTAMP, 3)
          .add("SYM", SqlTypeName.VARCHAR)
          .add("PRICE", SqlTypeName.DOUBLE)
          .build();
    }
  }

  private static final class Scannable extends Prices implements ScannableTable {
    Scannable(@Nullable Object[]... rows) {
      super(rows);
    }

    @Override
    public Enumerable<@Nullable Object[]> scan(DataContext context) {
      return rows;
    }
  }

  private static final class Filterable extends Prices implements FilterableTable {
    Filterable(@Nullable Object[]... rows) {
      super(rows);
    }

    @Override
    public Enumerable<@Nullable Object[]> scan(DataContext context, List<RexNode> filters) {
      return rows;
    }
  }
}
