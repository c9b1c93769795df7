package org.swarmloc.gateway.situation;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/**
 * Names content by its digest, so that the name is the same on every member and after a restart.
 */
public final class EntityTag {
  private static final int BYTES = 12;

  private EntityTag() {}

  /** In quotes, as HTTP wants it. */
  public static String of(byte[] content) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(content);
      return '"' + HexFormat.of().formatHex(digest, 0, BYTES) + '"';
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
