package dev.lockstep.rel.internal;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.lang.reflect.Field;
import org.apache.calcite.avatica.DriverVersion;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a Calcite other than the one that Lockstep was built from. The parser is generated from
 * that release's grammar, and beside another a statement fails on some missing method.
 */
public final class CalciteVersion {
  private static final String SUPPORTED = "1.42";
  private static final String OVERRIDE = "lockstep.anyCalcite";
  private static final @Nullable String FOUND = find();

  private CalciteVersion() {}

  /** Throws unless the Calcite on the class path is supported, or does not say which it is. */
  public static void check() {
    if (FOUND != null && !FOUND.startsWith(SUPPORTED + ".") && !Boolean.getBoolean(OVERRIDE)) {
      throw new LockstepException(
          Code.UNSUPPORTED,
          "Lockstep needs Calcite "
              + SUPPORTED
              + ", but the class path has "
              + FOUND
              + "; change the version of calcite-core, or start Java with -D"
              + OVERRIDE
              + "=true to try anyway");
    }
  }

  /** A jar's manifest may be that of a host, and loading Calcite's driver would register it. */
  private static @Nullable String find() {
    try {
      Field field =
          Class.forName("org.apache.calcite.jdbc.CalciteDriverVersion")
              .getDeclaredField("INSTANCE");
      field.setAccessible(true);
      return ((DriverVersion) field.get(null)).productVersion;
    } catch (ReflectiveOperationException | RuntimeException e) {
      return null;
    }
  }
}
