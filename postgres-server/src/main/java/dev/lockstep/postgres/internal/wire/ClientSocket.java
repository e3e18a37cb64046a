package dev.lockstep.postgres.internal.wire;

import java.io.IOException;

/** The bytes to and from one client. Only the connection's own thread reads and writes. */
public interface ClientSocket {
  /** Waits for at least one byte, and returns how many it read; -1 once no more will come. */
  int read(byte[] into, int offset, int length) throws IOException;

  /** Waits until the network has taken the bytes, which is what holds back a large result. */
  void write(byte[] bytes, int length) throws IOException;

  /** Agrees to the client's request for TLS, and encrypts all that follows. */
  void startTls() throws IOException;

  /** Returns the client's IP address. */
  String address();
}
