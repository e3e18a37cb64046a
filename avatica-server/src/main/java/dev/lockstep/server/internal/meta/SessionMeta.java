package dev.lockstep.server.internal.meta;

import static java.util.Objects.requireNonNullElse;

import com.google.common.primitives.Ints;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.jdbc.internal.driver.CatalogListings;
import dev.lockstep.jdbc.internal.driver.DatabaseDescription;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.avatica.Meta.ConnectionProperties;
import org.apache.calcite.avatica.Meta.Frame;
import org.apache.calcite.avatica.Meta.MetaResultSet;
import org.apache.calcite.avatica.Meta.StatementHandle;
import org.apache.calcite.avatica.MetaImpl;
import org.apache.calcite.avatica.NoSuchStatementException;
import org.apache.calcite.avatica.QueryState;
import org.apache.calcite.avatica.proto.Requests;
import org.apache.calcite.avatica.remote.MetaDataOperation;
import org.apache.calcite.avatica.remote.ProtobufMeta;
import org.apache.calcite.avatica.remote.TypedValue;
import org.jspecify.annotations.Nullable;

/** Carries out Avatica's calls. */
public class SessionMeta extends MetaImpl implements ProtobufMeta {
  private final RemoteConnections clients;
  private final Supplier<RemoteCaller> callers;

  /** Takes the connections, and a way to learn who has sent this thread's request. */
  public SessionMeta(RemoteConnections clients, Supplier<RemoteCaller> callers) {
    super(null);
    this.clients = clients;
    this.callers = callers;
  }

  /** Work for a connection. */
  private interface Call<T> {
    T apply(RemoteConnection client) throws SQLException;
  }

  private <T> T call(String connectionId, Call<T> work) {
    try {
      return work.apply(clients.get(connectionId, callers.get()));
    } catch (LockstepException e) {
      throw AvaticaErrors.of(e);
    } catch (SQLException e) {
      throw AvaticaErrors.of(
          new LockstepException(Code.UNSUPPORTED, String.valueOf(e.getMessage())));
    }
  }

  private <T> T call(StatementHandle handle, Function<RemoteStatement, T> work)
      throws NoSuchStatementException {
    RemoteStatement statement =
        clients.get(handle.connectionId, callers.get()).statement(handle.id);
    if (statement == null) {
      throw new NoSuchStatementException(handle);
    }
    return call(handle.connectionId, client -> work.apply(statement));
  }

  @Override
  public void openConnection(ConnectionHandle connection, @Nullable Map<String, String> info) {
    Map<String, String> properties = new HashMap<>(requireNonNullElse(info, Map.of()));
    properties.putAll(callers.get().properties());
    try {
      clients.open(connection.id, properties, callers.get());
    } catch (LockstepException e) {
      throw AvaticaErrors.of(e);
    }
  }

  @Override
  public void closeConnection(ConnectionHandle connection) {
    if (clients.find(connection.id, callers.get()) != null) {
      clients.close(connection.id);
    }
  }

  @Override
  public ConnectionProperties connectionSync(
      ConnectionHandle connection, ConnectionProperties properties) {
    return call(connection.id, client -> client.sync(properties));
  }

  @Override
  public void commit(ConnectionHandle connection) {
    call(
        connection.id,
        client -> {
          client.connection().commit();
          return client;
        });
  }

  @Override
  public void rollback(ConnectionHandle connection) {
    call(
        connection.id,
        client -> {
          client.connection().rollback();
          return client;
        });
  }

  @Override
  public StatementHandle createStatement(ConnectionHandle connection) {
    int id = call(connection.id, client -> client.add(new RemoteStatement(client)));
    return new StatementHandle(connection.id, id, null);
  }

  @Override
  public StatementHandle prepare(ConnectionHandle connection, @Nullable String text, long maxRows) {
    String sql = requireNonNullElse(text, "");
    return call(
        connection.id,
        client -> {
          PreparedSql prepared = client.prepare(sql, callers.get());
          int id = client.add(new RemoteStatement(client, sql, prepared, maxRows));
          return new StatementHandle(
              connection.id, id, AvaticaValues.signature(sql, prepared.columns(), prepared));
        });
  }

  @Override
  public void closeStatement(StatementHandle handle) {
    RemoteConnection client = clients.find(handle.connectionId, callers.get());
    if (client != null) {
      client.closeStatement(handle.id);
    }
  }

  @Override
  public ExecuteResult prepareAndExecute(
      StatementHandle handle,
      @Nullable String text,
      long maxRows,
      int frameRows,
      PrepareCallback callback)
      throws NoSuchStatementException {
    String sql = requireNonNullElse(text, "");
    MetaResultSet result =
        call(
            handle,
            statement -> statement.executeText(handle, sql, maxRows, frameRows, callers.get()));
    return new ExecuteResult(List.of(result));
  }

  @SuppressWarnings("deprecation") // The interface still demands it.
  @Override
  public ExecuteResult prepareAndExecute(
      StatementHandle handle, String sql, long maxRows, PrepareCallback callback)
      throws NoSuchStatementException {
    return prepareAndExecute(handle, sql, maxRows, 0, callback);
  }

