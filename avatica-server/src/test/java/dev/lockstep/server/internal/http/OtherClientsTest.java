package dev.lockstep.server.internal.http;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.util.List;
import org.apache.calcite.avatica.proto.Common;
import org.apache.calcite.avatica.proto.Requests;
import org.apache.calcite.avatica.proto.Responses;
import org.junit.jupiter.api.Test;

/**
 * Sends the protobuf requests of Apache's Go client and of Python's phoenixdb, and reads from each
 * answer the fields that they read.
 */
class OtherClientsTest extends ServerTestBase {
  private static final String ID = "connection_id: 'c' ";
  private static final String GO_PROPERTIES =
      "info {key: 'AutoCommit' value: 'true'} info {key: 'Consistency' value: '8'}";

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @Test
  void goConnectsToASchemaAndBindsValues() throws Exception {
    try (Connection other = connect()) {
      other.createStatement().execute("CREATE DATABASE plant");
      other
          .createStatement()
          .execute("CREATE TABLE plant.t (ts TIMESTAMP, r REAL, d DECIMAL(4, 2), y VARBINARY)");
    }
    call(
        Requests.OpenConnectionRequest.class,
        ID + GO_PROPERTIES + " info {key: 'schema' value: 'plant'}");
    call(Requests.DatabasePropertyRequest.class, ID);
    call(Requests.ConnectionSyncRequest.class, ID + "conn_props {has_auto_commit: true}");
    Common.StatementHandle insert =
        Responses.PrepareResponse.parseFrom(
                call(
                    Requests.PrepareRequest.class,
                    ID + "sql: 'INSERT INTO t VALUES (?, ?, ?, ?)' max_rows_total: -1"))
            .getStatement();
    assertThat(
        insert.getSignature().getParametersList().stream()
            .map(Common.AvaticaParameter::getTypeName)
            .toList(),
        is(List.of("TIMESTAMP", "REAL", "DECIMAL", "VARBINARY")));
    ByteString inserted =
        call(
            Requests.ExecuteRequest.class,
            "statementHandle {"
                + insert
                + "} has_parameter_values: true first_frame_max_size: 2147483647"
                + " parameter_values {type: JAVA_SQL_TIMESTAMP number_value: 1500}"
                + " parameter_values {type: DOUBLE double_value: 2.5}"
                + " parameter_values {type: BIG_DECIMAL string_value: '1.25'}"
                + " parameter_values {type: BYTE_STRING bytes_value: 'hi'}");
    assertThat(
        Responses.ExecuteResponse.parseFrom(inserted).getResults(0).getUpdateCount(), is(1L));
    call(Requests.CommitRequest.class, ID);

    Common.Row row = run(createStatement(), "SELECT * FROM t", -1).getRows(0);
    assertThat(row.getValue(0).getScalarValue().getNumberValue(), is(1500L));
    assertThat(row.getValue(1).getScalarValue().getDoubleValue(), is(2.5));
    assertThat(row.getValue(2).getScalarValue().getStringValue(), is("1.25"));
    assertThat(row.getValue(3).getScalarValue().getBytesValue().toStringUtf8(), is("hi"));
  }

  @Test
  void anUnknownSchemaTakesNoConnection() throws Exception {
    HttpResponse<byte[]> answer =
        post(Requests.OpenConnectionRequest.class, ID + "info {key: 'schema' value: 'absent'}");
    assertThat(
        Responses.ErrorResponse.parseFrom(unwrap(answer)).getErrorMessage(),
        containsString("absent"));
    assertThat(http("GET /health HTTP/1.1", ""), containsString("\"connections\":0"));
  }

  @Test
  void aRealIsADoubleInEveryFrameAndStillAFloatForJava() throws Exception {
    openAsPhoenixdb();
    String sql = "SELECT CAST(nullif(i, 0) + 0.5 AS REAL) FROM n WHERE i < 3 ORDER BY i";
    int statement = createStatement();
    Common.Frame first = run(statement, sql, 2);
    assertThat(first.getRows(0).getValue(0).getScalarValue().getNull(), is(true));
    assertThat(first.getRows(1).getValue(0).getScalarValue().getDoubleValue(), is(1.5));
    assertThat(
        fetch(statement, 2).getRows(0).getValue(0).getScalarValue().getDoubleValue(), is(2.5));
    try (Connection java = connect()) {
      assertThat(query(java, sql), is(List.of("null", "1.5", "2.5")));
    }
  }

