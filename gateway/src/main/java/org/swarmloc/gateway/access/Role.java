package org.swarmloc.gateway.access;

import java.util.Locale;

/** What a caller may do. */
public enum Role {
  /** Someone with no token. */
  NONE,
  /** Reads everything, answers alerts, and puts people on standby. */
  VIEW,
  /** Sends measurements, and reads nothing: a lost device gives no positions away. */
  SEND,
  ADMIN,
  /** Not a token's: what a route needs if any token will do. */
  ANY;

  public boolean covers(Role needed) {
    return this == ADMIN || this == needed || needed == NONE || (needed == ANY && this != NONE);
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
