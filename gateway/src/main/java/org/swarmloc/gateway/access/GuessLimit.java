package org.swarmloc.gateway.access;

import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import org.swarmloc.devices.decoding.Recent;

/**
 * Limits how fast one address may try tokens. Past the limit a right token gets no answer either,
 * or the limit would hide nothing; but one that has worked from that address goes on working, and a
 * phone that repeats one wrong token counts once. Thread-safe.
 */
public final class GuessLimit {
  /** Seconds for each wrong token, once the first few are used up. */
  public static final int PAUSE = 3;

  /** Enough for slips of the finger. */
  private static final int BURST = 10;

  private static final int ADDRESSES = 4096;

  private static final class Caller {
    final Set<Role> proven = EnumSet.noneOf(Role.class);
    final Map<String, Boolean> wrong = new Recent<>(BURST);
    double allowed = BURST;
    double asOf;
  }

  private final Tokens tokens;
  private final DoubleSupplier clock;
  private final Map<String, Caller> callers = new Recent<>(ADDRESSES);

  public GuessLimit(Tokens tokens, DoubleSupplier clock) {
    this.tokens = tokens;
    this.clock = clock;
  }

  /** Empty if the caller must wait before it is told. */
  public Optional<Role> roleOf(String token, String address) {
    Role role = tokens.roleOfToken(token);
    synchronized (callers) {
      Caller caller = callers.computeIfAbsent(address, unused -> new Caller());
      if (caller.proven.contains(role) || caller.wrong.containsKey(Tokens.digest(token))) {
        return Optional.of(role);
      }
      double now = clock.getAsDouble();
      caller.allowed = Math.min(BURST, caller.allowed + Math.max(0, now - caller.asOf) / PAUSE);
      caller.asOf = now;
      if (caller.allowed < 1) {
        return Optional.empty();
      }
      if (role == Role.NONE) {
        caller.allowed--;
        caller.wrong.put(Tokens.digest(token), true);
      } else {
        caller.proven.add(role);
      }
      return Optional.of(role);
    }
  }
}
