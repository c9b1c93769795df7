package org.swarmloc.runtime.cluster;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.TextInput;

/** Reads certificates and keys in PEM. Text around the blocks is ignored. */
public final class Pem {
  /** Far more than a chain of certificates takes. */
  private static final int MAX_BYTES = 1 << 20;

  /** By the name of each kind of key, a signature that it can make. */
  private static final Map<String, String> SIGNATURES =
      Map.of("EC", "SHA256withECDSA", "RSA", "SHA256withRSA", "EdDSA", "EdDSA");

  private Pem() {}

  /** At least one, in the file's order. */
  public static List<X509Certificate> certificates(Path file) {
    List<X509Certificate> all = new ArrayList<>();
    try {
      for (byte[] block : blocks(file, "CERTIFICATE")) {
        all.add(
            (X509Certificate)
                CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(block)));
      }
    } catch (CertificateException e) {
      throw new BadInputException(file.toString(), "the certificate is damaged", e);
    }
    return all;
  }

  /** The private key of that certificate. */
  public static PrivateKey key(Path file, X509Certificate certificate) {
    String kind = certificate.getPublicKey().getAlgorithm();
    try {
      PrivateKey key =
          KeyFactory.getInstance(kind)
              .generatePrivate(new PKCS8EncodedKeySpec(blocks(file, "PRIVATE KEY").get(0)));
      var signature = Signature.getInstance(SIGNATURES.getOrDefault(kind, kind));
      signature.initSign(key);
      byte[] proof = signature.sign();
      signature.initVerify(certificate.getPublicKey());
      if (signature.verify(proof)) {
        return key;
      }
      throw new GeneralSecurityException("another key");
    } catch (GeneralSecurityException e) {
      throw new BadInputException(file.toString(), "it is not the key of the certificate", e);
    }
  }

  private static List<byte[]> blocks(Path file, String label) {
    String text;
    try (InputStream in = Files.newInputStream(file)) {
      // PEM is ASCII, so without its zero bytes a file saved as UTF-16 reads the same.
      text = new String(in.readNBytes(MAX_BYTES), StandardCharsets.ISO_8859_1).replace("\0", "");
    } catch (IOException e) {
      throw TextInput.failure(file.toString(), e);
    }
    String begin = "-----BEGIN " + label + "-----";
    Matcher block = Pattern.compile(begin + "([^-]+)-----END").matcher(text);
    List<byte[]> blocks = new ArrayList<>();
    try {
      while (block.find()) {
        blocks.add(Base64.getMimeDecoder().decode(block.group(1)));
      }
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file.toString(), "its PEM block is damaged", e);
    }
    if (blocks.isEmpty()) {
      throw new BadInputException(file.toString(), "it has no PEM block that starts " + begin);
    }
    return blocks;
  }
}
