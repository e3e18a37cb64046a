package dev.lockstep.postgres.internal.connection;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.postgres.internal.wire.ClientMessage;
import dev.lockstep.postgres.internal.wire.MessageReader;
import dev.lockstep.postgres.internal.wire.MessageWriter;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.session.internal.serving.ScramVerifier;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The server's side of SCRAM-SHA-256 (RFC 5802), without channel binding. */
final class ScramExchange {
  private static final String MECHANISM = "SCRAM-SHA-256";
  private static final int SASL = 10;
  private static final int SASL_CONTINUE = 11;
  private static final int SASL_FINAL = 12;
  private static final int NONCE_BYTES = 18;
  private static final SecureRandom RANDOM = new SecureRandom();

  /** The name in here is ignored, as PostgreSQL does: the startup message gave it. */
  private static final Pattern FIRST = Pattern.compile("([ny],,)(n=[^,]*,r=([!-+\\--~]+)(,.*)?)");

  private static final Pattern LAST =
      Pattern.compile("(c=([^,]+),r=([^,]+)(?:,.*)?),p=([A-Za-z0-9+/]{43}=)");

  private ScramExchange() {}

  /** Asks for a proof of the password, and returns whether the client gave one. */
  static boolean authenticate(ScramVerifier verifier, MessageReader in, MessageWriter out)
      throws IOException {
    send(SASL, MECHANISM + "\0\0", out);
    out.flush();
    ClientMessage initial = answer(in);
    if (!initial.readString().equals(MECHANISM)) {
      throw ProtocolErrors.violation("The only mechanism is " + MECHANISM);
    }
    Matcher first = match(FIRST, initial.readBytes(initial.readInt()));
    byte[] random = new byte[NONCE_BYTES];
    RANDOM.nextBytes(random);
    String nonce = first.group(3) + Base64.getEncoder().encodeToString(random);
    String challenge = "r=" + nonce + ",s=" + verifier.salt() + ",i=" + verifier.iterations();
    send(SASL_CONTINUE, challenge, out);
    out.flush();
    ClientMessage response = answer(in);
    Matcher last = match(LAST, response.readBytes(response.remaining()));
    String binding = Base64.getEncoder().encodeToString(first.group(1).getBytes(UTF_8));
    if (!last.group(2).equals(binding) || !last.group(3).equals(nonce)) {
      throw ProtocolErrors.violation("The SCRAM response does not belong to this exchange");
    }
    String signed = first.group(2) + "," + challenge + "," + last.group(1);
    if (!verifier.acceptsProof(Base64.getDecoder().decode(last.group(4)), signed)) {
      return false;
    }
    send(SASL_FINAL, "v=" + verifier.signature(signed), out);
    return true;
  }

  private static void send(int step, String data, MessageWriter out) {
    out.begin('R');
    out.putInt(step);
    out.putText(data);
    out.end();
  }

  private static ClientMessage answer(MessageReader in) throws IOException {
    ClientMessage message = in.readDuringLogin();
    if (message.type() != 'p') {
      throw ProtocolErrors.violation("The server needs a password, by " + MECHANISM);
    }
    return message;
  }

  private static Matcher match(Pattern pattern, byte[] data) {
    Matcher matcher = pattern.matcher(ClientMessage.text(data, 0, data.length));
    if (!matcher.matches()) {
      throw ProtocolErrors.violation("A SCRAM message is malformed, or asks for channel binding");
    }
    return matcher;
  }
}
