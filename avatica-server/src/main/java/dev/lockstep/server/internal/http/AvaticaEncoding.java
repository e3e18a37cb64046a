package dev.lockstep.server.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.server.internal.meta.AvaticaErrors;
import java.io.IOException;
import org.apache.calcite.avatica.metrics.MetricsSystem;
import org.apache.calcite.avatica.metrics.noop.NoopMetricsSystem;
import org.apache.calcite.avatica.proto.Common.WireMessage;
import org.apache.calcite.avatica.proto.Requests.ExecuteRequest;
import org.apache.calcite.avatica.remote.Handler.HandlerResponse;
import org.apache.calcite.avatica.remote.JsonHandler;
import org.apache.calcite.avatica.remote.JsonService;
import org.apache.calcite.avatica.remote.ProtobufHandler;
import org.apache.calcite.avatica.remote.ProtobufTranslation;
import org.apache.calcite.avatica.remote.Service;

/**
 * Avatica's two serializations. Each request is answered in its own.
 *
 * <p>Clients send a prepared statement's signature back with it, and Avatica loads any class that a
 * signature names, so it is removed before Avatica reads the request.
 */
enum AvaticaEncoding {
  PROTOBUF("application/octet-stream") {
    @Override
    HandlerResponse<byte[]> dispatch(Service service, byte[] body) throws IOException {
      WireMessage.Builder message = WireMessage.parseFrom(body).toBuilder();
      if (message.getName().equals(ExecuteRequest.class.getName())) {
        ExecuteRequest.Builder request =
            ExecuteRequest.parseFrom(message.getWrappedMessage()).toBuilder();
        request.getStatementHandleBuilder().clearSignature();
        message.setWrappedMessage(request.build().toByteString());
      }
      return handler(service).apply(message.build().toByteArray());
    }

    @Override
    HandlerResponse<byte[]> refuse(Service service, LockstepException refusal) {
      return handler(service).convertToErrorResponse(AvaticaErrors.of(refusal));
    }

    private ProtobufHandler handler(Service service) {
      return new ProtobufHandler(service, TRANSLATION, NO_METRICS);
    }
  },

  JSON("application/json;charset=utf-8") {
    @Override
    HandlerResponse<byte[]> dispatch(Service service, byte[] body) throws IOException {
      JsonNode request = JsonService.MAPPER.readTree(body);
      if (!request.path("request").isTextual()) {
        throw new IOException("no request field");
      }
      if (request.path("statementHandle") instanceof ObjectNode handle) {
        handle.remove("signature");
      }
      return bytes(new JsonHandler(service, NO_METRICS).apply(request.toString()));
    }

    @Override
    HandlerResponse<byte[]> refuse(Service service, LockstepException refusal) {
      return bytes(
          new JsonHandler(service, NO_METRICS).convertToErrorResponse(AvaticaErrors.of(refusal)));
    }

    private HandlerResponse<byte[]> bytes(HandlerResponse<String> answer) {
      return new HandlerResponse<>(answer.getResponse().getBytes(UTF_8), answer.getStatusCode());
    }
  };

  private static final MetricsSystem NO_METRICS = NoopMetricsSystem.getInstance();
  private static final ProtobufTranslation TRANSLATION = new PortableTranslation();

  /** A protobuf request starts with a tag, a length and the name of its class. */
  private static final String PROTOBUF_NAME = "org.apache.calcite.avatica.proto.";

  private final String contentType;

  AvaticaEncoding(String contentType) {
    this.contentType = contentType;
  }

  static AvaticaEncoding of(byte[] body) {
    int length = PROTOBUF_NAME.length();
    return body.length > 2 + length && new String(body, 2, length, ISO_8859_1).equals(PROTOBUF_NAME)
        ? PROTOBUF
        : JSON;
  }

  String contentType() {
    return contentType;
  }

  HandlerResponse<byte[]> answer(Service service, byte[] body) {
    try {
      return dispatch(service, body);
    } catch (IOException e) {
      return refuse(
          service,
          new LockstepException(
              Code.INVALID_VALUE, "The body is no Avatica request in protobuf or JSON"));
    }
  }

  abstract HandlerResponse<byte[]> dispatch(Service service, byte[] body) throws IOException;

  abstract HandlerResponse<byte[]> refuse(Service service, LockstepException refusal);
}
