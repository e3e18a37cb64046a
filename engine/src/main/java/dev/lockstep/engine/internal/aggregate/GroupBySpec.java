package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Type;
import java.util.List;
import java.util.stream.Stream;

/** A GROUP BY. Its output has the key columns and then one column for each aggregation. */
public record GroupBySpec(
    List<Type> inputTypes, List<Integer> keys, List<Aggregation> aggregations) {
  List<Type> keyTypes() {
    return keys.stream().map(inputTypes::get).toList();
  }

  List<Type> outputTypes() {
    return Stream.concat(keyTypes().stream(), aggregations.stream().map(Aggregation::type))
        .toList();
  }
}
