package dev.lockstep.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.server.internal.meta.RemoteConnections;
import dev.lockstep.server.internal.meta.RequestRules;
import dev.lockstep.server.internal.meta.SessionMeta;
import dev.lockstep.session.internal.command.StatementFailures;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.avatica.remote.Handler.HandlerResponse;
import org.apache.calcite.avatica.remote.LocalService;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpHeaderValue;
import org.eclipse.jetty.http.HttpMethod;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;

/**
 * Answers HTTP requests. A refusal that a JDBC user should read is sent as an Avatica error: the
 * stock client shows the body of no other status, and repeats a request forever on 503.
 */
final class AvaticaRequestHandler extends Handler.Abstract {
  private static final Duration DRAIN_POLL = Duration.ofMillis(10);

  /** Enough of a body to tell protobuf from JSON. */
  private static final int ENCODING_BYTES = 256;

  private final ServedWorkspace server;
  private final RemoteConnections clients;
  private final int maxRequestBytes;
  private final Set<JettyCaller> exchanges = ConcurrentHashMap.newKeySet();

  AvaticaRequestHandler(ServedWorkspace server, RemoteConnections clients) {
    this.server = server;
    this.clients = clients;
    this.maxRequestBytes = server.options().maxRequestBytes;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws IOException {
    String user = BasicAuthentication.user(request, server.passwords());
    if (!HttpMethod.POST.is(request.getMethod())) {
      if (Request.getPathInContext(request).equals("/health")) {
        int status = server.isStopping() ? HttpStatus.SERVICE_UNAVAILABLE_503 : HttpStatus.OK_200;
        reply(response, status, server.health(), callback);
      } else {
        String hint = "POST Avatica requests here, or GET /health";
        reply(response, HttpStatus.METHOD_NOT_ALLOWED_405, hint, callback);
      }
    } else if (RequestRules.isFromBrowser(
        request.getHeaders()::get, Request.getServerName(request), server.passwords() != null)) {
      reply(response, HttpStatus.FORBIDDEN_403, RequestRules.NO_WEB_PAGES, callback);
    } else if (user == null) {
      // A client that is still sending would see a broken socket rather than the challenge.
      Content.Source.asInputStream(request).skip(maxRequestBytes);
      response.getHeaders().put(HttpHeader.WWW_AUTHENTICATE, "Basic realm=lockstep, charset=UTF-8");
      reply(response, HttpStatus.UNAUTHORIZED_401, "A user and password are needed", callback);
    } else {
      serve(request, new JettyCaller(request, user), response, callback);
    }
    return true;
  }

  private void serve(Request request, JettyCaller exchange, Response response, Callback callback)
      throws IOException {
    BufferedInputStream input = new BufferedInputStream(Content.Source.asInputStream(request));
    input.mark(ENCODING_BYTES);
    AvaticaEncoding encoding = AvaticaEncoding.of(input.readNBytes(ENCODING_BYTES));
    input.reset();
    LocalService service = new LocalService(new SessionMeta(clients, () -> exchange));
    Callback done = Callback.from(() -> exchanges.remove(exchange), callback);
    try {
      HandlerResponse<byte[]> answer;
      try {
        byte[] body = read(input);
        // Only the query's own time limit ends a request that is being worked on.
        request.addIdleTimeoutListener(timeout -> false);
        exchanges.add(exchange);
        answer = encoding.answer(service, body);
      } catch (RuntimeException | AssertionError | StackOverflowError | OutOfMemoryError e) {
        // A client that is still sending would see a broken socket rather than the reason.
        input.transferTo(OutputStream.nullOutputStream());
        answer = encoding.refuse(service, StatementFailures.translate(e));
      }
      if (!exchange.finish()) {
        response.getHeaders().put(HttpHeader.CONNECTION, HttpHeaderValue.CLOSE);
      }
      response.setStatus(answer.getStatusCode());
      response.getHeaders().put(HttpHeader.CONTENT_TYPE, encoding.contentType());
      response.write(true, ByteBuffer.wrap(answer.getResponse()), done);
    } catch (IOException | RuntimeException | Error e) {
      exchange.finish();
      done.failed(e);
    }
  }

  private byte[] read(InputStream input) throws IOException {
    byte[] body = input.readNBytes(maxRequestBytes);
    if (input.read() >= 0) {
      throw RequestRules.tooLarge(maxRequestBytes);
    }
    if (server.isStopping()) {
      throw new LockstepException(Code.CANCELLED, "The server is stopping");
    }
    return body;
  }

  /** Answers in plain text what Jetty itself refuses, such as a malformed request. */
  static boolean explainError(Request request, Response response, Callback callback) {
    int status = response.getStatus();
    reply(response, status, status + " " + HttpStatus.getMessage(status), callback);
    return true;
  }

  private static void reply(Response response, int status, String text, Callback callback) {
    response.setStatus(status);
    response
        .getHeaders()
        .put(HttpHeader.CONTENT_TYPE, text.startsWith("{") ? "application/json" : "text/plain");
    response.write(true, BufferUtil.toBuffer(text + "\n", UTF_8), callback);
  }

  void cancelAbandoned() {
    exchanges.forEach(JettyCaller::cancelIfAbandoned);
  }

  /** Waits a while for the requests that have begun. */
  void drain(Duration patience) {
    long start = System.nanoTime();
    while (!exchanges.isEmpty() && System.nanoTime() - start < patience.toNanos()) {
      Uninterruptibles.sleepUninterruptibly(DRAIN_POLL);
    }
  }
}
