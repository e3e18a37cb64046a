package dev.lockstep.adapter;

/**
 * Makes the sources of one {@code type} of table in a model. Lockstep finds factories with {@link
 * java.util.ServiceLoader}.
 */
public interface SourceFactory {
  /** Returns the name by which a model asks for this factory, such as {@code csv}. */
  String type();

  /**
   * Returns a table's source. It is called when a query first names the table, and again whenever
   * the last source is no longer {@linkplain Source#isCurrent current}.
   *
   * @throws dev.lockstep.engine.LockstepException if an option is wrong or the data is out of reach
   */
  Source open(SourceOptions options);
}
