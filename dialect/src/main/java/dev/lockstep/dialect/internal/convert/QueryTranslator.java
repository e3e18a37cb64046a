package dev.lockstep.dialect.internal.convert;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.function.FunctionTable;
import dev.lockstep.dialect.internal.join.JoinLowering;
import dev.lockstep.dialect.internal.over.GroupsFrames;
import dev.lockstep.dialect.internal.parser.SqlTextParser;
import dev.lockstep.dialect.internal.subquery.SubqueryLowering;
import dev.lockstep.dialect.internal.validate.LockstepValidator;
import dev.lockstep.dialect.internal.window.TimeSeriesSql;
import dev.lockstep.rel.internal.Clusters;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import java.util.List;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.jspecify.annotations.Nullable;

/**
 * The way from SQL text to a logical plan, for every way into Lockstep. An instance serves one
 * statement; every fault in that statement is a {@link StatementException}.
 */
public final class QueryTranslator {
  private static final CalciteConnectionConfig NAMES_IGNORE_CASE =
      CalciteConnectionConfig.DEFAULT.set(CalciteConnectionProperty.CASE_SENSITIVE, "false");

  private final CalciteSchema rootSchema;
  private final List<String> defaultPath;
  private final Language language;
  private final SqlOperatorTable tableFunctions;

  /**
   * Creates a front end.
   *
   * @param defaultPath the schema in which unqualified table names are looked up
   * @param tableFunctions functions beyond ours and those of the schemas
   */
  public QueryTranslator(
      CalciteSchema rootSchema,
      List<String> defaultPath,
      Language language,
      SqlOperatorTable tableFunctions) {
    this.rootSchema = rootSchema;
    this.defaultPath = List.copyOf(defaultPath);
    this.language = language;
    this.tableFunctions = tableFunctions;
  }

  /** Parses one query. */
  public static SqlNode parse(String sql, Language language) {
    return SqlTextParser.parse(sql, language);
  }

  /** Validates a query, whose syntax tree is used up, and returns its plan in a new cluster. */
  public LogicalQuery convert(SqlNode query) {
    return convert(query, Clusters.create(language.zone(), language.timeDigits()));
  }

  /** Like {@link #convert(SqlNode)}, for a query that becomes part of another, as a view does. */
  public LogicalQuery convert(SqlNode query, RelOptCluster cluster) {
    if (!query.isA(SqlKind.QUERY)) {
      throw new StatementException(
          query.getParserPosition(),
          query.getKind().name().replace('_', ' ') + " statements are not supported");
    }
    CalciteCatalogReader catalog =
        new CalciteCatalogReader(
            rootSchema, defaultPath, cluster.getTypeFactory(), NAMES_IGNORE_CASE);
    SqlOperatorTable operators =
        SqlOperatorTables.chain(
            TimeSeriesSql.functions(), tableFunctions, new FunctionTable(language), catalog);
    LockstepValidator validator =
        new LockstepValidator(operators, catalog, cluster.getTypeFactory(), language);
    try {
      SqlNode validated = validator.validate(query);
      List<String> labels = validator.labels(validated);
      RelNode converted =
          new LockstepSqlToRelConverter(
                  (rowType, sql, schemaPath, viewPath) -> expandView(sql, schemaPath, cluster),
                  validator,
                  catalog,
                  cluster)
              .convertQuery(validated, false, true)
              .rel;
      RelNode series = TimeSeriesSql.lower(new JoinLowering(language).lower(converted));
      RelNode plan = GroupsFrames.lower(SubqueryLowering.lower(series));
      return new LogicalQuery(
          Plans.project(plan, Plans.columns(plan).subList(0, labels.size())),
          labels,
          validator.parameterTypes(),
          validator.timeColumn(validated));
    } catch (CalciteContextException e) {
      throw StatementException.of(e);
    }
  }

  private RelRoot expandView(String sql, @Nullable List<String> schemaPath, RelOptCluster cluster) {
    QueryTranslator inner =
        new QueryTranslator(
            rootSchema, schemaPath == null ? defaultPath : schemaPath, language, tableFunctions);
    return RelRoot.of(inner.convert(parse(sql, language), cluster).plan(), SqlKind.SELECT);
  }
}