  @Override
  public ExecuteResult execute(
      StatementHandle handle, @Nullable List<TypedValue> values, int frameRows)
      throws NoSuchStatementException {
    List<TypedValue> given = requireNonNullElse(values, List.of());
    MetaResultSet result =
        call(
            handle,
            statement -> statement.executePrepared(handle, given, frameRows, callers.get()));
    return new ExecuteResult(List.of(result));
  }

  @SuppressWarnings("deprecation") // The interface still demands it.
  @Override
  public ExecuteResult execute(StatementHandle handle, List<TypedValue> values, long frameRows)
      throws NoSuchStatementException {
    return execute(handle, values, Ints.saturatedCast(frameRows));
  }

  @Override
  public ExecuteBatchResult prepareAndExecuteBatch(StatementHandle handle, List<String> texts)
      throws NoSuchStatementException {
    return new ExecuteBatchResult(
        call(handle, statement -> statement.executeTexts(texts, callers.get())));
  }

  @Override
  public ExecuteBatchResult executeBatch(StatementHandle handle, List<List<TypedValue>> batch)
      throws NoSuchStatementException {
    return new ExecuteBatchResult(
        call(handle, statement -> statement.executePreparedBatch(batch, callers.get())));
  }

  @Override
  public ExecuteBatchResult executeBatchProtobuf(
      StatementHandle handle, List<Requests.UpdateBatch> updates) throws NoSuchStatementException {
    List<List<TypedValue>> batch = new ArrayList<>();
    for (Requests.UpdateBatch update : updates) {
      batch.add(update.getParameterValuesList().stream().map(TypedValue::fromProto).toList());
    }
    return executeBatch(handle, batch);
  }

  @Override
  public Frame fetch(StatementHandle handle, long offset, int frameRows)
      throws NoSuchStatementException {
    return call(handle, statement -> statement.fetch(offset, frameRows, callers.get()));
  }

  /**
   * Starts a listing for which the protocol has no request, as phoenixdb asks. It refuses to run a
   * lost query again and skip ahead, which could splice two different results.
   */
  @Override
  public boolean syncResults(StatementHandle handle, QueryState state, long offset)
      throws NoSuchStatementException {
    if (offset == 0 && state.metaDataOperation == MetaDataOperation.GET_INDEX_INFO) {
      return call(handle, statement -> false);
    }
    if (offset == 0
        && state.metaDataOperation == MetaDataOperation.GET_PRIMARY_KEYS
        && state.operationArgs.length == 3) {
      String schema = Objects.toString(state.operationArgs[1], null);
      String table = Objects.toString(state.operationArgs[2], null);
      return call(
          handle,
          statement -> {
            statement.openPrimaryKeys(schema, table, callers.get());
            return true;
          });
    }
    throw AvaticaErrors.of(
        new LockstepException(Code.CANCELLED, "The result is gone; run the query again"));
  }

  @Override
  public Map<DatabaseProperty, Object> getDatabaseProperties(ConnectionHandle connection) {
    Map<DatabaseProperty, Object> properties = new EnumMap<>(DatabaseProperty.class);
    for (DatabaseProperty property : DatabaseProperty.values()) {
      Object ours =
          property.isJdbc ? DatabaseDescription.constant(property.method.getName()) : null;
      properties.put(property, requireNonNullElse(ours, property.defaultValue));
    }
    return properties;
  }

  @Override
  public MetaResultSet getCatalogs(ConnectionHandle connection) {
    return list(connection, listings -> CatalogListings.empty("getCatalogs"));
  }

  @Override
  public MetaResultSet getSchemas(ConnectionHandle connection, String catalog, Pat schemas) {
    return list(connection, listings -> listings.schemas(schemas.s));
  }

  @Override
  public MetaResultSet getTableTypes(ConnectionHandle connection) {
    return list(connection, listings -> CatalogListings.tableTypes());
  }

  @Override
  public MetaResultSet getTables(
      ConnectionHandle connection, String catalog, Pat schemas, Pat tables, List<String> types) {
    return list(connection, listings -> listings.tables(schemas.s, tables.s, types));
  }

  @Override
  public MetaResultSet getColumns(
      ConnectionHandle connection, String catalog, Pat schemas, Pat tables, Pat columns) {
    return list(connection, listings -> listings.columns(schemas.s, tables.s, columns.s));
  }

  @Override
  public MetaResultSet getTypeInfo(ConnectionHandle connection) {
    return list(connection, listings -> CatalogListings.types());
  }

  /** Returns a listing in one frame, so that its statement need not be remembered. */
  private MetaResultSet list(
      ConnectionHandle connection, Function<CatalogListings, StatementOutcome.Rows> choice) {
    return call(
        connection.id,
        client -> {
          StatementOutcome.Rows listing = choice.apply(new CatalogListings(client.session()));
          List<Object> rows = new ArrayList<>();
          try (BatchReader reader = listing.reader()) {
            for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
              for (int row = 0; row < batch.size(); row++) {
                rows.add(AvaticaValues.row(batch, row, listing.columns(), ZoneOffset.UTC));
              }
            }
          }
          return MetaResultSet.create(
              connection.id,
              client.nextStatementId(),
              true,
              AvaticaValues.signature("", listing.columns(), null),
              new Frame(0, true, rows));
        });
  }
}
