package dev.lockstep.server.internal.apache;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.server.internal.meta.AvaticaErrors;
import dev.lockstep.server.internal.meta.RemoteCaller;
import dev.lockstep.server.internal.meta.RequestRules;
import java.lang.reflect.Method;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The sender of a request to Apache's avatica-server. That server tells a {@code Meta} nothing
 * about the request, but its Jetty 9 keeps it for the thread. The calls are reflective because this
 * module is compiled against Jetty 12, whose artifacts have the same names.
 */
final class ApacheCaller implements RemoteCaller {
  private static final @Nullable Method CURRENT_CONNECTION = findCurrentConnection();

  /** A caller within this process, or behind a web server that is not Jetty 9. */
  private static final ApacheCaller UNKNOWN = new ApacheCaller("", "", null, () -> false);

  private final String user;
  private final String address;
  private final @Nullable String query;
  private final BooleanSupplier socketIsOpen;

  private ApacheCaller(
      String user, String address, @Nullable String query, BooleanSupplier socketIsOpen) {
    this.user = user;
    this.address = address;
    this.query = query;
    this.socketIsOpen = socketIsOpen;
  }

  private static @Nullable Method findCurrentConnection() {
    try {
      return Class.forName("org.eclipse.jetty.server.HttpConnection")
          .getMethod("getCurrentConnection");
    } catch (ClassNotFoundException | NoSuchMethodException e) {
      return null;
    }
  }

  /** Returns the sender of this thread's request, or throws the error that refuses it. */
  static RemoteCaller current(int maxRequestBytes) {
    Object connection = CURRENT_CONNECTION == null ? null : invoke(CURRENT_CONNECTION, null);
    if (connection == null) {
      return UNKNOWN;
    }
    Object request = require(require(connection, "getHttpChannel"), "getRequest");
    Object socket = require(connection, "getEndPoint");
    String user = (String) call(request, "getRemoteUser");
    InetAddress address = ((InetSocketAddress) require(socket, "getRemoteAddress")).getAddress();
    if (user == null && !address.isLoopbackAddress()) {
      throw denied("Other machines must log in; give Avatica's HttpServer an authentication");
    }
    if (RequestRules.isFromBrowser(
        name -> (String) call(request, "getHeader", name),
        (String) require(request, "getServerName"),
        user != null)) {
      throw denied(RequestRules.NO_WEB_PAGES);
    }
    if ((Long) require(request, "getContentRead") > maxRequestBytes) {
      throw AvaticaErrors.of(RequestRules.tooLarge(maxRequestBytes));
    }
    return new ApacheCaller(
        user == null ? "" : user,
        address.getHostAddress(),
        (String) call(request, "getQueryString"),
        () -> (Boolean) require(socket, "isOpen"));
  }

  private static RuntimeException denied(String reason) {
    return AvaticaErrors.of(new LockstepException(Code.DENIED, reason));
  }

  private static Object require(Object target, String method) {
    return Objects.requireNonNull(call(target, method), method);
  }

  private static @Nullable Object call(Object target, String method, String... arguments) {
    Class<?>[] types = new Class<?>[arguments.length];
    Arrays.fill(types, String.class);
    try {
      return invoke(target.getClass().getMethod(method, types), target, (Object[]) arguments);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException("This version of Jetty has no " + method, e);
    }
  }

  private static @Nullable Object invoke(
      Method method, @Nullable Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot ask Jetty for " + method.getName(), e);
    }
  }

  @Override
  public String user() {
    return user;
  }

  @Override
  public String address() {
    return address;
  }

  @Override
  public @Nullable String query() {
    return query;
  }

  @Override
  public BooleanSupplier socketIsOpen() {
    return socketIsOpen;
  }

  /** Leaves abandoned work to its time limit: only Jetty 9 itself may read from its socket. */
  @Override
  public void guard(Cancellation cancellation) {}
}
