package dev.lockstep.rel.internal.function;

import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Optionality;
import org.jspecify.annotations.Nullable;

/**
 * A time-series function with its constant arguments, which are checked and built in. To Calcite it
 * is an aggregate, and its name differs from that of any call with another meaning.
 */
public final class BoundFunction extends SqlAggFunction {
  private final SeriesFunction function;
  private final List<Number> options;
  private final Form form;

  /** How a function is applied. */
  public enum Form {
    PLAIN,
    /** The rows must come in the order of the last operand. */
    ORDERED,
    /** The value is that of an extra first operand, in the row that the function selects. */
    BESIDE,
    /**
     * The value holds all the rows that the function gives, with further operands as their further
     * columns. A last option says how many of the operands are the function's own.
     */
    PACKED
  }

  public BoundFunction(SeriesFunction function, List<Number> options, Form form) {
    super(
        (form == Form.PLAIN ? "" : form + "_") + function + (options.isEmpty() ? "" : options),
        null,
        SqlKind.OTHER_FUNCTION,
        form == Form.PACKED ? SeriesFunction.nullable(SqlTypeName.ANY) : function.type(),
        null,
        OperandTypes.VARIADIC,
        SqlFunctionCategory.SYSTEM,
        false,
        false,
        Optionality.FORBIDDEN);
    this.function = function;
    this.options = List.copyOf(options);
    this.form = form;
  }

  public BoundFunction packed(int ownOperands) {
    List<Number> all = new ArrayList<>(options);
    all.add(ownOperands);
    return new BoundFunction(function, all, Form.PACKED);
  }

  /** Returns the function of a call if it is one of these, else null. */
  public static @Nullable SeriesFunction functionOf(SqlOperator operator) {
    return operator instanceof BoundFunction bound ? bound.function : null;
  }

  public SeriesFunction function() {
    return function;
  }

  public List<Number> options() {
    return options;
  }

  public Form form() {
    return form;
  }

  /** Skips Calcite's search for an overload, which would go by the name. */
  @Override
  public RelDataType deriveType(SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    if (call.operandCount() == 0) {
      throw new StatementException(
          call.getParserPosition(), "Too few arguments; write " + function.usage());
    }
    call.getOperandList().forEach(operand -> validator.deriveType(scope, operand));
    return inferReturnType(new SqlCallBinding(validator, scope, call));
  }
}
