package dev.lockstep.postgres.internal.connection;

import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * The keys by which a client, on another socket and without a password, cancels its own statement.
 */
public final class CancelKeys {
  private final SecureRandom random = new SecureRandom();
  private final AtomicInteger lastId = new AtomicInteger();
  private final Map<Key, ClientDialogue> dialogues = new ConcurrentHashMap<>();

  /** What a client is told when it logs in, and sends back in order to cancel. */
  record Key(int processId, int secret) {}

  Key newKey() {
    return new Key(lastId.incrementAndGet() & Integer.MAX_VALUE, random.nextInt());
  }

  void register(Key key, ClientDialogue dialogue) {
    dialogues.put(key, dialogue);
  }

  void forget(Key key) {
    dialogues.remove(key);
  }

  /** A wrong key does nothing, and nobody is told. */
  void cancel(Key key) {
    ClientDialogue dialogue = dialogues.get(key);
    if (dialogue != null) {
      dialogue.cancel();
    }
  }
}
