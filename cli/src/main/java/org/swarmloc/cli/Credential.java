package org.swarmloc.cli;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.jspecify.annotations.Nullable;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.runtime.cluster.Pem;

/** A certificate and its private key, on the curve P-256. */
record Credential(X509Certificate certificate, PrivateKey key) {
  /** Ten years: nobody renews a certificate on a truck, and an expiry would part the cluster. */
  private static final Duration LIFE = Duration.ofDays(3653);

  /** It is valid from this long ago, for machines whose clocks are behind. */
  private static final Duration GRACE = Duration.ofDays(1);

  private static final int SERIAL_BITS = 127;
  private static final int PEM_COLUMNS = 64;

  static Credential newAuthority() {
    return issue("swarmloc cluster authority", null);
  }

  static Credential read(Path certificateFile, Path keyFile) {
    X509Certificate certificate = Pem.certificates(certificateFile).get(0);
    if (certificate.getBasicConstraints() < 0
        || !certificate.getPublicKey().getAlgorithm().equals("EC")) {
      throw new BadInputException(
          certificateFile.toString(), "it is not an authority that this command made");
    }
    return new Credential(certificate, Pem.key(keyFile, certificate));
  }

  /** The name must be one that needs no escaping in a distinguished name. */
  Credential newMember(String name) {
    return issue(name, this);
  }

  private static Credential issue(String name, @Nullable Credential authority) {
    try {
      var generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair pair = generator.generateKeyPair();
      var subject = new X500Principal("CN=" + name);
      Instant now = Instant.now();
      var draft =
          new JcaX509v3CertificateBuilder(
              authority == null ? subject : authority.certificate.getSubjectX500Principal(),
              new BigInteger(SERIAL_BITS, new SecureRandom()).add(BigInteger.ONE),
              Date.from(now.minus(GRACE)),
              Date.from(now.plus(LIFE)),
              subject,
              pair.getPublic());
      var ids = new JcaX509ExtensionUtils();
      draft.addExtension(
          Extension.subjectKeyIdentifier, false, ids.createSubjectKeyIdentifier(pair.getPublic()));
      draft.addExtension(Extension.basicConstraints, true, new BasicConstraints(authority == null));
      draft.addExtension(
          Extension.keyUsage,
          true,
          new KeyUsage(authority == null ? KeyUsage.keyCertSign : KeyUsage.digitalSignature));
      if (authority != null) {
        KeyPurposeId[] bothEnds = {KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth};
        draft.addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(bothEnds));
        draft.addExtension(
            Extension.authorityKeyIdentifier,
            false,
            ids.createAuthorityKeyIdentifier(authority.certificate.getPublicKey()));
      }
      var signer =
          new JcaContentSignerBuilder("SHA256withECDSA")
              .build(authority == null ? pair.getPrivate() : authority.key);
      return new Credential(
          new JcaX509CertificateConverter().getCertificate(draft.build(signer)), pair.getPrivate());
    } catch (GeneralSecurityException | OperatorCreationException | IOException e) {
      throw new IllegalStateException("this Java runtime cannot sign with P-256", e);
    }
  }

  /** Neither file may exist. Only its owner can read the key's. */
  void write(Path certificateFile, Path keyFile) throws IOException {
    if (keyFile.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.createFile(
          keyFile,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    } else {
      Files.createFile(keyFile);
    }
    Files.writeString(keyFile, pem("PRIVATE KEY", key.getEncoded()));
    try {
      Files.writeString(
          Files.createFile(certificateFile), pem("CERTIFICATE", certificate.getEncoded()));
    } catch (CertificateException e) {
      throw new IllegalStateException("a certificate that was just made cannot be encoded", e);
    }
  }

  private static String pem(String label, byte[] der) {
    String text = Base64.getMimeEncoder(PEM_COLUMNS, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + text + "\n-----END " + label + "-----\n";
  }
}
