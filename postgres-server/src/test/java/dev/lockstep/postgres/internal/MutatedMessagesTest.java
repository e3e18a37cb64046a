package dev.lockstep.postgres.internal;

import static dev.lockstep.postgres.internal.RawClient.bind;
import static dev.lockstep.postgres.internal.RawClient.message;
import static dev.lockstep.postgres.internal.RawClient.sync;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import dev.lockstep.postgres.internal.connection.CancelKeys;
import dev.lockstep.postgres.internal.connection.ClientLogin;
import dev.lockstep.postgres.internal.wire.ClientSocket;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/**
 * Damages a whole conversation at random. Whatever comes in, the answer is whole messages, no error
 * blames the server, and nothing is left open. {@code -Dseed} and {@code -Dmutations} make it
 * longer.
 */
class MutatedMessagesTest extends PostgresTestBase {
  private static final int[] EDGES = {
    0, 1, -1, -2, 4, 0x7fff, 0xffff, Integer.MAX_VALUE, Integer.MIN_VALUE
  };

  private static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex);
  }

  private static List<byte[]> conversation() {
    byte[] number = bytes("000200000000000200011388");
    byte[] array = bytes("00000001000000000000001700000001000000010000000400000007");
    return List.of(
        message(
            0,
            RawClient.VERSION,
            "user",
            "ann",
            "TimeZone",
            "GMT-08:00",
            "options",
            "-c statement_timeout=9s",
            ""),
        message('Q', "BEGIN; SET LOCAL timezone TO 2; SAVEPOINT s; SHOW ALL"),
        message(
            'P',
            "q",
            "SELECT $1, $2, $3, $4, $5, $6 WHERE 7 = ANY($7)",
            (short) 7,
            1700,
            1184,
            1186,
            1082,
            1083,
            1114,
            1007),
        message('D', 'S', "q"),
        message(
            'B',
            "p",
            "q",
            (short) 1,
            (short) 1,
            (short) 7,
            number.length,
            number,
            8,
            new byte[8],
            16,
            new byte[16],
            4,
            new byte[4],
            8,
            new byte[8],
            8,
            new byte[8],
            array.length,
            array,
            (short) 1,
            (short) 0),
        message('D', 'P', "p"),
        RawClient.execute("p", 1),
        message('C', 'P', "p"),
        sync(),
        bind(
            "",
            "q",
            "1.5",
            "2024-01-02 03:04:05+06",
            "1 day 02:00:00",
            "2024-01-02",
            "03:04:05",
            "2024-01-02 03:04",
            "{7,\"8\"}"),
        RawClient.execute("", 0),
        message('H'),
        sync(),
        message('Q', "COPY t FROM STDIN (FORMAT csv, HEADER)"),
        message('d', "i,b\n1,\"\\x00\"\n2,\n".getBytes(UTF_8)),
        message('c'),
        message('Q', "COPY t FROM STDIN"),
        message('d', "3\t\\\\001a\n\\x34\t\\N\n".getBytes(UTF_8)),
        message('c'),
        message('Q', "COPY t FROM STDIN BINARY"),
        message(
            'd',
            bytes("5047434f50590aff0d0a00000000000000000000020000000400000005" + "0000000107ffff")),
        message('c'),
        message('Q', "COMMIT"),
        message('X'));
  }

  @Test
  void everyAnswerIsClean() throws Exception {
    try (RawClient client = raw().logIn()) {
      client.query("CREATE TABLE t (i INT, b BYTEA)");
    }
    assertThat(answers(conversation()), everyItem(not(startsWith("E"))));
    assertThat(answers(conversation()), hasItems("C SELECT 1", "C COPY 2", "C COPY 1", "C COMMIT"));
    long first = Long.getLong("seed", 0);
    Set<String> states = new TreeSet<>();
    for (long seed = first; seed < first + Integer.getInteger("mutations", 600); seed++) {
      Random random = new Random(seed);
      List<byte[]> messages = new ArrayList<>(conversation());
      for (int count = 1 + random.nextInt(3); count > 0; count--) {
        mutate(messages, random);
      }
      for (String answer : answers(messages)) {
        if (answer.startsWith("E")) {
          assertThat(
              "seed " + seed,
              answer,
              not(matchesPattern("(?s).*(fault of its own|Exception|out of memory).*")));
          states.add(answer.substring(2, 7));
        }
      }
    }
    assertThat(states, hasItems("08P01", "22021", "22P02", "22P04", "26000", "34000"));
    awaitHealth("\"connections\":0,\"queries\":0}");
  }

  private static void mutate(List<byte[]> messages, Random random) {
    int index = random.nextInt(messages.size());
    byte[] message = messages.get(index).clone();
    int at = random.nextInt(message.length);
    switch (random.nextInt(8)) {
      case 0 -> message[at] = (byte) random.nextInt();
      case 1 -> message[at] ^= (byte) (1 << random.nextInt(8));
      case 2 -> message[at] = message[random.nextInt(message.length)];
      case 3, 4 -> {
        if (at + 4 <= message.length) {
          ByteBuffer.wrap(message).putInt(at, EDGES[random.nextInt(EDGES.length)]);
        }
      }
      case 5 -> {
        // A body of another size, with a length that agrees, gets past the framing.
        message = Arrays.copyOf(message, Math.max(5, at + random.nextInt(4)));
        ByteBuffer.wrap(message).putInt(1, message.length - 1);
      }
      case 6 -> message = Arrays.copyOf(message, at + 1);
      default -> message = messages.get(random.nextInt(messages.size()));
    }
    messages.set(index, message);
  }

  /** Serves some bytes from memory, and returns the messages that come back. */
  private List<String> answers(List<byte[]> messages) throws IOException {
    ByteArrayOutputStream sent = new ByteArrayOutputStream();
    messages.forEach(sent::writeBytes);
    MemorySocket socket =
        new MemorySocket(new ByteArrayInputStream(sent.toByteArray()), new ByteArrayOutputStream());
    new ClientLogin(workspace, new CancelKeys(), socket).serve(dialogue -> {});
    ByteBuffer output = ByteBuffer.wrap(socket.output().toByteArray());
    List<String> answers = new ArrayList<>();
    while (output.hasRemaining()) {
      char type = (char) output.get();
      byte[] body = new byte[output.getInt() - 4];
      output.get(body);
      answers.add(RawClient.describe(type, ByteBuffer.wrap(body)));
    }
    return answers;
  }

  private record MemorySocket(ByteArrayInputStream input, ByteArrayOutputStream output)
      implements ClientSocket {
    @Override
    public int read(byte[] into, int offset, int length) {
      return input.read(into, offset, length);
    }

    @Override
    public void write(byte[] bytes, int length) {
      output.write(bytes, 0, length);
    }

    @Override
    public void startTls() throws IOException {
      throw new IOException("there is no key store");
    }

    @Override
    public String address() {
      return "127.0.0.1";
    }
  }
}
