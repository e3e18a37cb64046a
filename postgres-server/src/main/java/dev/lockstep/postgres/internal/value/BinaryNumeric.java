package dev.lockstep.postgres.internal.value;

import dev.lockstep.postgres.internal.wire.ByteSink;
import dev.lockstep.postgres.internal.wire.ClientMessage;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** The binary form of {@code numeric}: a header, then digits in base 10,000. */
final class BinaryNumeric {
  private static final int GROUP = 4;
  private static final int BASE = 10_000;
  private static final int NEGATIVE = 0x4000;

  /** Far beyond any type of ours, and a bound on the work that a value can ask for. */
  private static final int MOST_GROUPS = 100;

  private BinaryNumeric() {}

  static void write(BigDecimal number, ByteSink out) {
    int scale = Math.max(0, number.scale());
    int fractionGroups = (scale + GROUP - 1) / GROUP;
    String plain =
        number
            .abs()
            .setScale(fractionGroups * GROUP, RoundingMode.UNNECESSARY)
            .unscaledValue()
            .toString();
    String digits = "0".repeat(Math.floorMod(-plain.length(), GROUP)) + plain;
    int groups = digits.length() / GROUP;
    int used = groups;
    while (used > 0 && digits.startsWith("0000", (used - 1) * GROUP)) {
      used--;
    }
    out.putShort(used);
    out.putShort(used == 0 ? 0 : groups - fractionGroups - 1);
    out.putShort(number.signum() < 0 ? NEGATIVE : 0);
    out.putShort(scale);
    for (int i = 0; i < used; i++) {
      out.putShort(Integer.parseInt(digits, i * GROUP, (i + 1) * GROUP, 10));
    }
  }

  static BigDecimal read(ClientMessage in) {
    int groups = in.readShort();
    int weight = (short) in.readShort();
    int sign = in.readShort();
    int scale = in.readShort();
    if (sign != 0 && sign != NEGATIVE) {
      throw ProtocolErrors.of("22003", "A DECIMAL cannot be NaN or infinite; send a float");
    }
    if (groups > MOST_GROUPS || Math.abs(weight) > MOST_GROUPS || scale > MOST_GROUPS * GROUP) {
      throw ProtocolErrors.of("22003", "The number has too many digits");
    }
    BigInteger digits = BigInteger.ZERO;
    for (int i = 0; i < groups; i++) {
      int group = in.readShort();
      if (group >= BASE) {
        throw ProtocolErrors.of("22P03", "A binary numeric has a digit above 9999");
      }
      digits = digits.multiply(BigInteger.valueOf(BASE)).add(BigInteger.valueOf(group));
    }
    return new BigDecimal(sign == 0 ? digits : digits.negate(), (groups - weight - 1) * GROUP)
        .setScale(scale, RoundingMode.DOWN);
  }
}
