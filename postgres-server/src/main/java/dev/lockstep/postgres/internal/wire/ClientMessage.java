package dev.lockstep.postgres.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The body of one message, read from its start to its end. Reading past the end is a violation. */
public final class ClientMessage {
  private final char type;
  private final ByteBuffer body;

  public ClientMessage(char type, byte[] body) {
    this.type = type;
    this.body = ByteBuffer.wrap(body);
  }

  public char type() {
    return type;
  }

  public int remaining() {
    return body.remaining();
  }

  private ByteBuffer need(int bytes) {
    if (bytes < 0 || bytes > body.remaining()) {
      throw ProtocolErrors.violation("A message ends before its contents do");
    }
    return body;
  }

  public int readByte() {
    return Byte.toUnsignedInt(need(1).get());
  }

  /** Reads 16 bits without a sign, as counts are. */
  public int readShort() {
    return Short.toUnsignedInt(need(Short.BYTES).getShort());
  }

  public int readInt() {
    return need(Integer.BYTES).getInt();
  }

  public long readLong() {
    return need(Long.BYTES).getLong();
  }

  public byte[] readBytes(int count) {
    need(count);
    byte[] bytes = new byte[count];
    body.get(bytes);
    return bytes;
  }

  /** Reads a length and that many bytes; a length of -1 stands for NULL. */
  public byte @Nullable [] readValue() {
    int length = readInt();
    return length == -1 ? null : readBytes(length);
  }

  /** Reads text that ends in a zero byte. */
  public String readString() {
    int start = body.position();
    int length = 0;
    while (readByte() != 0) {
      length++;
    }
    return text(body.array(), start, length);
  }

  public void expectEnd() {
    if (body.hasRemaining()) {
      throw ProtocolErrors.violation("A message is longer than its contents");
    }
  }

  /** Decodes UTF-8, and refuses anything else rather than store a replacement character. */
  public static String text(byte[] bytes, int offset, int length) {
    if (!Utf8.isWellFormed(bytes, offset, length)) {
      throw ProtocolErrors.of("22021", "The text is not in UTF-8, which is the only encoding");
    }
    return new String(bytes, offset, length, UTF_8);
  }
}
