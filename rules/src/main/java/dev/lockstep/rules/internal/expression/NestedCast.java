package dev.lockstep.rules.internal.expression;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.BoxedCall;
import dev.lockstep.engine.internal.expression.Cast;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.type.RuntimeValues;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Casts rows, and arrays of rows or timestamps, value by value. Calcite has no code for them. */
final class NestedCast {
  private NestedCast() {}

  static boolean applies(RelDataType from, RelDataType to) {
    RelDataType element = from.getComponentType();
    RelDataType wanted = to.getComponentType();
    if (element != null && wanted != null) {
      return SqlTypeUtil.isTimestamp(element) || applies(element, wanted);
    }
    return from.isStruct() && to.isStruct() && from.getFieldCount() == to.getFieldCount();
  }

  static Expression of(
      Expression operand, RelDataType from, RelDataType to, Cast.Mode mode, ZoneId zone) {
    return BoxedCall.strict(
        Type.OTHER,
        List.of(operand),
        values -> {
          try {
            return cast(values[0], from, to, zone);
          } catch (LockstepException e) {
            if (mode == Cast.Mode.FAIL) {
              throw e;
            }
            return null;
          }
        });
  }

  private static @Nullable Object cast(
      @Nullable Object value, RelDataType from, RelDataType to, ZoneId zone) {
    if (value == null) {
      return null;
    }
    if (from.isStruct() && to.isStruct()) {
      List<?> fields = value instanceof Object[] row ? Arrays.asList(row) : (List<?>) value;
      @Nullable Object[] result = new Object[fields.size()];
      for (int i = 0; i < result.length; i++) {
        result[i] = cast(fields.get(i), field(from, i), field(to, i), zone);
      }
      return result;
    }
    RelDataType wanted = to.getComponentType();
    if (wanted != null && value instanceof List<?> items) {
      RelDataType element = requireNonNull(from.getComponentType());
      return items.stream().map(item -> cast(item, element, wanted, zone)).toList();
    }
    Object stored = RuntimeValues.NESTED.fromCalcite(value, from, zone);
    return RuntimeValues.NESTED.toCalcite(
        Values.cast(stored, Types.of(from), Types.of(to), zone), to, zone);
  }

  private static RelDataType field(RelDataType row, int index) {
    return row.getFieldList().get(index).getType();
  }
}
