package dev.lockstep.rel.internal.function;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Longs;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Optionality;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * The operator of an {@link AggregateDefinition} with its constant arguments, as in {@code
 * PERCENTILE[90.0]}. Its name says all that there is to it.
 */
public final class BoundAggregate extends SqlAggFunction {
  private static final Pattern NAME = Pattern.compile("(\\w+)(?:\\[(.+)])?");

  private final AggregateDefinition function;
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
    PACKED;

    private String prefix() {
      return this == PLAIN ? "" : name() + "_";
    }
  }

  /** Creates an operator whose options are Longs and Doubles. */
  public BoundAggregate(AggregateDefinition function, List<Number> options, Form form) {
    super(
        form.prefix() + function + (options.isEmpty() ? "" : options),
        null,
        SqlKind.OTHER_FUNCTION,
        form == Form.PACKED
            ? ReturnTypes.explicit(SqlTypeName.ANY).andThen(SqlTypeTransforms.FORCE_NULLABLE)
            : function.type(),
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

  /** Returns the operator that has a name, or null. */
  static @Nullable BoundAggregate named(String name, Map<String, AggregateDefinition> functions) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      return null;
    }
    List<Number> options = new ArrayList<>();
    for (String text : parts.group(2) == null ? new String[0] : parts.group(2).split(", ", -1)) {
      Number whole = Longs.tryParse(text);
      Number option = whole == null ? Doubles.tryParse(text) : whole;
      if (option == null) {
        return null;
      }
      options.add(option);
    }
    for (Form form : Form.values()) {
      AggregateDefinition function =
          name.startsWith(form.prefix())
              ? functions.get(parts.group(1).substring(form.prefix().length()))
              : null;
      if (function != null) {
        return new BoundAggregate(function, options, form);
      }
    }
    return null;
  }

  public BoundAggregate packed(long ownOperands) {
    List<Number> all = new ArrayList<>(options);
    all.add(ownOperands);
    return new BoundAggregate(function, all, Form.PACKED);
  }

  /** Returns the function of an operator if it is one of these, else null. */
  public static @Nullable AggregateDefinition functionOf(SqlOperator operator) {
    return operator instanceof BoundAggregate bound ? bound.function : null;
  }

  /** Returns a call with the collation that its function needs, which JSON and OVER lack. */
  public static AggregateCall withOrder(AggregateCall call) {
    return call.getAggregation() instanceof BoundAggregate bound && bound.form == Form.ORDERED
        ? call.withCollation(RelCollations.of(Util.last(call.getArgList())))
        : call;
  }

  /** Returns whether this is the operator that a name stands for, before a call is read. */
  @SuppressWarnings("ReferenceEquality") // Binding makes an equal operator if there are no options.
  boolean isUnbound() {
    return this == function.unbound();
  }

  public AggregateDefinition function() {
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
    if (call.operandCount() < Math.max(1, function.values().size())) {
      throw new StatementException(
          call.getParserPosition(), "Too few arguments; write " + function.usage());
    }
    if (isUnbound() && !function.followsTime() && !function.values().isEmpty()) {
      if (function.readsMore()) {
        throw new StatementException(
            call.getParserPosition(), function + " cannot stand here; call it in a select list");
      }
      if (call.operandCount() > function.values().size()) {
        throw new StatementException(
            call.getParserPosition(), "Too many arguments; write " + function.usage());
      }
    }
    SqlValidatorScope operandScope = scope.getOperandScope(call);
    for (int i = 0; i < call.operandCount(); i++) {
      RelDataType type = validator.deriveType(operandScope, call.operand(i));
      // The others were checked when their query was, and may since have gained operands.
      if (!function.followsTime() && i < function.values().size()) {
        check(function, function.values().get(i), call.operand(i), type);
      }
    }
    return inferReturnType(new SqlCallBinding(validator, scope, call));
  }

  /** Fails unless one of the values of a call has a type that the function takes. */
  public static void check(
      AggregateDefinition function, OperandKind kind, SqlNode value, RelDataType type) {
    if (!kind.admits(type)) {
      throw new StatementException(
          value.getParserPosition(), function + " takes " + kind.words() + ", not " + type);
    }
  }
}
