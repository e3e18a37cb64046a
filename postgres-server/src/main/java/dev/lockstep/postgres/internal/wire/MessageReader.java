package dev.lockstep.postgres.internal.wire;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Cuts a client's bytes into messages. It allocates for the bytes that come, not those announced.
 */
public final class MessageReader {
  /** The most that a client who has not logged in may send at once. */
  public static final int MOST_LOGIN_BYTES = 10_000;

  private static final int FIRST_CHUNK = 1 << 16;

  private final ClientSocket socket;
  private final byte[] header = new byte[1 + Integer.BYTES];

  /** The client's bytes no longer fall into messages, so the connection must end. */
  public static final class LostFraming extends IOException {
    private static final long serialVersionUID = 1;

    public LostFraming(String message) {
      super(message);
    }
  }

  /** What stands before the body of a message. */
  public record Header(char type, int length) {}

  public MessageReader(ClientSocket socket) {
    this.socket = socket;
  }

  /** Reads one of the first messages of a connection, which have no type. */
  public ClientMessage readUntyped() throws IOException {
    fill(header, 1, header.length);
    return loginBody(new Header(' ', length()));
  }

  /** Reads a message that is part of the login. */
  public ClientMessage readDuringLogin() throws IOException {
    return loginBody(readHeader());
  }

  private ClientMessage loginBody(Header announced) throws IOException {
    if (announced.length() > MOST_LOGIN_BYTES) {
      throw new LostFraming("This port speaks PostgreSQL's protocol, and this is no login message");
    }
    return readBody(announced, MOST_LOGIN_BYTES);
  }

  /** Waits for the next message; an {@link EOFException} says that the client has gone. */
  public Header readHeader() throws IOException {
    fill(header, 0, header.length);
    return new Header((char) Byte.toUnsignedInt(header[0]), length());
  }

  private int length() throws LostFraming {
    int length = ByteBuffer.wrap(header).getInt(1);
    if (length < Integer.BYTES) {
      throw new LostFraming("A message has a length of " + length);
    }
    return length - Integer.BYTES;
  }

  /** Reads a body. One that is too large is skipped and refused, and the next can be read. */
  public ClientMessage readBody(Header announced, int mostBytes) throws IOException {
    int length = announced.length();
    if (length > mostBytes) {
      skip(announced);
      throw ProtocolErrors.of(
          "54000",
          "The message is larger than the server's limit of "
              + mostBytes
              + " bytes; send less at once, or raise --max-request-mb");
    }
    byte[] body = new byte[Math.min(length, FIRST_CHUNK)];
    fill(body, 0, body.length);
    while (body.length < length) {
      int read = body.length;
      body = Arrays.copyOf(body, (int) Math.min(length, 2L * read));
      fill(body, read, body.length);
    }
    return new ClientMessage(announced.type(), body);
  }

  public void skip(Header announced) throws IOException {
    byte[] chunk = new byte[Math.min(announced.length(), FIRST_CHUNK)];
    for (int left = announced.length(); left > 0; left -= chunk.length) {
      fill(chunk, 0, Math.min(left, chunk.length));
    }
  }

  private void fill(byte[] bytes, int from, int to) throws IOException {
    for (int next = from; next < to; ) {
      int count = socket.read(bytes, next, to - next);
      if (count < 0) {
        throw new EOFException();
      }
      next += count;
    }
  }
}
