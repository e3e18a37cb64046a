package dev.lockstep.adapter;

import dev.lockstep.adapter.internal.catalog.SchemaOperand;
import dev.lockstep.rel.internal.CalciteVersion;
import java.util.Map;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaFactory;
import org.apache.calcite.schema.SchemaPlus;

/**
 * Makes a Lockstep schema in a Calcite model. Every entry of its operand is optional:
 *
 * <ul>
 *   <li>{@code directory}: a folder whose files and subfolders are tables.
 *   <li>{@code tables}: a list of tables, each with a {@code name}, the {@code type} of a {@link
 *       SourceFactory}, and that factory's options.
 *   <li>{@code dialect}, {@code timeZone}, {@code threads}, {@code memoryLimit} and {@code
 *       tempDirectory}: these apply under the stock Calcite driver, which has no such properties.
 *   <li>{@code fileAccess}: {@code all}, {@code directory} or {@code none}; the files that SQL may
 *       name on any connection that has this schema.
 * </ul>
 */
public final class LockstepSchemaFactory implements SchemaFactory {
  /** Creates a factory; Calcite does so by reflection. */
  public LockstepSchemaFactory() {}

  @Override
  public Schema create(SchemaPlus parentSchema, String name, Map<String, Object> operand) {
    CalciteVersion.check();
    return new SchemaOperand(name, operand).schema();
  }
}
