package dev.lockstep.session.internal.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.HashCode;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import com.ongres.scram.common.ScramFunctions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The users who may connect: lines of {@code user:password} or {@code user:hash}. A refusal takes
 * the same steps whether or not the user exists.
 */
public final class PasswordFile {
  private final Map<String, List<ScramVerifier>> users = new HashMap<>();

  /** Keyed with a secret of this process, so its results tell nothing about what went in. */
  private final HashFunction digest;

  /** The logins that have been checked: HTTP repeats the password in every request. */
  private final Set<HashCode> accepted = ConcurrentHashMap.newKeySet();

  /** Reads a file, which must name at least one user. */
  public PasswordFile(Path file) {
    List<String> lines;
    try {
      lines = Files.readAllLines(file);
    } catch (IOException e) {
      throw new LockstepException(Code.STORAGE, "Cannot read the password file " + file, e);
    }
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1).strip();
      if (!line.isEmpty() && !line.startsWith("#")) {
        add(line, file + ", line " + number);
      }
    }
    if (users.isEmpty()) {
      throw new LockstepException(Code.INVALID_VALUE, file + " has no line of user:password");
    }
    digest = Hashing.hmacSha256(ScramFunctions.salt(32, new SecureRandom()));
  }

  private void add(String line, String place) {
    int colon = line.indexOf(':');
    if (colon < 1 || colon == line.length() - 1) {
      throw new LockstepException(Code.INVALID_VALUE, place + ": expected user:password");
    }
    ScramVerifier verifier = ScramVerifier.read(line.substring(colon + 1));
    if (verifier == null) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          place + ": the hash is damaged; make it again with lockstep password");
    }
    users.computeIfAbsent(line.substring(0, colon), user -> new ArrayList<>()).add(verifier);
  }

  /** Returns the line of a password file that lets a user in, with the password as a hash. */
  public static String line(String user, String password) {
    if (!user.matches("[^#:\\s\\p{Cntrl}][^:\\p{Cntrl}]*")) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "A user's name cannot be empty, start with # or a space, or hold a colon");
    }
    if (password.isEmpty()) {
      throw new LockstepException(Code.INVALID_VALUE, "The password is empty");
    }
    return user + ":" + ScramVerifier.of(password).text();
  }

  /** Returns whether a password is that of any of a user's lines. */
  public boolean accepts(String user, String password) {
    HashCode login = digest.hashString(user.length() + ":" + user + password, UTF_8);
    if (accepted.contains(login)) {
      return true;
    }
    if (verifiers(user).stream().noneMatch(verifier -> verifier.accepts(password))) {
      return false;
    }
    accepted.add(login);
    return true;
  }

  /** Returns the verifier of a user's last line, or a decoy that is always the same for a name. */
  public ScramVerifier verifier(String user) {
    List<ScramVerifier> verifiers = verifiers(user);
    return verifiers.get(verifiers.size() - 1);
  }

  private List<ScramVerifier> verifiers(String user) {
    ScramVerifier decoy = ScramVerifier.decoy(digest.hashString(user, UTF_8).asBytes());
    return users.getOrDefault(user, List.of(decoy));
  }
}
