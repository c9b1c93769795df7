package org.swarmloc.devices.mqtt;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The sessions of publishers that asked for one, by client id. Some clients drop their unconfirmed
 * messages unless they are told that their session is still there. A session is the ids of messages
 * at QoS 2 that have been taken, and may yet be sent again. Not thread-safe.
 */
final class KeptSessions {
  private static final int MAX_SESSIONS = 10_000;
  private static final int MAX_CLIENT_ID = 256;

  private final Map<String, BitSet> sessions = new LinkedHashMap<>();

  boolean has(String client) {
    return sessions.containsKey(client);
  }

  /** The client's session, or a new one. When there is no room, the least recent gives way. */
  BitSet resume(String client) {
    BitSet kept = sessions.remove(client);
    BitSet session = kept == null ? new BitSet() : kept;
    if (!client.isEmpty() && client.length() <= MAX_CLIENT_ID) {
      sessions.put(client, session);
    }
    if (sessions.size() > MAX_SESSIONS) {
      sessions.remove(sessions.keySet().iterator().next());
    }
    return session;
  }

  void forget(String client) {
    sessions.remove(client);
  }
}
