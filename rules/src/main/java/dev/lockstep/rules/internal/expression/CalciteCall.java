package dev.lockstep.rules.internal.expression;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.BoxedCall;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.type.RuntimeValues;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.linq4j.function.Function1;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLambda;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * A call that the engine has no function for. Calcite computes that one call; the engine still
 * computes its operands, and whatever uses its result.
 */
final class CalciteCall {
  private static final long NANOS_PER_MILLI = 1_000_000;

  private final RexCall call;
  private final RexBuilder builder;
  private final ZoneId zone;
  private final RuntimeValues form;
  private final List<RexNode> inputs = new ArrayList<>();

  private CalciteCall(RexCall call, RexBuilder builder, ZoneId zone) {
    this.call = call;
    this.builder = builder;
    this.zone = zone;
    boolean nests =
        isContainer(call.getType())
            || call.getOperands().stream().anyMatch(operand -> isContainer(operand.getType()));
    this.form = nests ? RuntimeValues.NESTED : RuntimeValues.WALL_CLOCK;
  }

  /**
   * Many of Calcite's functions accept any number, but are implemented for an INTEGER only. So
   * while the call does not compile, one more number, from the right, is cast to that.
   */
  static Expression of(
      RexCall call, RexBuilder builder, ZoneId zone, ExpressionTranslator translator) {
    Expression compiled = new CalciteCall(call, builder, zone).compile(translator);
    List<RexNode> operands = new ArrayList<>(call.getOperands());
    RelDataType integer =
        builder
            .getTypeFactory()
            .createTypeWithNullability(
                builder.getTypeFactory().createSqlType(SqlTypeName.INTEGER), true);
    for (int i = operands.size() - 1; compiled == null && i >= 0; i--) {
      RexNode operand = operands.get(i);
      if (SqlTypeUtil.isNumeric(operand.getType())
          && !Types.of(operand.getType()).equals(Type.INTEGER)) {
        operands.set(
            i, builder.makeAbstractCast(call.getParserPosition(), integer, operand, false));
        compiled =
            new CalciteCall(call.clone(call.getType(), operands), builder, zone)
                .compile(translator);
      }
    }
    if (compiled == null) {
      List<String> types =
          call.getOperands().stream().map(operand -> operand.getType().toString()).toList();
      throw ExpressionTranslator.failure(
          call,
          Code.UNSUPPORTED,
          call.getOperator().getName()
              + " is not implemented for ("
              + String.join(", ", types)
              + ")");
    }
    return compiled;
  }

  private static boolean isContainer(RelDataType type) {
    return type.isStruct() || type.getComponentType() != null || type.getKeyType() != null;
  }

  private @Nullable Expression compile(ExpressionTranslator translator) {
    List<RexNode> operands = call.getOperands().stream().map(this::operand).toList();
    GeneratedFunction generated =
        GeneratedFunction.compile(
            call.clone(nullable(call.getType()), operands),
            inputs.stream().map(input -> nullable(input.getType())).toList(),
            builder);
    if (generated == null) {
      return null;
    }
    boolean deterministic =
        call.getOperator().isDeterministic() && !call.getOperator().isDynamicFunction();
    return BoxedCall.lenient(
        Types.of(call.getType()),
        translator.translate(inputs),
        deterministic,
        () -> {
          Function1<@Nullable Object[], @Nullable Object> function = generated.newInstance();
          return values -> apply(function, values);
        });
  }

  /** Returns what the generated code has in place of an operand: mostly an argument. */
  private RexNode operand(RexNode operand) {
    if (operand instanceof RexLambda lambda) {
      return lambda.accept(
          new RexShuttle() {
            @Override
            public RexNode visitInputRef(RexInputRef column) {
              return argument(column);
            }

            @Override
            public RexNode visitDynamicParam(RexDynamicParam parameter) {
              return argument(parameter);
            }
          });
    }
    boolean isTime = SqlTypeUtil.isDatetime(operand.getType());
    return operand instanceof RexLiteral && !isTime ? operand : argument(operand);
  }

  private RexNode argument(RexNode input) {
    inputs.add(input);
    return new RexInputRef(inputs.size() - 1, nullable(input.getType()));
  }

  private RelDataType nullable(RelDataType type) {
    RelDataTypeFactory types = builder.getTypeFactory();
    return type.isStruct() ? type : types.createTypeWithNullability(type, true);
  }

  private @Nullable Object apply(
      Function1<@Nullable Object[], @Nullable Object> function, @Nullable Object[] values) {
    @Nullable Object[] arguments = new Object[values.length];
    for (int i = 0; i < values.length; i++) {
      arguments[i] = form.toCalcite(values[i], inputs.get(i).getType(), zone);
    }
    try {
      return withFinerDigits(
          form.fromCalcite(function.apply(arguments), call.getType(), zone), values);
    } catch (LockstepException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      String cause =
          e.getMessage() == null
                  || e instanceof NullPointerException
                  || e instanceof ClassCastException
              ? "it is not defined for these arguments"
              : e.getMessage().lines().findFirst().orElse("");
      throw ExpressionTranslator.failure(
          call, Code.INVALID_VALUE, call.getOperator().getName() + " failed: " + cause);
    }
  }

  /** Gives a time that was derived from a timestamp the digits that Calcite's milliseconds lack. */
  private @Nullable Object withFinerDigits(@Nullable Object result, @Nullable Object[] values) {
    Type type = Types.of(call.getType());
    boolean isTime = type.kind() == Type.Kind.TIMESTAMP || type.kind() == Type.Kind.TIME;
    if (!isTime || form == RuntimeValues.NESTED || !(result instanceof Long time) || rounds()) {
      return result;
    }
    for (int i = 0; i < values.length; i++) {
      Type input = Types.of(inputs.get(i).getType());
      if (values[i] instanceof Long ticks
          && (input.kind() == Type.Kind.TIMESTAMP || input.kind() == Type.Kind.TIME)) {
        long nanos =
            Math.floorMod(ticks, NANOS_PER_MILLI / nanosPerTick(input)) * nanosPerTick(input);
        return time + nanos / nanosPerTick(type);
      }
    }
    return result;
  }

  private static long nanosPerTick(Type time) {
    return time.kind() == Type.Kind.TIME ? 1 : Timestamps.nanosPerTick(time.precision());
  }

  private boolean rounds() {
    return call.isA(SqlKind.FLOOR)
        || call.isA(SqlKind.CEIL)
        || call.getOperator().getName().toUpperCase(Locale.ROOT).endsWith("_TRUNC");
  }
}
