package dev.lockstep.rel.internal.function;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.BoxedCall;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.type.RuntimeValues;
import dev.lockstep.rel.internal.type.Types;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.UUID;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.ReturnTypes;
import org.jspecify.annotations.Nullable;

/** The functions that take values of any type, and those that make up text. */
public final class ValueDefinitions {
  static final ScalarDefinitions ALL = new ScalarDefinitions();
  private static final int LONGEST_TEXT = 1 << 16;

  /** {@code HASH(value, ...)}. */
  public static final SqlOperator HASH =
      ALL.internal(
          "HASH",
          ReturnTypes.BIGINT,
          call ->
              BoxedCall.lenient(Type.BIGINT, call.operands(), true, () -> ValueDefinitions::hash));

  /**
   * {@code LIST_POSITION(array, value)}, from 1 or else 0. The value has the type in which to
   * compare.
   */
  public static final SqlOperator LIST_POSITION =
      ALL.internal("LIST_POSITION", ReturnTypes.BIGINT_NULLABLE, ValueDefinitions::position);

  /** {@code SEEDED_TEXT(seed, least length, greatest length)}: capitals that look random. */
  public static final SqlOperator SEEDED_TEXT =
      ALL.internal(
          "SEEDED_TEXT",
          ReturnTypes.VARCHAR_NULLABLE,
          call ->
              BoxedCall.strict(
                  Type.TEXT,
                  call.operands(),
                  given -> text((Long) given[0], (Long) given[1], (Long) given[2])));

  /** {@code SEEDED_UUID(seed)}: the text of a UUID of version 4. */
  public static final SqlOperator SEEDED_UUID =
      ALL.internal(
          "SEEDED_UUID",
          ReturnTypes.VARCHAR_NULLABLE,
          call -> BoxedCall.strict(Type.TEXT, call.operands(), given -> uuid((Long) given[0])));

  private ValueDefinitions() {}

  private static long hash(@Nullable Object[] values) {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    for (Object value : values) {
      hasher.putBoolean(value == null);
      if (value instanceof Long number) {
        hasher.putLong(number);
      } else if (value instanceof Double number) {
        hasher.putLong(Double.doubleToLongBits(number + 0.0));
      } else if (value != null) {
        String text = value instanceof String own ? own : Values.key(value).toString();
        hasher.putInt(text.length()).putUnencodedChars(text);
      }
    }
    return hasher.hash().asLong() >>> 1;
  }

  private static Expression position(ScalarCall call) {
    RelDataType element = Objects.requireNonNull(call.term(0).getType().getComponentType());
    Type from = Types.of(element);
    Type to = Types.of(call.term(1).getType());
    return BoxedCall.strict(
        Type.BIGINT,
        call.operands(),
        given -> {
          Object wanted = Values.key(given[1]);
          long place = 0;
          for (Object item : (List<?>) given[0]) {
            place++;
            Object stored = RuntimeValues.NESTED.fromCalcite(item, element, call.zone());
            Object value = from.equals(to) ? stored : Values.cast(stored, from, to, call.zone());
            if (value != null && Values.key(value).equals(wanted)) {
              return place;
            }
          }
          return 0L;
        });
  }

  private static String text(long seed, long least, long greatest) {
    if (least < 0 || greatest < least || greatest > LONGEST_TEXT) {
      throw new LockstepException(
          LockstepException.Code.INVALID_VALUE,
          "The lengths of a random text must ascend, from 0 to at most " + LONGEST_TEXT);
    }
    SplittableRandom random = new SplittableRandom(seed);
    int length = (int) random.nextLong(least, greatest + 1);
    return new String(random.ints(length, 'A', 'Z' + 1).toArray(), 0, length);
  }

  private static String uuid(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return new UUID(
            (random.nextLong() & ~0xF000L) | 0x4000L, (random.nextLong() >>> 2) | Long.MIN_VALUE)
        .toString();
  }
}
