package dev.lockstep.engine.internal.expression;

import com.google.common.base.Suppliers;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Tests a value against many constants that are stored as it is, by searching rather than in turn.
 */
public final class InList extends ScalarExpression {
  private final Expression value;
  private final List<Expression> items;

  public InList(Expression value, List<Expression> items) {
    super(Type.BOOLEAN, Stream.concat(Stream.of(value), items.stream()).toList());
    this.value = value;
    this.items = items;
  }

  @Override
  Evaluator evaluator(Execution execution) {
    Supplier<Evaluator> search = Suppliers.memoize(() -> search(execution).bind(execution));
    return batch -> search.get().evaluate(batch);
  }

  private Expression search(Execution execution) {
    List<Object> present = new ArrayList<>();
    for (Expression item : items) {
      Object constant = Constant.valueOf(item, execution);
      if (constant != null) {
        present.add(constant);
      }
    }
    Expression found =
        value.type().storage() == Type.Storage.LONG ? amongLongs(present) : among(present);
    return present.size() == items.size()
        ? found
        : LogicFunctions.or(List.of(found, new Constant(null, Type.BOOLEAN)));
  }

  private Expression amongLongs(List<Object> present) {
    long[] sorted = present.stream().mapToLong(item -> (Long) item).sorted().toArray();
    return VectorCall.onLong(
        Type.BOOLEAN, value, () -> key -> Arrays.binarySearch(sorted, key) >= 0 ? 1 : 0);
  }

  private Expression among(List<Object> present) {
    Set<Object> sorted = new TreeSet<>((left, right) -> Values.compare(left, right, value.type()));
    sorted.addAll(present);
    return BoxedCall.strict(Type.BOOLEAN, List.of(value), key -> sorted.contains(key[0]) ? 1L : 0L);
  }
}
