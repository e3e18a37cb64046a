package dev.lockstep.spark.internal.table;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.StructField;

/** Describes a table of Spark's to the planner. Spark reads it, so this never does. */
public record SparkSource(List<String> name, SparkTableShape shape) implements Source {
  @Override
  public List<Column> columns() {
    return Arrays.stream(shape.schema().fields())
        .map(field -> new Column(field.name(), SparkTypes.toEngine(field.dataType())))
        .toList();
  }

  @Override
  public int timeColumn() {
    return columns().stream()
        .map(column -> column.type().kind())
        .toList()
        .indexOf(Type.Kind.TIMESTAMP);
  }

  @Override
  public BatchReader read(ScanRequest request) {
    throw new IllegalStateException("only Spark reads " + name);
  }

  /** Throws unless the engine has a type for a column. */
  public void checkReadable(int column) {
    StructField field = shape.schema().fields()[column];
    if (SparkTypes.toEngine(field.dataType()).equals(Type.OTHER)) {
      throw new LockstepException(
          Code.UNSUPPORTED,
          "Lockstep cannot read the column "
              + field.name()
              + " of "
              + String.join(".", name)
              + ", whose type is "
              + field.dataType().sql()
              + "; leave it out, or make a view with plain columns");
    }
  }
}
