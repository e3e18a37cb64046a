package dev.lockstep.server.internal.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import dev.lockstep.session.internal.serving.PasswordFile;
import java.nio.charset.Charset;
import java.util.Base64;
import java.util.List;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** Checks the user and password of an HTTP request. */
final class BasicAuthentication {
  private static final String BASIC = "Basic ";

  private BasicAuthentication() {}

  /** Returns the user who sent a request: empty if none is needed, or null if it is refused. */
  static @Nullable String user(Request request, @Nullable PasswordFile passwords) {
    if (passwords == null) {
      return "";
    }
    String header = request.getHeaders().get(HttpHeader.AUTHORIZATION);
    if (header == null || !header.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
      return null;
    }
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(header.substring(BASIC.length()).strip());
    } catch (IllegalArgumentException e) {
      return null;
    }
    // HTTP clients differ in how they encode a password.
    for (Charset charset :
        Utf8.isWellFormed(bytes) ? List.of(UTF_8, ISO_8859_1) : List.of(ISO_8859_1)) {
      String[] login = new String(bytes, charset).split(":", 2);
      if (login.length == 2 && passwords.accepts(login[0], login[1])) {
        return login[0];
      }
    }
    return null;
  }
}
