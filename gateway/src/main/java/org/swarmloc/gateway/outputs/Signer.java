package org.swarmloc.gateway.outputs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.swarmloc.protocol.BadInputException;

/** Signs a request by the symmetric scheme of Standard Webhooks. */
public final class Signer {
  private static final String ALGORITHM = "HmacSHA256";
  private static final String PREFIX = "whsec_";

  /** The least that the scheme allows. */
  private static final int MIN_BYTES = 24;

  private final SecretKeySpec key;

  private Signer(byte[] secret) {
    key = new SecretKeySpec(secret, ALGORITHM);
  }

  /** The file holds the key in Base64, with or without the scheme's prefix. */
  public static Signer read(Path file) {
    String text =
        DestinationOptions.secret(file).replaceFirst("^" + PREFIX, "").replaceAll("\\s", "");
    try {
      byte[] secret = Base64.getDecoder().decode(text);
      if (secret.length >= MIN_BYTES) {
        return new Signer(secret);
      }
    } catch (IllegalArgumentException e) {
      // Its message quotes a part of the secret.
    }
    throw new BadInputException(
        file.toString(),
        "must hold " + MIN_BYTES + " bytes or more in Base64, as from: openssl rand -base64 32");
  }

  String sign(String id, long timestamp, String body) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(key);
      byte[] signature = mac.doFinal((id + "." + timestamp + "." + body).getBytes(UTF_8));
      return "v1," + Base64.getEncoder().encodeToString(signature);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has " + ALGORITHM, e);
    }
  }
}