  @Test
  void phoenixdbListsKeysAndIndexes() throws Exception {
    openAsPhoenixdb();
    int statement = createStatement();
    run(statement, "CREATE TABLE keyed (v INT, ts TIMESTAMP, PRIMARY KEY (ts))", 2000);
    String table = "args {type: NULL} args {type: NULL} args {type: STRING string_value: 'keyed'}";

    assertThat(list(statement, "GET_PRIMARY_KEYS " + table), is(true));
    Common.Frame keys = fetch(statement, 0);
    assertThat(keys.getRowsCount(), is(1));
    assertThat(keys.getDone(), is(true));
    assertThat(keys.getRows(0).getValue(3).getScalarValue().getStringValue(), is("ts"));
    assertThat(keys.getRows(0).getValue(4).getScalarValue().getNumberValue(), is(1L));

    assertThat(list(statement, "GET_PRIMARY_KEYS" + " args {type: NULL}".repeat(3)), is(true));
    assertThat(fetch(statement, 0).getDone(), is(true));
    assertThat(
        list(statement, "GET_INDEX_INFO " + table + " args {type: BOOL}".repeat(2)), is(false));
  }

  private void openAsPhoenixdb() throws Exception {
    call(Requests.OpenConnectionRequest.class, ID);
    call(
        Requests.ConnectionSyncRequest.class,
        ID + "conn_props {has_auto_commit: true has_read_only: true}");
  }

  private int createStatement() throws Exception {
    return Responses.CreateStatementResponse.parseFrom(
            call(Requests.CreateStatementRequest.class, ID))
        .getStatementId();
  }

  private Common.Frame run(int statement, String sql, int frameRows) throws Exception {
    String fields =
        "statement_id: " + statement + " sql: '" + sql + "' first_frame_max_size: " + frameRows;
    return Responses.ExecuteResponse.parseFrom(
            call(Requests.PrepareAndExecuteRequest.class, ID + fields))
        .getResults(0)
        .getFirstFrame();
  }

  private Common.Frame fetch(int statement, int offset) throws Exception {
    String fields = "statement_id: " + statement + " offset: " + offset + " frame_max_size: 2000";
    return Responses.FetchResponse.parseFrom(call(Requests.FetchRequest.class, ID + fields))
        .getFrame();
  }

  private boolean list(int statement, String operation) throws Exception {
    String fields =
        "statement_id: "
            + statement
            + " state {type: METADATA has_args: true has_op: true op: "
            + operation
            + "}";
    return Responses.SyncResultsResponse.parseFrom(
            call(Requests.SyncResultsRequest.class, ID + fields))
        .getMoreResults();
  }

  private ByteString call(Class<? extends Message> request, String fields) throws Exception {
    HttpResponse<byte[]> answer = post(request, fields);
    assertThat(unwrap(answer).toStringUtf8(), answer.statusCode(), is(200));
    return unwrap(answer);
  }

  private HttpResponse<byte[]> post(Class<? extends Message> request, String fields)
      throws Exception {
    Common.WireMessage message =
        Common.WireMessage.newBuilder()
            .setName(request.getName())
            .setWrappedMessage(TextFormat.parse(fields, request).toByteString())
            .build();
    return client.send(
        HttpRequest.newBuilder(URI.create(server().url()))
            .header("Content-Type", "application/x-google-protobuf")
            .POST(HttpRequest.BodyPublishers.ofByteArray(message.toByteArray()))
            .build(),
        HttpResponse.BodyHandlers.ofByteArray());
  }

  private static ByteString unwrap(HttpResponse<byte[]> answer) throws IOException {
    return Common.WireMessage.parseFrom(answer.body()).getWrappedMessage();
  }
}
