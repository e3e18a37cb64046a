package dev.lockstep.session.internal;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.adapter.internal.catalog.FileAccess;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.CalciteVersion;
import dev.lockstep.session.internal.catalog.Catalog;
import dev.lockstep.session.internal.catalog.Database;
import dev.lockstep.session.internal.catalog.WritersLock;
import dev.lockstep.session.internal.command.SharedState;
import dev.lockstep.session.internal.command.StatementFailures;
import dev.lockstep.session.internal.settings.ServerParameters;
import dev.lockstep.session.internal.settings.SessionSettings;
import dev.lockstep.session.internal.system.CatalogNumbers;
import dev.lockstep.session.internal.system.SystemCatalog;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.ZoneId;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.model.ModelHandler;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;

/** The tables and cached plans that sessions share. Any number of threads may use it. */
public final class Workspace {
  /** The database that holds the directory's files, and in which sessions start by default. */
  private static final String MAIN = "main";

  /** A plan counts as the length of its text, and at least as this. */
  private static final int MIN_PLAN_WEIGHT = 4096;

  private static final int MAX_PLANS = 1024;

  private final SessionSettings settings;
  private final SharedState shared;
  private final Catalog catalog;
  private final String defaultSchema;

  /** A plan keeps its tables' rows alive, so it must give way when memory is short. */
  private final Cache<PlanKey, CommandCompiler.Compiled> plans =
      CacheBuilder.newBuilder()
          .maximumWeight((long) MAX_PLANS * MIN_PLAN_WEIGHT)
          .<PlanKey, CommandCompiler.Compiled>weigher(
              (key, plan) -> Math.max(MIN_PLAN_WEIGHT, key.sql().length()))
          .softValues()
          .build();

  /** All that a plan depends on, apart from the tables. Only one that reads them has parameters. */
  record PlanKey(
      String sql,
      String schema,
      Map<Integer, Type> exactTypes,
      Dialect dialect,
      ZoneId zone,
      DayOfWeek firstDayOfWeek,
      boolean optionalRules,
      @Nullable ServerParameters parameters) {
    PlanKey with(ServerParameters read) {
      return new PlanKey(
          sql, schema, exactTypes, dialect, zone, firstDayOfWeek, optionalRules, read);
    }
  }

  private record Host(@Nullable SchemaPlus root, @Nullable String defaultSchema) {}

  /**
   * Opens the directory and the model that the settings name. Their {@code fileAccess} may narrow
   * the access, as may the model's.
   */
  public Workspace(SessionSettings settings, AccessPolicy access) {
    this(settings, access, readModel(settings.model()));
  }

  /** Opens a workspace over the schemas of a Calcite host, starting in one of them if named. */
  public Workspace(
      SessionSettings settings,
      AccessPolicy access,
      SchemaPlus root,
      @Nullable String defaultSchema) {
    this(settings, access, new Host(root, defaultSchema));
  }

  private Workspace(Workspace other) {
    AccessPolicy access = other.shared.access();
    this.settings = other.settings;
    this.catalog = other.catalog;
    this.defaultSchema = other.defaultSchema;
    this.shared =
        new SharedState(
            catalog,
            new AccessPolicy(access.directory(), access.confined(), access.writesFiles(), true),
            plans::invalidateAll,
            other.shared.systemObjects());
  }

  private Workspace(SessionSettings settings, AccessPolicy access, Host host) {
    CalciteVersion.check();
    this.settings = settings;
    this.catalog = new Catalog(host.root(), settings.resources().budget());
    if (catalog.schemaName(MAIN) == null) {
      catalog.add(new Database(MAIN, 0, settings.directory()));
    } else if (settings.directory() != null) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "The directory's files would be in the schema main, which the model has too; rename that");
    }
    String wanted = host.defaultSchema() == null ? MAIN : host.defaultSchema();
    String spelled = catalog.schemaName(wanted);
    if (spelled == null) {
      throw new LockstepException(
          Code.INVALID_VALUE, "The default schema " + wanted + " is not in the model");
    }
    this.defaultSchema = spelled;
    FileAccess files = settings.fileAccess().narrower(catalog.fileAccess());
    CatalogNumbers numbers = new CatalogNumbers();
    this.shared =
        new SharedState(
            catalog,
            access.narrowedTo(files, modelDirectory()),
            plans::invalidateAll,
            context -> new SystemCatalog(context, numbers));
  }

  /** Without a directory of its own, a relative path starts at that of a model's schema. */
  private @Nullable Path modelDirectory() {
    return Stream.concat(
            Stream.ofNullable(catalog.database(defaultSchema)), catalog.databases().stream())
        .map(Database::directory)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private static Host readModel(@Nullable String model) {
    if (model == null) {
      return new Host(null, null);
    }
    SchemaPlus root = CalciteSchema.createRootSchema(false, false).plus();
    try {
      return new Host(root, new ModelHandler(root, model).defaultSchemaName());
    } catch (IOException | RuntimeException e) {
      throw StatementFailures.ofModel(model, e);
    }
  }

  /**
   * Starts a session with this workspace's settings, changed by the given properties. The
   * directory, the model and the access to files stay the workspace's.
   */
  public Session connect(Map<String, String> properties) {
    return new Session(this, settings.with(properties));
  }

  /** Returns a way to these tables that may change them, with no more access to files. */
  public Workspace withWritableTables() {
    return new Workspace(this);
  }

  /** Tells of the statement that is writing, or returns null if none is. */
  public WritersLock.@Nullable Status writer() {
    return catalog.writers().status();
  }

  SharedState shared() {
    return shared;
  }

  Catalog catalog() {
    return catalog;
  }

  String defaultSchema() {
    return defaultSchema;
  }

  Cache<PlanKey, CommandCompiler.Compiled> plans() {
    return plans;
  }
}
