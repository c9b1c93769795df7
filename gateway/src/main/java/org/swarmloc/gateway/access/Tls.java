package org.swarmloc.gateway.access;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.UnrecoverableKeyException;
import java.util.Collections;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;

/** Reads the server's key and certificates. */
public final class Tls {
  private Tls() {}

  /** From a PKCS #12 file. */
  public static SSLContext read(Path file, String password) {
    return context(keys(file, password, "--tls-password"), null);
  }

  /** Without keys it shows no certificate; without trust, it trusts whom Java does. */
  public static SSLContext context(KeyManager @Nullable [] keys, TrustManager @Nullable [] trust) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys, trust, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has TLS", e);
    }
  }

  /** From a PKCS #12 file. An error calls the password by the name of its {@code setting}. */
  public static KeyManager[] keys(Path file, String password, String setting) {
    try (InputStream in = TextInput.bytes(file)) {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(in, password.toCharArray());
      if (!hasKey(store)) {
        throw new BadInputException(file.toString(), "holds no private key");
      }
      var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, password.toCharArray());
      return keys.getKeyManagers();
    } catch (IOException | GeneralSecurityException e) {
      boolean locked =
          e instanceof UnrecoverableKeyException
              || e.getCause() instanceof UnrecoverableKeyException;
      throw new BadInputException(
          file.toString(),
          locked
              ? setting + " does not open it"
              : "is not a PKCS #12 file; \"openssl pkcs12 -export\" makes one from PEM files",
          e);
    }
  }

  private static boolean hasKey(KeyStore store) throws GeneralSecurityException {
    for (String alias : Collections.list(store.aliases())) {
      if (store.isKeyEntry(alias)) {
        return true;
      }
    }
    return false;
  }
}
