package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.type.Types;
import java.util.List;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataType;

/** The types and constants of one call of an aggregate, as the kernel of its function sees them. */
record AggregateSignature(AggregateCall call, List<Type> arguments) {
  static AggregateSignature of(AggregateCall call, RelDataType inputRow) {
    return new AggregateSignature(
        call,
        call.getArgList().stream()
            .map(column -> Types.of(inputRow.getFieldList().get(column).getType()))
            .toList());
  }

  Type result() {
    return Types.of(call.getType());
  }

  Type argument(int index) {
    return arguments.get(index);
  }

  BoundAggregate.Form form() {
    return ((BoundAggregate) call.getAggregation()).form();
  }

  List<Number> constants() {
    return ((BoundAggregate) call.getAggregation()).options();
  }

  List<Double> numbers() {
    return constants().stream().map(Number::doubleValue).toList();
  }

  double number(int constant) {
    return constants().get(constant).doubleValue();
  }

  int count(int constant) {
    return constants().get(constant).intValue();
  }
}
