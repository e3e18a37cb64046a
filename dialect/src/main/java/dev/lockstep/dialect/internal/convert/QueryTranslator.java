package dev.lockstep.dialect.internal.convert;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.function.Convertlets;
import dev.lockstep.dialect.internal.function.FunctionTable;
import dev.lockstep.dialect.internal.function.SchemaFunctionsFirst;
import dev.lockstep.dialect.internal.parser.SqlTextParser;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.shorthand.MacroCalls;
import dev.lockstep.dialect.internal.shorthand.PivotColumns;
import dev.lockstep.dialect.internal.statement.MacroDefinition;
import dev.lockstep.dialect.internal.statement.QueryParameters;
import dev.lockstep.dialect.internal.validate.LockstepValidator;
import dev.lockstep.dialect.internal.window.TimeSeriesSql;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.cluster.Clusters;
import java.util.List;
import java.util.Map;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.jspecify.annotations.Nullable;

/**
 * The way from SQL text to a logical plan, for every way into Lockstep. An instance serves one
 * statement; every fault in that statement is a {@link StatementException}.
 */
public final class QueryTranslator {
  private final CalciteSchema rootSchema;
  private final List<String> defaultPath;
  private final Language language;
  private final SqlOperatorTable extraOperators;
  private final Runnable checkpoint;

  /** Calcite's table is slow to load, and a query without calls needs none of it. */
  private SqlRexConvertletTable convertlets = call -> StandardConvertletTable.INSTANCE.get(call);

  private RelOptTable.@Nullable ViewExpander views;
  private @Nullable Runner runner;
  private Map<String, MacroDefinition> macros = Map.of();

  /** Runs a query while another is being translated. */
  public interface Runner {
    /** Returns the first column of at least so many rows, if there are as many, as text. */
    List<@Nullable String> firstColumn(LogicalQuery query, int rows);
  }

  /**
   * Creates a translator.
   *
   * @param defaultPath the schema in which unqualified table names are looked up
   * @param extraOperators functions beyond ours and those of the schemas
   * @param checkpoint is run every so often, and throws to stop the work
   */
  public QueryTranslator(
      CalciteSchema rootSchema,
      List<String> defaultPath,
      Language language,
      SqlOperatorTable extraOperators,
      Runnable checkpoint) {
    this.rootSchema = rootSchema;
    this.defaultPath = List.copyOf(defaultPath);
    this.language = language;
    this.extraOperators = extraOperators;
    this.checkpoint = checkpoint;
  }

  /** Creates a translator whose work nothing stops. */
  public QueryTranslator(
      CalciteSchema rootSchema,
      List<String> defaultPath,
      Language language,
      SqlOperatorTable extraOperators) {
    this(rootSchema, defaultPath, language, extraOperators, () -> {});
  }

  /** Parses one query, which may end in a semicolon. */
  public static SqlNode parse(String sql, Language language) {
    return SqlTextParser.read(sql, language, () -> {}, GeneratedParser::WholeStatement);
  }

  /** Returns a translator that leaves views, and calls to which we give no meaning, to a host. */
  public QueryTranslator withHost(
      SqlRexConvertletTable hostConvertlets, RelOptTable.@Nullable ViewExpander hostViews) {
    return copy(defaultPath, hostConvertlets, hostViews);
  }

  /** Returns a translator that can find the values of a PIVOT in the data. */
  public QueryTranslator withRunner(Runner queries) {
    QueryTranslator copy = copy(defaultPath, convertlets, views);
    copy.runner = queries;
    return copy;
  }

  /** Returns a translator that expands the macros of a map, whose keys ignore case. */
  public QueryTranslator withMacros(Map<String, MacroDefinition> defined) {
    QueryTranslator copy = copy(defaultPath, convertlets, views);
    copy.macros = defined;
    return copy;
  }

  private QueryTranslator copy(
      List<String> path, SqlRexConvertletTable table, RelOptTable.@Nullable ViewExpander expander) {
    QueryTranslator copy =
        new QueryTranslator(rootSchema, path, language, extraOperators, checkpoint);
    copy.convertlets = table;
    copy.views = expander;
    copy.runner = runner;
    copy.macros = macros;
    return copy;
  }

  /** Validates a query, whose syntax tree is used up, and returns its plan in a new cluster. */
  public LogicalQuery convert(SqlNode query) {
    return convert(query, Clusters.create(language.zone(), language.timeDigits()));
  }

  /** Like {@link #convert(SqlNode)}, for a query that becomes part of another, as a view does. */
  public LogicalQuery convert(SqlNode query, RelOptCluster cluster) {
    return validate(query, cluster).toLogicalQuery();
  }

  /** Does the first half of {@link #convert(SqlNode, RelOptCluster)}. */
  public ValidatedQuery validate(SqlNode written, RelOptCluster cluster) {
    SqlNode query = MacroCalls.expand(written, macros);
    if (!query.isA(SqlKind.QUERY)) {
      throw new StatementException(
          query.getParserPosition(),
          query.getKind().name().replace('_', ' ') + " statements are not supported");
    }
    PivotColumns.expand(query, this::pivotValues);
    CalciteCatalogReader catalog =
        new CaseBlindCatalogReader(rootSchema, defaultPath, cluster.getTypeFactory());
    SqlOperatorTable operators =
        new SchemaFunctionsFirst(
            SqlOperatorTables.chain(
                TimeSeriesSql.functions(), extraOperators, new FunctionTable(language), catalog));
    LockstepValidator validator =
        new LockstepValidator(operators, catalog, cluster.getTypeFactory(), language, checkpoint);
    RelOptTable.ViewExpander expander =
        views != null ? views : (row, sql, path, name) -> expandView(sql, path, cluster);
    try {
      return new ValidatedQuery(
          validator.validate(query),
          validator,
          () ->
              new LockstepSqlToRelConverter(
                  expander,
                  validator,
                  catalog,
                  cluster,
                  new Convertlets(language, convertlets, LockstepSqlToRelConverter::scopeOf)));
    } catch (CalciteContextException e) {
      throw StatementException.of(e);
    }
  }

  private List<@Nullable String> pivotValues(SqlNode query) {
    if (runner == null || !QueryParameters.of(query).isEmpty()) {
      throw new StatementException(
          query.getParserPosition(), "This PIVOT needs its values written out, after IN");
    }
    return runner.firstColumn(convert(query), PivotColumns.MAX_COLUMNS + 1);
  }

  private RelRoot expandView(String sql, @Nullable List<String> schemaPath, RelOptCluster cluster) {
    QueryTranslator inner = copy(schemaPath == null ? defaultPath : schemaPath, convertlets, null);

    return RelRoot.of(inner.convert(parse(sql, language), cluster).plan(), SqlKind.SELECT);
  }
}
