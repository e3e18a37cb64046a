package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.function.RunningFunction;
import dev.lockstep.engine.internal.over.OverFunction;
import dev.lockstep.rel.internal.function.AggregateDefinition.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.jspecify.annotations.Nullable;

/** All the definitions, found by operator for running a plan, and by name for reading one. */
public final class FunctionCatalog {
  private static final ScalarDefinitions SCALARS = new ScalarDefinitions();
  private static final Map<String, ScalarFunction> OWN_SCALARS = new HashMap<>();
  private static final Map<String, AggregateDefinition> OWN_AGGREGATES = new HashMap<>();
  private static final Map<SqlKind, AggregateDefinition> CALCITE_AGGREGATES =
      new EnumMap<>(SqlKind.class);
  private static final List<FunctionDescription> DESCRIPTIONS = new ArrayList<>();

  static {
    Stream.of(
            NumberDefinitions.ALL,
            TextDefinitions.ALL,
            RegexDefinitions.ALL,
            TimeDefinitions.ALL,
            ZoneDefinitions.ALL,
            ValueDefinitions.ALL,
            PostgresDefinitions.SCALARS)
        .forEach(FunctionCatalog::add);
    Stream.of(
            StandardAggregateDefinitions.ALL,
            StatisticDefinitions.ALL,
            SeriesDefinitions.ALL,
            PostgresDefinitions.AGGREGATES)
        .flatMap(List::stream)
        .forEach(FunctionCatalog::add);
    DESCRIPTIONS.addAll(OverDefinitions.DESCRIPTIONS);
  }

  private FunctionCatalog() {}

  private static void add(ScalarDefinitions scalars) {
    DESCRIPTIONS.addAll(scalars.descriptions);
    SCALARS.byOperator.putAll(scalars.byOperator);
    SCALARS.byKind.putAll(scalars.byKind);
    for (SqlOperator operator : scalars.byOperator.keySet()) {
      if (operator instanceof ScalarFunction own) {
        OWN_SCALARS.put(own.getName(), own);
      }
    }
  }

  private static void add(AggregateDefinition function) {
    function.calciteKinds().forEach(kind -> CALCITE_AGGREGATES.put(kind, function));
    if (function.calciteKinds().isEmpty() || function.followsTime()) {
      function.description().names().forEach(name -> OWN_AGGREGATES.put(name, function));
    }
    if (function.role() != Role.INTERNAL) {
      DESCRIPTIONS.add(function.description());
    }
  }

  /** Returns the functions that users can call. The dialect adds its spellings to them. */
  public static List<FunctionDescription> descriptions() {
    return Collections.unmodifiableList(DESCRIPTIONS);
  }

  /** Returns the description of a function that is defined under a name. */
  public static FunctionDescription describe(String name) {
    return DESCRIPTIONS.stream()
        .filter(each -> each.names().contains(name))
        .findFirst()
        .orElseThrow();
  }

  /** Returns the aggregate that an operator of ours or of Calcite's stands for, or null. */
  public static @Nullable AggregateDefinition aggregateOf(SqlOperator operator) {
    return operator instanceof BoundAggregate bound
        ? bound.function()
        : CALCITE_AGGREGATES.get(operator.getKind());
  }

  /** Returns the scalar functions that Calcite lacks, by the names that plans have for them. */
  public static Map<String, ScalarFunction> scalars() {
    return Collections.unmodifiableMap(OWN_SCALARS);
  }

  /** Returns the aggregates that have operators of ours, under each of their names. */
  public static Map<String, AggregateDefinition> aggregates() {
    return Collections.unmodifiableMap(OWN_AGGREGATES);
  }

  /** Returns the operator that a plan has under a name such as {@code TOP[3]}, or null. */
  public static @Nullable SqlOperator operator(String name) {
    SqlOperator scalar = OWN_SCALARS.get(name);
    return scalar == null ? BoundAggregate.named(name, OWN_AGGREGATES) : scalar;
  }

  /** Returns the engine's form of a scalar call, or null if it has none. */
  public static @Nullable Expression scalar(ScalarCall call) {
    if (call.rex().getOperator() instanceof SessionFunction own) {
      return own.kernel(call);
    }
    ScalarCall.Kernel kernel =
        SCALARS.byOperator.getOrDefault(
            call.rex().getOperator(), SCALARS.byKind.get(call.rex().getKind()));
    return kernel == null ? null : kernel.of(call);
  }

  /** Returns the engine's form of a call's function, without FILTER or DISTINCT; or null. */
  public static @Nullable AggregateFunction aggregate(AggregateCall call, RelDataType inputRow) {
    AggregateDefinition function = aggregateOf(call.getAggregation());
    return function == null ? null : function.kernel().of(AggregateSignature.of(call, inputRow));
  }

  /** Returns the engine's form of a function whose role is to run row by row. */
  public static RunningFunction rowByRow(AggregateCall call, RelDataType inputRow) {
    AggregateDefinition function = ((BoundAggregate) call.getAggregation()).function();
    return Objects.requireNonNull(
        function.runningKernel().of(AggregateSignature.of(call, inputRow)),
        () -> function + " does not run row by row");
  }

  /** Returns the engine's form of a function that needs OVER, or null for an aggregate. */
  public static @Nullable OverFunction over(RexOver call, OverDefinitions.Input input) {
    OverDefinitions.Kernel kernel = OverDefinitions.KERNELS.get(call.getKind());
    return kernel == null ? null : kernel.of(call, input);
  }
}
