package dev.lockstep.postgres.internal.copy;

import dev.lockstep.postgres.internal.copy.CopyOptions.Format;
import dev.lockstep.postgres.internal.wire.ByteSink;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts the data of a COPY into rows and fields, and removes their quotes and escapes. */
final class CopyFieldReader {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int END = -1;
  private static final String CONTROL_LETTERS = "bfnrtv";
  private static final String CONTROLS = "\b\f\n\r\t\013";
  private static final byte[] END_MARK = {'\\', '.'};

  private final InputStream input;
  private final CopyOptions options;
  private final int mostRowBytes;
  private final byte[] nullBytes;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int next;
  private int filled;
  private int rowBytes;
  private boolean started;

  /** The field that is being read: what it means, and as it is written. */
  private final ByteSink field = new ByteSink();

  private final ByteSink written = new ByteSink();

  CopyFieldReader(InputStream input, CopyOptions options, int mostRowBytes) {
    this.input = input;
    this.options = options;
    this.mostRowBytes = mostRowBytes;
    this.nullBytes = options.nullText().getBytes(StandardCharsets.UTF_8);
  }

  /** Returns the size of the last row as it was sent. */
  int rowBytes() {
    return rowBytes;
  }

  /** Fills an array with the next row's fields, and returns false if there is no row. */
  boolean readRow(byte[] @Nullable [] fields) throws IOException {
    if (!started) {
      started = true;
      if (options.format() == Format.BINARY) {
        readSignature();
      } else if (options.hasHeader() && readLine(new byte[0][]) < 0) {
        return false;
      }
    }
    rowBytes = 0;
    int count = options.format() == Format.BINARY ? readTuple(fields) : readLine(fields);
    if (count >= 0 && count != fields.length) {
      throw malformed("it has " + count + " fields for " + fields.length + " columns");
    }
    return count >= 0;
  }

  private int peek() throws IOException {
    if (next == filled) {
      next = 0;
      filled = Math.max(0, input.read(buffer));
    }
    return next == filled ? END : Byte.toUnsignedInt(buffer[next]);
  }

  private int take() throws IOException {
    int value = peek();
    if (value != END) {
      next++;
      if (++rowBytes > mostRowBytes) {
        throw ProtocolErrors.of(
            "54000",
            "it is longer than "
                + mostRowBytes
                + " bytes; close its quote, or raise --max-request-mb");
      }
    }
    return value;
  }

  private int takeWritten() throws IOException {
    int value = take();
    if (value == END) {
      throw malformed("the data ends within it");
    }
    written.putByte(value);
    return value;
  }

  /** Returns the number of fields, of which those that fit are stored; -1 at the end. */
  private int readLine(byte[] @Nullable [] fields) throws IOException {
    if (peek() == END) {
      return -1;
    }
    for (int count = 0; ; ) {
      readField();
      int separator = take();
      if (separator == '\r' && peek() == '\n') {
        take();
      }
      boolean last = separator != options.delimiter();
      if (last && count == 0 && isWritten(END_MARK)) {
        if (peek() != END) {
          throw malformed("it is \\., which marks the end, but more data follows");
        }
        return -1;
      }
      if (count < fields.length) {
        fields[count] = isWritten(nullBytes) ? null : Arrays.copyOf(field.array(), field.size());
      }
      count++;
      if (last) {
        return count;
      }
    }
  }

  private boolean isWritten(byte[] text) {
    return Arrays.equals(written.array(), 0, written.size(), text, 0, text.length);
  }

  private void readField() throws IOException {
    field.truncate(0);
    written.truncate(0);
    boolean csv = options.format() == Format.CSV;
    for (int sign = peek();
        sign != END && sign != '\n' && sign != '\r' && sign != options.delimiter();
        sign = peek()) {
      takeWritten();
      if (csv && sign == options.quote()) {
        readQuoted();
      } else {
        field.putByte(!csv && sign == '\\' ? readEscaped() : sign);
      }
    }
  }

  private void readQuoted() throws IOException {
    while (true) {
      int sign = takeWritten();
      if (sign == options.escape() && (peek() == options.quote() || peek() == options.escape())) {
        field.putByte(takeWritten());
      } else if (sign == options.quote()) {
        return;
      } else {
        field.putByte(sign);
      }
    }
  }

  private int readEscaped() throws IOException {
    int sign = takeWritten();
    if (isDigit(sign, 8)) {
      return readDigits(sign - '0', 8);
    }
    if (sign == 'x' && isDigit(peek(), 16)) {
      return readDigits(0, 16);
    }
    int control = CONTROL_LETTERS.indexOf(sign);
    return control >= 0 ? CONTROLS.charAt(control) : sign;
  }

  private int readDigits(int first, int radix) throws IOException {
    int value = first;
    for (int i = 0; i < 2 && isDigit(peek(), radix); i++) {
      value = value * radix + Character.digit(takeWritten(), radix);
    }
    return value;
  }

  private static boolean isDigit(int sign, int radix) {
    return sign >= 0 && Character.digit(sign, radix) >= 0;
  }

  private void readSignature() throws IOException {
    byte[] signature = CopyOptions.SIGNATURE.getBytes(StandardCharsets.ISO_8859_1);
    if (!Arrays.equals(readBytes(signature.length), signature)
        || readNumber(Integer.BYTES) >>> Short.SIZE != 0) {
      throw malformed("the data does not start as binary COPY does");
    }
    readBytes(readNumber(Integer.BYTES));
  }

  private int readTuple(byte[] @Nullable [] fields) throws IOException {
    int count = peek() == END ? -1 : (short) readNumber(Short.BYTES);
    if (count < -1 || (count == -1 && peek() != END)) {
      throw malformed("data follows the mark of the end");
    }
    for (int i = 0; count == fields.length && i < count; i++) {
      int length = readNumber(Integer.BYTES);
      fields[i] = length == -1 ? null : readBytes(length);
    }
    return count;
  }

  private int readNumber(int bytes) throws IOException {
    written.truncate(0);
    int value = 0;
    for (int i = 0; i < bytes; i++) {
      value = value << Byte.SIZE | takeWritten();
    }
    return value;
  }

  private byte[] readBytes(int length) throws IOException {
    if (length < 0) {
      throw malformed("a field has a length of " + length);
    }
    written.truncate(0);
    while (written.size() < length) {
      takeWritten();
    }
    return Arrays.copyOf(written.array(), length);
  }

  private static RuntimeException malformed(String cause) {
    return ProtocolErrors.of("22P04", cause);
  }
}
