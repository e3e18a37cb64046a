package dev.lockstep.dialect.internal.pattern;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.engine.internal.pattern.PatternReference;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeTransforms;

/**
 * Reads its operand from a match: an expression over one row, or an aggregate with an empty OVER.
 * The reference has no source yet.
 */
final class ReferenceMarker extends MarkerOperator {
  /** The variable of a row, which stands only as the whole operand of a reference or aggregate. */
  static final MarkerOperator CLASSIFIER =
      new MarkerOperator(
          "CLASSIFIER", ReturnTypes.VARCHAR.andThen(SqlTypeTransforms.FORCE_NULLABLE));

  static final ReferenceMarker MATCH_NUMBER =
      new ReferenceMarker(PatternReference.of(PatternReference.Kind.MATCH_NUMBER, -1));

  private final PatternReference reference;

  ReferenceMarker(PatternReference reference) {
    // Calcite tells calls apart by their names.
    super(
        reference.toString(),
        reference.kind() == PatternReference.Kind.MATCH_NUMBER
            ? ReturnTypes.BIGINT_FORCE_NULLABLE
            : ReturnTypes.ARG0_FORCE_NULLABLE);
    this.reference = reference;
  }

  PatternReference reference() {
    return reference;
  }
}
