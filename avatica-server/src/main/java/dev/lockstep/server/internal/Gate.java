package dev.lockstep.server.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import com.google.common.net.InetAddresses;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** Decides who may send requests: no web page, and with a password file only its users. */
final class Gate {
  private static final String BASIC = "Basic ";

  /** Users by the digest of their line, whose look-up time tells nothing about a password. */
  private final Map<HashCode, String> users = new HashMap<>();

  Gate(InetAddress address, @Nullable Path passwordFile) {
    if (passwordFile != null) {
      readUsers(passwordFile);
    } else if (!address.isLoopbackAddress()) {
      throw new LockstepException(
          Code.DENIED,
          "Other machines can reach "
              + address.getHostAddress()
              + ", so serving on it needs --password-file");
    }
  }

  private void readUsers(Path file) {
    List<String> lines;
    try {
      lines = Files.readAllLines(file);
    } catch (IOException e) {
      throw new LockstepException(Code.STORAGE, "Cannot read the password file " + file, e);
    }
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1).strip();
      int colon = line.indexOf(':');
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      if (colon < 1 || colon == line.length() - 1) {
        throw new LockstepException(
            Code.INVALID_VALUE, file + ", line " + number + ": expected user:password");
      }
      // HTTP clients differ in how they encode a password.
      for (Charset charset : List.of(UTF_8, ISO_8859_1)) {
        if (charset.newEncoder().canEncode(line)) {
          users.put(Hashing.sha256().hashString(line, charset), line.substring(0, colon));
        }
      }
    }
    if (users.isEmpty()) {
      throw new LockstepException(Code.INVALID_VALUE, file + " has no line of user:password");
    }
  }

  /**
   * Returns whether a request could come from a web page. Browsers name the page's origin in every
   * POST; the other checks cover forms in old ones, and a foreign name that resolves to loopback.
   */
  boolean isFromBrowser(Request request) {
    HttpFields headers = request.getHeaders();
    String type = String.valueOf(headers.get(HttpHeader.CONTENT_TYPE)).toLowerCase(Locale.ROOT);
    return headers.contains(HttpHeader.ORIGIN)
        || headers.contains("Sec-Fetch-Site")
        || type.startsWith("text/plain")
        || type.startsWith("multipart/")
        || (users.isEmpty() && !isLocalName(Request.getServerName(request)));
  }

  private static boolean isLocalName(String host) {
    return host.equalsIgnoreCase("localhost") || InetAddresses.isUriInetAddress(host);
  }

  /** Returns the user who sent a request: empty if none is needed, or null if it is refused. */
  @Nullable String user(Request request) {
    if (users.isEmpty()) {
      return "";
    }
    String header = request.getHeaders().get(HttpHeader.AUTHORIZATION);
    if (header == null || !header.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
      return null;
    }
    try {
      byte[] line = Base64.getDecoder().decode(header.substring(BASIC.length()).strip());
      return users.get(Hashing.sha256().hashBytes(line));
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
