package org.swarmloc.gateway.phones;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.swarmloc.gateway.http.Problem;
import org.swarmloc.gateway.sharing.SharedRecords;
import org.swarmloc.gateway.sharing.SharedTable;

/**
 * The codes that pair a phone with a node, and the sessions that they are traded for. Only digests
 * are kept. Whatever changes one waits for the disks.
 */
public final class PhoneSessions {
  static final Duration CODE_LIFE = Duration.ofMinutes(10);
  static final Duration SESSION_LIFE = Duration.ofDays(7);

  private static final int MAX_SESSIONS = 2000;
  private static final int SECRET_BYTES = 16;

  record Grant(String node, double expires) {}

  private final SharedTable<Grant> codes;
  private final SharedTable<Grant> sessions;
  private final DoubleSupplier clock;
  private final SecureRandom random = new SecureRandom();

  public PhoneSessions(SharedRecords records, DoubleSupplier clock) {
    this.clock = clock;
    codes = records.table("phone-codes", Grant.class, CODE_LIFE);
    sessions = records.table("phone-sessions", Grant.class, SESSION_LIFE);
  }

  /** A node has one code at a time. */
  synchronized String newCode(String node) {
    end(codes, node);
    if (codes.all().size() + sessions.all().size() >= MAX_SESSIONS) {
      throw new Problem(409, "the limit of " + MAX_SESSIONS + " phones are paired; unpair some");
    }
    return grant(codes, node, CODE_LIFE);
  }

  /** A session's token, for a code that is then spent. The node's earlier session ends. */
  synchronized Optional<String> trade(String code) {
    Optional<String> node = holder(codes, code);
    node.ifPresent(this::unpair);
    return node.map(it -> grant(sessions, it, SESSION_LIFE));
  }

  /** Never waits. */
  Optional<String> nodeOf(String token) {
    return holder(sessions, token);
  }

  synchronized void unpair(String node) {
    end(codes, node);
    end(sessions, node);
  }

  private static void end(SharedTable<Grant> table, String node) {
    table
        .all()
        .forEach(
            (digest, grant) -> {
              if (grant.node().equals(node)) {
                table.commit(digest, Optional.empty());
              }
            });
  }

  private String grant(SharedTable<Grant> table, String node, Duration life) {
    var bytes = new byte[SECRET_BYTES];
    random.nextBytes(bytes);
    String secret = Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    table.commit(
        digest(secret), Optional.of(new Grant(node, clock.getAsDouble() + life.toSeconds())));
    return secret;
  }

  private Optional<String> holder(SharedTable<Grant> table, String secret) {
    return table
        .get(digest(secret))
        .filter(it -> clock.getAsDouble() < it.expires())
        .map(Grant::node);
  }

  private static String digest(String secret) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(secret.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
