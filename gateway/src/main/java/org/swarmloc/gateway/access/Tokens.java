package org.swarmloc.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.swarmloc.protocol.BadInputException;

/**
 * The server's tokens. Only a pass is kept for each, a digest that depends on the token alone, so
 * what is signed with it holds after a restart and on every member.
 */
public final class Tokens {
  /** Everyone may do everything. */
  public static final Tokens NONE = new Tokens(Map.of());

  private static final String DIGEST = "HmacSHA256";
  private static final SecretKeySpec PURPOSE =
      new SecretKeySpec("swarmloc pass 2".getBytes(UTF_8), DIGEST);

  private final Map<Role, String> passes;

  private Tokens(Map<Role, String> passes) {
    this.passes = passes;
  }

  /** These tokens and one more, which errors call {@code place}. */
  public Tokens with(Role role, String place, String token) {
    checkSpelling(place, token);
    if (roleOfToken(token) != Role.NONE) {
      throw new BadInputException(place, "each role needs a token of its own");
    }
    var more = new EnumMap<Role, String>(Role.class);
    more.putAll(passes);
    more.put(role, digest(token));
    return new Tokens(more);
  }

  /** Refuses what an HTTP header could not carry, without showing it. */
  public static void checkSpelling(String place, String token) {
    if (!token.matches("[!-~]{1,512}")) {
      throw new BadInputException(
          place, "a token must be 1 to 512 printable ASCII characters, with no space");
    }
  }

  public boolean isEmpty() {
    return passes.isEmpty();
  }

  public Role roleOfToken(String token) {
    return roleOfPass(digest(token));
  }

  /** Takes the same time whichever pass matches, and however much of it. */
  private Role roleOfPass(String pass) {
    byte[] given = pass.getBytes(UTF_8);
    Role found = Role.NONE;
    for (var known : passes.entrySet()) {
      if (MessageDigest.isEqual(given, known.getValue().getBytes(UTF_8))) {
        found = known.getKey();
      }
    }
    return found;
  }

  /** A signature that only a server with this role's token can make. Empty if there is none. */
  Optional<String> sign(Role role, String text) {
    return Optional.ofNullable(passes.get(role))
        .map(pass -> hmac(new SecretKeySpec(pass.getBytes(UTF_8), DIGEST), text));
  }

  static String digest(String token) {
    return hmac(PURPOSE, token);
  }

  private static String hmac(SecretKeySpec key, String text) {
    try {
      Mac mac = Mac.getInstance(DIGEST);
      mac.init(key);
      byte[] digest = mac.doFinal(text.getBytes(UTF_8));
      return Base64.getUrlEncoder().withoutPadding().encodeToString(digest);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has " + DIGEST, e);
    }
  }
}
