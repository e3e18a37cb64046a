package dev.lockstep.postgres.internal.wire;

import java.io.IOException;
import java.util.Map;

/** Collects messages for a client, which go out when they are flushed. */
public final class MessageWriter extends ByteSink {
  /** Enough to hide the cost of a write, and little enough to stay in the processor's cache. */
  private static final int FULL_BYTES = 1 << 16;

  private final ClientSocket socket;

  /** The end of the last whole message. */
  private int finished;

  public MessageWriter(ClientSocket socket) {
    this.socket = socket;
  }

  /** Starts a message, and drops any that a failure has left unfinished. */
  public void begin(char type) {
    truncate(finished);
    putByte(type);
    putInt(0);
  }

  public void end() {
    setInt(finished + 1, size() - finished - 1);
    finished = size();
  }

  /** Writes a message that has no body. */
  public void signal(char type) {
    begin(type);
    end();
  }

  public void commandComplete(String tag) {
    begin('C');
    putString(tag);
    end();
  }

  public void parameterStatus(String name, String value) {
    begin('S');
    putString(name);
    putString(value);
    end();
  }

  public void warning(String state, String message) {
    report('N', "WARNING", state, message, Map.of());
  }

  /** Writes the error that ends a connection. */
  public void fatal(String state, String message) {
    report('E', "FATAL", state, message, Map.of());
  }

  /** Writes an error, with further fields by the letters that the protocol has for them. */
  public void error(String state, String message, Map<Character, String> fields) {
    report('E', "ERROR", state, message, fields);
  }

  private void report(
      char type, String severity, String state, String message, Map<Character, String> fields) {
    begin(type);
    field('S', severity);
    field('V', severity);
    field('C', state);
    field('M', message);
    fields.forEach(this::field);
    putByte(0);
    end();
  }

  private void field(char code, String value) {
    putByte(code);
    putString(value);
  }

  public boolean isFull() {
    return finished >= FULL_BYTES;
  }

  public void flush() throws IOException {
    int length = finished;
    finished = 0;
    if (length > 0) {
      socket.write(array(), length);
    }
    truncate(0);
  }
}
