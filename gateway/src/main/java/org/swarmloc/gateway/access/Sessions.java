package org.swarmloc.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Browsers' sessions. A cookie is signed and needs no record, so it holds after a restart and on
 * every member, even an island. Only the sessions that have been ended are stored.
 *
 * @param isEnded whether the session with this id has been ended; never waits
 * @param ending stores that it has, for {@link #LIFE}
 */
public record Sessions(
    Tokens tokens, DoubleSupplier clock, Predicate<String> isEnded, Consumer<String> ending) {
  /** A screen on a wall should not ask again in the middle of an incident. */
  public static final Duration LIFE = Duration.ofDays(30);

  /** For a server with no tokens. */
  public static final Sessions NONE = new Sessions(Tokens.NONE, () -> 0, id -> false, id -> {});

  /** The session's id, when the cookie was made in Unix seconds, and a signature of both. */
  private static final Pattern COOKIE = Pattern.compile("(([\\w-]{36})\\.(\\d{1,12}))\\.([\\w-]+)");

  /** A session that has neither ended nor expired. */
  public record Session(String id, Role role) {}

  /** A browser that signs in again keeps its session, so that one sign-out ends all its tabs. */
  public String cookieFor(Role role, Optional<Session> present) {
    String id = present.map(Session::id).orElseGet(() -> UUID.randomUUID().toString());
    String claim = id + "." + (long) clock.getAsDouble();
    return claim + "." + tokens.sign(role, claim).orElseThrow();
  }

  public Optional<Session> find(String cookie) {
    Matcher parts = COOKIE.matcher(cookie);
    if (!parts.matches()
        || isEnded.test(parts.group(2))
        || clock.getAsDouble() - Long.parseLong(parts.group(3)) > LIFE.toSeconds()) {
      return Optional.empty();
    }
    byte[] given = parts.group(4).getBytes(UTF_8);
    return Stream.of(Role.values())
        .filter(
            role ->
                tokens
                    .sign(role, parts.group(1))
                    .filter(it -> MessageDigest.isEqual(given, it.getBytes(UTF_8)))
                    .isPresent())
        .findAny()
        .map(role -> new Session(parts.group(2), role));
  }
}
