package org.swarmloc.devices.mqtt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;

/** Reads the certificates that a connection is to trust, in place of those that Java does. */
public final class Authorities {
  private static final int MAX_BYTES = 4 << 20;
  private static final int MAX_PASSWORD = 4096;

  /** OpenSSL's trusted form is the certificate, followed by what it is trusted for. */
  private static final Pattern PEM =
      Pattern.compile("-----BEGIN (?:TRUSTED |X509 )?CERTIFICATE-----([^-]*)-----END");

  private Authorities() {}

  /** Those of the settings {@code ca} and {@code ca-password-file}; empty if there are none. */
  public static Optional<TrustManagerFactory> in(
      Parameters settings, Optional<String> usualPassword) {
    Optional<String> password =
        settings
            .first("ca-password-file")
            .map(file -> TextInput.read(TextInput.path(file), MAX_PASSWORD).strip())
            .or(() -> usualPassword);
    return settings.first("ca").map(file -> read(TextInput.path(file), password.orElse("")));
  }

  /** From PEM, DER, or PKCS #12, which alone needs the password. */
  public static TrustManagerFactory read(Path file, String password) {
    try (InputStream in = TextInput.bytes(file)) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate authority : certificates(in.readNBytes(MAX_BYTES), password)) {
        store.setCertificateEntry("authority " + store.size(), authority);
      }
      if (store.size() == 0) {
        throw new BadInputException(file.toString(), "holds no certificate");
      }
      var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init(store);
      return factory;
    } catch (IOException
        | GeneralSecurityException
        | IllegalArgumentException
        | IllegalStateException e) {
      throw new BadInputException(
          file.toString(),
          "is not a certificate in PEM or DER, nor a PKCS #12 file that ca-password-file opens",
          e);
    }
  }

  private static List<Certificate> certificates(byte[] bytes, String password)
      throws IOException, GeneralSecurityException {
    var x509 = CertificateFactory.getInstance("X.509");
    List<Certificate> found = new ArrayList<>();
    for (Matcher pem = PEM.matcher(new String(bytes, ISO_8859_1)); pem.find(); ) {
      found.add(
          x509.generateCertificate(
              new ByteArrayInputStream(Base64.getMimeDecoder().decode(pem.group(1)))));
    }
    try {
      return found.isEmpty()
          ? List.copyOf(x509.generateCertificates(new ByteArrayInputStream(bytes)))
          : found;
    } catch (CertificateException notDer) {
      var store = KeyStore.getInstance("PKCS12", new BouncyCastleProvider());
      store.load(new ByteArrayInputStream(bytes), password.toCharArray());
      for (String alias : Collections.list(store.aliases())) {
        Optional.ofNullable(store.getCertificate(alias)).ifPresent(found::add);
      }
      return found;
    }
  }
}
