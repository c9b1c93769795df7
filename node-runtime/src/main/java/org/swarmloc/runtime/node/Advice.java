package org.swarmloc.runtime.node;

/** What a user can do about rows that go unused, in the same words for a replay and a server. */
public final class Advice {
  public static final String UNKNOWN_RADIO =
      "neither a radio map nor the site places the radio that was heard: make a map with"
          + " 'swarmloc survey' and pass it as --radio-map, or list the radio in the site as an"
          + " anchor with a position";

  private Advice() {}
}
