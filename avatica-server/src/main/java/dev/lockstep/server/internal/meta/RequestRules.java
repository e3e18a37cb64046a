package dev.lockstep.server.internal.meta;

import com.google.common.base.Ascii;
import com.google.common.net.InetAddresses;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The requests that are refused, whichever web server has received them. */
public final class RequestRules {
  public static final String NO_WEB_PAGES = "Web pages may not send queries";

  private RequestRules() {}

  /**
   * Returns whether a request could come from a web page. Browsers name the page's origin in every
   * POST; the other checks cover forms in old ones, and a foreign name that resolves to loopback.
   *
   * @param headers gives a header's value, or null
   * @param host the name to which the request is addressed
   */
  public static boolean isFromBrowser(
      Function<String, @Nullable String> headers, String host, boolean needsPassword) {
    String type = Ascii.toLowerCase(String.valueOf(headers.apply("Content-Type")));
    return headers.apply("Origin") != null
        || headers.apply("Sec-Fetch-Site") != null
        || type.startsWith("text/plain")
        || type.startsWith("multipart/")
        || !(needsPassword
            || host.equalsIgnoreCase("localhost")
            || InetAddresses.isUriInetAddress(host));
  }

  public static LockstepException tooLarge(int maxRequestBytes) {
    return new LockstepException(
        Code.LIMIT,
        "The request is larger than the server's limit of "
            + maxRequestBytes
            + " bytes; send less at a time");
  }
}
