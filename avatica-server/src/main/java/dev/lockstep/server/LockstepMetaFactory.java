package dev.lockstep.server;

import dev.lockstep.server.internal.apache.ApacheMeta;
import java.util.List;
import org.apache.calcite.avatica.Meta;

/**
 * Serves Lockstep from Apache's avatica-server: name this class to its {@code Main}, or give what
 * it creates to a {@code LocalService} for its {@code HttpServer}. All clients share one set of
 * tables, under the guards of {@code lockstep serve}.
 *
 * <p>Each argument is {@code name=value}, or a {@code jdbc:lockstep:} URL with several of them. The
 * names are the driver's properties, and {@code readOnly}, {@code allowCopy}, {@code queryTimeout}
 * in seconds, {@code maxConnections}, {@code maxRequestMb} and {@code queryLog}. Unless {@code
 * fileAccess} says otherwise, SQL may name only files within {@code directory}.
 */
public final class LockstepMetaFactory implements Meta.Factory {
  /** Creates a factory; Avatica does so by reflection. */
  public LockstepMetaFactory() {}

  /**
   * Opens the tables. The result is also {@link AutoCloseable}, which stops its queries.
   *
   * @throws dev.lockstep.engine.LockstepException if an argument is unknown or cannot be used
   */
  @Override
  public Meta create(List<String> arguments) {
    return ApacheMeta.open(arguments);
  }
}
