package dev.lockstep.jdbc.internal.host;

import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.adapter.internal.catalog.FileAccess;
import dev.lockstep.adapter.internal.catalog.LockstepSchema;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.Workspace;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.config.CalciteConnectionConfig;
import org.apache.calcite.config.CalciteConnectionConfigImpl;
import org.apache.calcite.config.CalciteConnectionProperty;
import org.apache.calcite.jdbc.CalciteConnection;
import org.apache.calcite.jdbc.CalcitePrepare;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.prepare.CalciteCatalogReader;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelProtoDataType;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.lookup.LikePattern;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.jspecify.annotations.Nullable;

/** The schemas of the Calcite connection or planner that is preparing a statement. */
final class HostConnection {
  private static final String STATE_NAME = "$lockstep";

  private final CalciteSchema root;
  private final List<String> defaultPath;
  private final CalciteConnectionConfig config;

  /** The {@code fileAccess} of the host's connection, if it has one. */
  private final Map<String, String> connectionAccess = new HashMap<>();

  HostConnection(CalciteSchema root, List<String> defaultPath, CalciteConnectionConfig config) {
    this.root = root;
    this.defaultPath = defaultPath;
    this.config = config;
  }

  static HostConnection of(SchemaPlus defaultSchema) {
    CalciteSchema schema = CalciteSchema.from(defaultSchema);
    return new HostConnection(schema.root(), schema.path(null), CalciteConnectionConfig.DEFAULT);
  }

  /** Returns the connection that is parsing on this thread, or null if a bare planner is. */
  static @Nullable HostConnection ofCurrentConnection() {
    CalcitePrepare.Context context = CalcitePrepare.Dummy.peek();
    if (context == null) {
      return null;
    }
    HostConnection host =
        new HostConnection(
            context.getMutableRootSchema(), context.getDefaultSchemaPath(), context.config());
    if (context.getDataContext().getQueryProvider() instanceof CalciteConnection connection) {
      connection
          .getProperties()
          .forEach(
              (name, value) -> {
                if (FileAccess.PROPERTY.equalsIgnoreCase(name.toString())) {
                  host.connectionAccess.put(FileAccess.PROPERTY, value.toString());
                }
              });
    }
    return host;
  }

  Language language() {
    SessionSettings settings = SessionSettings.defaults().with(properties());
    return new Language(settings.dialect(), settings.dialect().timeDigits(), settings.zone());
  }

  /** Returns whether a dialect was chosen, which then also gives queries without tables meaning. */
  boolean declaresDialect() {
    return properties().containsKey("dialect");
  }

  /** Calcite's own timeZone counts only if it is given: its default is the JVM's zone. */
  private Map<String, String> properties() {
    Map<String, String> properties = new HashMap<>(schemaProperties());
    if (config instanceof CalciteConnectionConfigImpl given
        && given.isSet(CalciteConnectionProperty.TIME_ZONE)) {
      properties.putIfAbsent("timeZone", config.timeZone());
    }
    return properties;
  }

  /** Returns the settings of the default schema, or else of the first that is Lockstep's. */
  private Map<String, String> schemaProperties() {
    if (schemaAt(defaultPath) instanceof LockstepSchema schema) {
      return schema.properties();
    }
    for (String name : root.subSchemas().getNames(LikePattern.any())) {
      if (schemaAt(List.of(name)) instanceof LockstepSchema schema) {
        return schema.properties();
      }
    }
    return Map.of();
  }

  private @Nullable Object schemaAt(List<String> path) {
    CalciteSchema schema = path.size() == 1 ? root.getSubSchema(path.get(0), false) : null;
    return schema == null ? null : schema.schema;
  }

  SqlOperatorTable operators() {
    return SqlOperatorTables.chain(
        Objects.requireNonNull(config.fun(SqlOperatorTable.class, SqlStdOperatorTable.instance())),
        new CalciteCatalogReader(root, defaultPath, new JavaTypeFactoryImpl(), config));
  }

  /** Returns whether names without a schema are looked up in one of Lockstep's. */
  boolean startsInLockstep() {
    State state = state();
    return isLockstepSchema(
        state == null || !state.hostPath.equals(defaultPath)
            ? defaultPath
            : List.of(state.session.schema()));
  }

  boolean isLockstepTable(SqlIdentifier name) {
    return name.isSimple()
        ? startsInLockstep() && root.getTable(name.getSimple(), false) == null
        : isLockstepSchema(name.skipLast(1).names);
  }

  private boolean isLockstepSchema(List<String> path) {
    Object schema = schemaAt(path);
    State state = state();
    if (schema == null && state != null && path.size() == 1) {
      return state.session.schemas().stream().anyMatch(path.get(0)::equalsIgnoreCase);
    }
    return schema instanceof LockstepSchema;
  }

  /** Returns the session that lasts as long as the root schema, in the host's default schema. */
  Session session() {
    synchronized (root) {
      String schema = defaultPath.isEmpty() ? null : defaultPath.get(0);
      State state = state();
      if (state == null || !state.hostPath.equals(defaultPath)) {
        Workspace workspace =
            state != null
                ? state.workspace
                : new Workspace(
                    SessionSettings.defaults().with(connectionAccess),
                    AccessPolicy.unrestricted(null),
                    root.plus(),
                    null);
        state = new State(workspace, workspace.connect(properties()), defaultPath);
        if (schema != null) {
          state.session.use(schema);
        }
        root.add(STATE_NAME, state);
      }
      return state.session;
    }
  }

  private @Nullable State state() {
    CalciteSchema.TypeEntry entry = root.getType(STATE_NAME, true);
    return entry != null && entry.getType() instanceof State state ? state : null;
  }

  /**
   * What Lockstep remembers about a connection. Calcite has no place for such a thing, so it is
   * kept among the root schema's types, which no listing shows, and ends with the schema.
   */
  private record State(Workspace workspace, Session session, List<String> hostPath)
      implements RelProtoDataType {
    @Override
    public RelDataType apply(RelDataTypeFactory types) {
      return types.createUnknownType();
    }
  }
}
