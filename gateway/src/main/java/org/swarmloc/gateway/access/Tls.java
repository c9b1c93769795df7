package org.swarmloc.gateway.access;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.UnrecoverableKeyException;
import java.util.Collections;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;

/** Reads the server's key and certificates. */
public final class Tls {
  private Tls() {}

  /** From a PKCS #12 file. */
  public static SSLContext read(Path file, String password) {
    try (InputStream in = TextInput.bytes(file)) {
      KeyStore store = KeyStore.getInstance("PKCS12");
      store.load(in, password.toCharArray());
      if (!hasKey(store)) {
        throw new BadInputException(file.toString(), "holds no private key");
      }
      var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, password.toCharArray());
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), null, null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      boolean locked =
          e instanceof UnrecoverableKeyException
              || e.getCause() instanceof UnrecoverableKeyException;
      throw new BadInputException(
          file.toString(),
          locked
              ? "--tls-password does not open it"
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
