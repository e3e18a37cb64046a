package dev.lockstep.dialect;

import static java.util.Objects.requireNonNull;

import com.google.common.io.CharStreams;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.convert.HostOperators;
import dev.lockstep.dialect.internal.convert.QueryTranslator;
import dev.lockstep.dialect.internal.convert.ValidatedQuery;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.dialect.internal.statement.StatementParser;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.TimeZone;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.Context;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelRoot;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.RelConversionException;
import org.apache.calcite.tools.ValidationException;
import org.apache.calcite.util.CancelFlag;
import org.apache.calcite.util.Pair;
import org.apache.calcite.util.Static;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Calcite's {@link Planner} for Lockstep's SQL. It turns a query into a tree of stock logical nodes
 * and those of {@code dev.lockstep.rel}, with no subquery left in any expression.
 *
 * <p>From the configuration it takes the default schema, operator table, convertlets, view
 * expander, type system, trait definitions, context, cost factory, executor and programs. It
 * ignores the settings of the parser, validator and converter: names ignore case, and text means
 * what its dialect says.
 *
 * <p>The context may hold a {@link ZoneId}, or a {@link CalciteConnectionConfig} with a {@code
 * timeZone}; without either the zone is UTC. It may hold a {@link CancelFlag}, which stops every
 * stage.
 *
 * <p>A query can read the tables of the schemas, and no file by its path. A planner serves one
 * thread; {@link #parse} begins the next query.
 */
public final class LockstepPlanner implements Planner {
  private final FrameworkConfig config;
  private final Language language;
  private final Context context;
  private RelDataTypeFactory types;
  private final QueryTranslator translator;
  private RelOptCluster cluster;
  private @Nullable ValidatedQuery query;

  private LockstepPlanner(FrameworkConfig config, Dialect dialect) {
    this.config = config;
    this.language = new Language(dialect, dialect.timeDigits(), zone(config.getContext()));
    this.context = Contexts.chain(config.getContext(), Contexts.of(language.zone()));
    this.types =
        new LockstepTypeFactory(
            dialect.timeDigits(), config.getTypeSystem(), Util.getDefaultCharset());
    CalciteSchema schema =
        CalciteSchema.from(
            requireNonNull(config.getDefaultSchema(), "The configuration has no default schema"));
    this.translator =
        new QueryTranslator(
                schema.root(),
                schema.path(null),
                language,
                new HostOperators(config.getOperatorTable()),
                checkpoint(context))
            .withHost(config.getConvertletTable(), config.getViewExpander());
    this.cluster = newCluster(config, context, types);
  }

  /** Returns a planner for the dialect {@code standard}. */
  public static LockstepPlanner create(FrameworkConfig config) {
    return new LockstepPlanner(config, Dialect.STANDARD);
  }

  /**
   * Returns a planner for a dialect, such as {@code tdengine} or {@code questdb}.
   *
   * @throws IllegalArgumentException if no dialect has that name
   */
  public static LockstepPlanner create(FrameworkConfig config, String dialect) {
    return new LockstepPlanner(
        config,
        Dialect.named(dialect)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "The dialect must be one of "
                            + List.of(Dialect.values())
                            + ", not "
                            + dialect)));
  }

  private static ZoneId zone(Context context) {
    return context
        .maybeUnwrap(ZoneId.class)
        .or(
            () ->
                context
                    .maybeUnwrap(CalciteConnectionConfigImpl.class)
                    .filter(settings -> settings.isSet(CalciteConnectionProperty.TIME_ZONE))
                    .map(settings -> TimeZone.getTimeZone(settings.timeZone()).toZoneId()))
        .orElse(ZoneOffset.UTC);
  }

  private static Runnable checkpoint(Context context) {
    CancelFlag flag = context.unwrap(CancelFlag.class);
    return () -> {
      if (flag != null && flag.isCancelRequested()) {
        throw Static.RESOURCE.preparationAborted().ex();
      }
    };
  }

  /** Sets a planner up as Calcite's own {@code Planner} does, so that its programs work. */
  private static RelOptCluster newCluster(
      FrameworkConfig config, Context context, RelDataTypeFactory types) {
    VolcanoPlanner planner = new VolcanoPlanner(config.getCostFactory(), context);
    if (config.getTraitDefs() == null) {
      planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
      planner.addRelTraitDef(RelCollationTraitDef.INSTANCE);
    } else {
      config.getTraitDefs().forEach(planner::addRelTraitDef);
    }
    RelOptUtil.registerDefaultRules(planner, false, false);
    // Calcite's own executor would fold constants at millisecond precision and in UTC.
    planner.setExecutor(
        Objects.requireNonNullElse(
            config.getExecutor(), (builder, constants, results) -> results.addAll(constants)));
    return RelOptCluster.create(planner, new RexBuilder(types));
  }

  @Override
  public SqlNode parse(Reader source) throws SqlParseException {
    reset();
    try {
      String text = CharStreams.toString(source);
      chooseCharset(text);
      ParsedStatement statement = StatementParser.parse(text, language, checkpoint(context));
      if (statement instanceof ParsedStatement.Query parsed) {
        return parsed.query();
      }
      throw new StatementException(new SqlParserPos(1, 1), "Only a query can be planned");
    } catch (StatementException e) {
      throw parseFault(e, new SqlParserPos(e.line(), e.column()));
    } catch (IOException e) {
      throw parseFault(e, SqlParserPos.ZERO);
    }
  }

  /**
   * Text has Calcite's default character set unless a literal may not fit in it. Calcite names any
   * other in the SQL that it sends to a database, and few databases understand that.
   */
  private void chooseCharset(String text) {
    boolean fits =
        Util.getDefaultCharset().newEncoder().canEncode(text)
            && !text.contains("\\")
            && !text.contains("&'");
    Charset charset = fits ? Util.getDefaultCharset() : StandardCharsets.UTF_8;
    if (!charset.equals(types.getDefaultCharset())) {
      types = new LockstepTypeFactory(language.timeDigits(), config.getTypeSystem(), charset);
      cluster = newCluster(config, context, types);
    }
  }

  private static SqlParseException parseFault(Exception cause, SqlParserPos position) {
    return new SqlParseException(
        String.valueOf(cause.getMessage()), position, new int[0][], new String[0], cause);
  }

  /** Validates what {@link #parse} returned, which it changes. */
  @Override
  public SqlNode validate(SqlNode parsed) throws ValidationException {
    try {
      query = translator.validate(parsed, cluster);
      return query.syntax();
    } catch (StatementException | LockstepException e) {
      throw new ValidationException(String.valueOf(e.getMessage()), e);
    }
  }

  @Override
  public Pair<SqlNode, RelDataType> validateAndGetType(SqlNode parsed) throws ValidationException {
    return Pair.of(validate(parsed), validated().rowType());
  }

  @Override
  public RelDataType getParameterRowType() {
    RelDataTypeFactory.Builder row = types.builder();
    validated().parameterTypes().forEach(type -> row.add("?" + row.getFieldCount(), type));
    return row.build();
  }

  /** Converts the query that was validated last. Some faults in a query show only here. */
  @Override
  public RelRoot rel(SqlNode validated) throws RelConversionException {
    try {
      RelRoot root = validated().toRoot();
      return root.withRel(Plans.withFreshTraits(root.rel));
    } catch (StatementException | LockstepException e) {
      throw new RelConversionException(String.valueOf(e.getMessage()), e);
    }
  }

  /**
   * Returns the plan of {@link #rel}.
   *
   * @deprecated as in {@link Planner}
   */
  @Deprecated
  @Override
  @SuppressWarnings("InlineMeSuggester")
  public RelNode convert(SqlNode validated) throws RelConversionException {
    return rel(validated).rel;
  }

  private ValidatedQuery validated() {
    if (query == null) {
      throw new IllegalStateException("No query has been validated");
    }
    return query;
  }

  @Override
  public RelNode transform(int program, RelTraitSet requiredTraits, RelNode plan) {
    return config
        .getPrograms()
        .get(program)
        .run(plan.getCluster().getPlanner(), plan, requiredTraits, List.of(), List.of());
  }

  @Override
  public RelDataTypeFactory getTypeFactory() {
    return types;
  }

  @Override
  public RelTraitSet getEmptyTraitSet() {
    return cluster.getPlanner().emptyTraitSet();
  }

  @Override
  public void reset() {
    if (query != null) {
      query = null;
      cluster = newCluster(config, context, types);
    }
  }

  @Override
  public void close() {
    reset();
  }
}
