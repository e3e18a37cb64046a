package dev.lockstep.postgres.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.hasItem;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Speaks the protocol message by message, from its specification and with none of the server's
 * code.
 */
final class RawClient implements AutoCloseable {
  static final int VERSION = 3 << 16;

  private final Socket socket;
  private final DataInputStream input;
  int processId;
  int secret;

  RawClient(InetSocketAddress address) throws IOException {
    socket = new Socket(address.getAddress(), address.getPort());
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(250_000);
    input = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  /** Returns a message; type 0 is none. A String ends in a zero, and a Character is one byte. */
  static byte[] message(int type, Object... parts) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (Object part : parts) {
      if (part instanceof String text) {
        body.writeBytes((text + "\0").getBytes(UTF_8));
      } else if (part instanceof Integer number) {
        body.writeBytes(ByteBuffer.allocate(4).putInt(number).array());
      } else if (part instanceof Short number) {
        body.writeBytes(ByteBuffer.allocate(2).putShort(number).array());
      } else if (part instanceof Character sign) {
        body.write(sign);
      } else {
        body.writeBytes((byte[]) part);
      }
    }
    ByteBuffer whole = ByteBuffer.allocate(body.size() + (type == 0 ? 4 : 5));
    if (type != 0) {
      whole.put((byte) type);
    }
    return whole.putInt(body.size() + 4).put(body.toByteArray()).array();
  }

  static byte[] startup() {
    return message(0, VERSION, "user", "ann", "");
  }

  static byte[] parse(String name, String sql) {
    return message('P', name, sql, (short) 0);
  }

  /** Returns a Bind whose arguments and results are text. */
  static byte[] bind(String portal, String statement, String... arguments) {
    List<Object> parts =
        new ArrayList<>(List.of(portal, statement, (short) 0, (short) arguments.length));
    for (String argument : arguments) {
      parts.add(argument.getBytes(UTF_8).length);
      parts.add(argument.getBytes(UTF_8));
    }
    parts.add((short) 0);
    return message('B', parts.toArray());
  }

  static byte[] execute(String portal, int rows) {
    return message('E', portal, rows);
  }

  static byte[] sync() {
    return message('S');
  }

  RawClient logIn() throws IOException {
    assertThat(exchange(startup()), hasItem("Z I"));
    return this;
  }

  void send(byte[]... messages) throws IOException {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(messages).forEach(all::writeBytes);
    all.writeTo(socket.getOutputStream());
  }

  List<String> query(String sql) throws IOException {
    return exchange(message('Q', sql));
  }

  /**
   * Sends some messages, and returns the answers up to ReadyForQuery, CopyInResponse or the end.
   */
  List<String> exchange(byte[]... messages) throws IOException {
    send(messages);
    List<String> answers = new ArrayList<>();
    for (String answer = read(); answer != null; answer = answer.matches("Z .|G") ? null : read()) {
      answers.add(answer);
    }
    return answers;
  }

  /** Returns the next message as its type and what tests check of it, or null at the end. */
  String read() throws IOException {
    int type = input.read();
    if (type < 0) {
      return null;
    }
    ByteBuffer body = ByteBuffer.wrap(input.readNBytes(input.readInt() - 4));
    if (type == 'K') {
      processId = body.getInt(0);
      secret = body.getInt(4);
    }
    return describe((char) type, body);
  }

  static String describe(char type, ByteBuffer body) {
    StringJoiner shown = new StringJoiner(" ").add(String.valueOf(type));
    switch (type) {
      case 'C', 'Z', 'S', 'd' ->
          shown.add(UTF_8.decode(body).toString().replace('\0', ' ').strip());
      case 'E', 'N' ->
          Stream.of(UTF_8.decode(body).toString().split("\0"))
              .filter(field -> "CMPD".indexOf(field.charAt(0)) >= 0)
              .forEach(field -> shown.add(field.substring(1)));
      case 't' -> IntStream.range(0, body.getShort()).forEach(i -> shown.add("" + body.getInt()));
      case 'D' -> {
        for (int left = body.getShort(); left > 0; left--) {
          int length = body.getInt();
          byte[] value = new byte[Math.max(0, length)];
          body.get(value);
          shown.add(length < 0 ? "NULL" : new String(value, UTF_8));
        }
      }
      default -> {}
    }
    return shown.toString();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
