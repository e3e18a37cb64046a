package dev.lockstep.server.internal.meta;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.engine.internal.Cancellation;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The sender of the request that is being worked on, as far as the web server can tell. */
public interface RemoteCaller {
  /** Returns the user who has logged in, or the empty string if none has to. */
  String user();

  String address();

  /** Returns what follows the {@code ?} of the request's URL, not yet decoded. */
  @Nullable String query();

  /** Returns a test, which outlives the request, of whether its socket is still open. */
  BooleanSupplier socketIsOpen();

  /** Names the work that is of no use if the sender goes away. */
  void guard(Cancellation cancellation);

  /**
   * Returns the properties after the {@code ?} of the URL. The stock client forwards none from its
   * JDBC URL, and never {@code timeZone}. A plus sign stays one, as in {@code +08:00}.
   */
  default Map<String, String> properties() {
    Map<String, String> properties = new HashMap<>();
    String query = query();
    for (String pair : query == null ? new String[0] : query.split("[&;]", -1)) {
      String[] parts = URLDecoder.decode(pair.replace("+", "%2B"), UTF_8).split("=", 2);
      if (!pair.isEmpty()) {
        properties.put(parts[0], parts.length > 1 ? parts[1] : "");
      }
    }
    return properties;
  }
}
