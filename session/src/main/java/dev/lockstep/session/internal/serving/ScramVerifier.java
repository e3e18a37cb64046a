package dev.lockstep.session.internal.serving;

import com.ongres.scram.common.ScramFunctions;
import com.ongres.scram.common.ScramMechanism;
import com.ongres.scram.common.StringPreparation;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a server keeps of a password in order to check it by SCRAM-SHA-256 (RFC 5802 and 7677). Its
 * text is in the form that PostgreSQL stores.
 */
public final class ScramVerifier {
  private static final String PREFIX = "SCRAM-SHA-256$";
  private static final ScramMechanism MECHANISM = ScramMechanism.SCRAM_SHA_256;
  private static final Pattern TEXT = Pattern.compile("([1-9]\\d{0,6}):([^$]+)\\$([^:]+):(.+)");
  private static final int ITERATIONS = 4096;
  private static final int SALT_BYTES = 16;
  private static final int KEY_BYTES = 32;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final int iterations;
  private final byte[] salt;
  private final byte[] storedKey;
  private final byte[] serverKey;

  private ScramVerifier(int iterations, byte[] salt, byte[] storedKey, byte[] serverKey) {
    this.iterations = iterations;
    this.salt = salt;
    this.storedKey = storedKey;
    this.serverKey = serverKey;
  }

  /** Hashes a password, which may not be empty, with a new salt. */
  public static ScramVerifier of(String password) {
    return derive(password, ScramFunctions.salt(SALT_BYTES, RANDOM), ITERATIONS);
  }

  /** Returns a verifier that looks like any other, and that no password satisfies. */
  static ScramVerifier decoy(byte[] salt) {
    return new ScramVerifier(
        ITERATIONS, Arrays.copyOf(salt, SALT_BYTES), new byte[KEY_BYTES], new byte[KEY_BYTES]);
  }

  private static ScramVerifier derive(String password, byte[] salt, int iterations) {
    byte[] salted =
        ScramFunctions.saltedPassword(
            MECHANISM,
            StringPreparation.POSTGRESQL_PREPARATION,
            password.toCharArray(),
            salt,
            iterations);
    return new ScramVerifier(
        iterations,
        salt,
        ScramFunctions.storedKey(MECHANISM, ScramFunctions.clientKey(MECHANISM, salted)),
        ScramFunctions.serverKey(MECHANISM, salted));
  }

  /** Returns the verifier of a password or of a hash, or null if it is a damaged hash. */
  static @Nullable ScramVerifier read(String secret) {
    if (!secret.startsWith(PREFIX)) {
      return of(secret);
    }
    Matcher parts = TEXT.matcher(secret.substring(PREFIX.length()));
    if (!parts.matches()) {
      return null;
    }
    try {
      Base64.Decoder decoder = Base64.getDecoder();
      byte[] storedKey = decoder.decode(parts.group(3));
      byte[] serverKey = decoder.decode(parts.group(4));
      return storedKey.length == KEY_BYTES && serverKey.length == KEY_BYTES
          ? new ScramVerifier(
              Integer.parseInt(parts.group(1)),
              decoder.decode(parts.group(2)),
              storedKey,
              serverKey)
          : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  public int iterations() {
    return iterations;
  }

  /** Returns the salt in Base64. */
  public String salt() {
    return encode(salt);
  }

  boolean accepts(String password) {
    try {
      return !password.isEmpty()
          && MessageDigest.isEqual(derive(password, salt, iterations).storedKey, storedKey);
    } catch (IllegalArgumentException e) {
      // SASLprep leaves nothing of some texts.
      return false;
    }
  }

  /** Returns whether a client's proof shows that it knows the password. */
  public boolean acceptsProof(byte[] proof, String authMessage) {
    return proof.length == KEY_BYTES
        && ScramFunctions.verifyClientProof(MECHANISM, proof, storedKey, authMessage);
  }

  /** Returns, in Base64, the server's own proof that it knows the password. */
  public String signature(String authMessage) {
    return encode(ScramFunctions.serverSignature(MECHANISM, serverKey, authMessage));
  }

  /** Returns the text that a password file takes in the place of the password. */
  public String text() {
    return PREFIX + iterations + ":" + salt() + "$" + encode(storedKey) + ":" + encode(serverKey);
  }

  private static String encode(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }
}
