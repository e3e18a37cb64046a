package dev.lockstep.session.internal.catalog;

import dev.lockstep.rel.internal.function.FunctionDescription;
import java.util.List;
import java.util.Set;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.SqlOperatorTable;
import org.jspecify.annotations.Nullable;

/** The tables and functions that describe the catalog, as one statement sees them. */
public interface SystemObjects {
  /** The schema whose tables need no qualifier. */
  String CATALOG_SCHEMA = "pg_catalog";

  String INFORMATION_SCHEMA = "information_schema";

  /** Returns the names of the tables in one of the two schemas. */
  Set<String> tableNames(String schema);

  /** Returns a table by its name in lower case, or null. */
  @Nullable Table table(String schema, String name);

  SqlOperatorTable functions();

  List<FunctionDescription> descriptions();

  /** Returns whether the statement has used any of them, and so holds only for its own session. */
  boolean isUsed();

  /** Returns whether they would still give the statement the same answers. */
  boolean isCurrent();
}
