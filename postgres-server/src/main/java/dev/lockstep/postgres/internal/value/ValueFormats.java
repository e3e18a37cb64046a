package dev.lockstep.postgres.internal.value;

import dev.lockstep.postgres.internal.wire.ClientMessage;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;

/**
 * Whether each of some values is in text or in binary. One flag stands for all, and none for text.
 */
public record ValueFormats(boolean[] binary) {
  public static final ValueFormats TEXT = new ValueFormats(new boolean[0]);
  public static final ValueFormats BINARY = new ValueFormats(new boolean[] {true});

  public static ValueFormats read(ClientMessage message) {
    boolean[] binary = new boolean[message.readShort()];
    for (int i = 0; i < binary.length; i++) {
      int code = message.readShort();
      if (code > 1) {
        throw ProtocolErrors.violation("There is no format " + code);
      }
      binary[i] = code == 1;
    }
    return new ValueFormats(binary);
  }

  /** Throws unless these formats serve a number of values. */
  public void check(int count) {
    if (binary.length > 1 && binary.length != count) {
      throw ProtocolErrors.violation(
          "The message gives " + binary.length + " formats for " + count + " values");
    }
  }

  public boolean isBinary(int index) {
    return binary.length > 0 && binary[binary.length == 1 ? 0 : index];
  }
}
