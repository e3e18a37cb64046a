package dev.lockstep.session.internal.system;

import com.google.common.base.Suppliers;
import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.session.internal.catalog.SystemObjects;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.settings.ServerParameters;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.schema.Table;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.validate.SqlNameMatcher;
import org.jspecify.annotations.Nullable;

/**
 * The system's tables and functions for one statement. It costs nothing until one of them is used.
 */
public final class SystemCatalog implements SystemObjects {
  private static final Supplier<Map<String, Map<String, SystemTable<?>>>> TABLES =
      Suppliers.memoize(
          () ->
              Map.of(
                  CATALOG_SCHEMA,
                  byName(PostgresCatalogTables.all()),
                  INFORMATION_SCHEMA,
                  byName(InformationSchemaTables.all(), QuestDbTables.all())));

  private final CompileContext context;
  private final CatalogNumbers numbers;
  private final Map<String, SqlOperator> functions = new HashMap<>();
  private volatile boolean used;
  private @Nullable CatalogSnapshot snapshot;

  public SystemCatalog(CompileContext context, CatalogNumbers numbers) {
    this.context = context;
    this.numbers = numbers;
  }

  @SafeVarargs
  private static Map<String, SystemTable<?>> byName(List<SystemTable<?>>... groups) {
    Map<String, SystemTable<?>> byName = new TreeMap<>();
    for (List<SystemTable<?>> tables : groups) {
      tables.forEach(table -> byName.put(table.name(), table));
    }
    return byName;
  }

  @Override
  public Set<String> tableNames(String schema) {
    return TABLES.get().getOrDefault(schema, Map.of()).keySet();
  }

  @Override
  public @Nullable Table table(String schema, String name) {
    SystemTable<?> definition = TABLES.get().getOrDefault(schema, Map.of()).get(name);
    if (definition == null) {
      return null;
    }
    used = true;
    SourceTable table =
        new SourceTable(name, definition.source(this), null, context.language().zone());
    return definition.elementTypes().isEmpty()
        ? table
        : new ArrayTypedTable(table, definition.elementTypes());
  }

  @Override
  public SqlOperatorTable functions() {
    return new SqlOperatorTable() {
      @Override
      public void lookupOperatorOverloads(
          SqlIdentifier name,
          @Nullable SqlFunctionCategory category,
          SqlSyntax syntax,
          List<SqlOperator> found,
          SqlNameMatcher matcher) {
        SqlOperator function =
            name.isSimple() && syntax.family == SqlSyntax.FUNCTION
                ? function(name.getSimple())
                : null;
        // Without a category the validator asks whether a bare name is a call rather than a column.
        if (function != null
            && (category != null || function.getSyntax() == SqlSyntax.FUNCTION_ID)) {
          used = true;
          found.add(function);
        }
      }

      @Override
      public List<SqlOperator> getOperatorList() {
        return List.of();
      }
    };
  }

  private @Nullable SqlOperator function(String written) {
    String name = written.toUpperCase(Locale.ROOT);
    SqlOperator function = functions.computeIfAbsent(name, key -> SystemFunctions.bind(key, this));
    CalciteSchema own =
        function == null
            ? null
            : CalciteSchema.from(context.binder().root()).getSubSchema(schema(), false);
    // A function that a model gives the schema hides ours.
    return own != null && !own.getFunctions(written, false).isEmpty() ? null : function;
  }

  @Override
  public boolean isUsed() {
    return used;
  }

  @Override
  public boolean isCurrent() {
    if (!used) {
      return true;
    }
    CatalogSnapshot taken;
    synchronized (this) {
      taken = snapshot;
    }
    return taken == null || taken.isCurrent();
  }

  /** Returns the catalog as it was when the statement first asked for it. */
  synchronized CatalogSnapshot snapshot() {
    if (snapshot == null) {
      snapshot = new CatalogSnapshot(context, numbers, TABLES.get());
    }
    return snapshot;
  }

  String schema() {
    return context.schema();
  }

  ZoneId zone() {
    return context.language().zone();
  }

  String user() {
    return context.settings().parameters().get(ServerParameters.USER);
  }

  String database() {
    return context.settings().parameters().get(ServerParameters.DATABASE);
  }

  boolean mayWrite() {
    return context.access().writesTables();
  }

  ServerParameters parameters() {
    return context.settings().parameters().describing(context.settings(), schema());
  }

  @Override
  public List<FunctionDescription> descriptions() {
    return SystemFunctions.descriptions();
  }
}
