package dev.lockstep.server.internal.http;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.proto.Common;
import org.apache.calcite.avatica.proto.Responses;
import org.apache.calcite.avatica.remote.ProtobufTranslationImpl;
import org.apache.calcite.avatica.remote.Service;

/**
 * Writes each REAL twice. Avatica's Java classes keep a float's bits in {@code number_value}, while
 * the clients for Go and Python read {@code double_value}, and would take every REAL for 0.
 */
final class PortableTranslation extends ProtobufTranslationImpl {
  @Override
  public byte[] serializeResponse(Service.Response response) throws IOException {
    byte[] plain = super.serializeResponse(response);
    if (!hasFloat(response)) {
      return plain;
    }
    Common.WireMessage message = Common.WireMessage.parseFrom(plain);
    ByteString body;
    if (response instanceof Service.FetchResponse) {
      Responses.FetchResponse.Builder fetch =
          Responses.FetchResponse.newBuilder().mergeFrom(message.getWrappedMessage());
      addDoubles(fetch.getFrameBuilder());
      body = fetch.build().toByteString();
    } else {
      Responses.ExecuteResponse.Builder execute =
          Responses.ExecuteResponse.newBuilder().mergeFrom(message.getWrappedMessage());
      addDoubles(execute.getResultsBuilder(0).getFirstFrameBuilder());
      body = execute.build().toByteString();
    }
    return message.toBuilder().setWrappedMessage(body).build().toByteArray();
  }

  private static boolean hasFloat(Service.Response response) {
    Meta.Frame frame = null;
    if (response instanceof Service.FetchResponse fetch) {
      frame = fetch.frame;
    } else if (response instanceof Service.ExecuteResponse execute && execute.results != null) {
      frame = execute.results.get(0).firstFrame;
    }
    for (Object row : frame == null ? List.of() : frame.rows) {
      for (Object cell : row instanceof Object[] cells ? Arrays.asList(cells) : (List<?>) row) {
        if (cell instanceof Float) {
          return true;
        }
      }
    }
    return false;
  }

  private static void addDoubles(Common.Frame.Builder frame) {
    for (Common.Row.Builder row : frame.getRowsBuilderList()) {
      for (int i = 0; i < row.getValueCount(); i++) {
        Common.TypedValue value = row.getValue(i).getScalarValue();
        if (value.getType() == Common.Rep.FLOAT) {
          row.getValueBuilder(i)
              .getScalarValueBuilder()
              .setDoubleValue(Float.intBitsToFloat((int) value.getNumberValue()));
        }
      }
    }
  }
}
