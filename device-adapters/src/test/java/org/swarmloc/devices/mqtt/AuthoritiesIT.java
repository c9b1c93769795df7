package org.swarmloc.devices.mqtt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.swarmloc.protocol.Fuzzer;

/** The files that OpenSSL makes for a TAK server's authority. */
class AuthoritiesIT {
  @TempDir private static Path folder;

  @BeforeAll
  static void make() throws Exception {
    openssl(
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -subj /CN=root -out ca.pem");
    openssl("x509 -in ca.pem -outform der -out ca.der");
    openssl("x509 -in ca.pem -addtrust serverAuth -setalias root -out ca-trusted.pem");
    String export = "pkcs12 -export -in ca-trusted.pem -nokeys -caname root -passout pass:secret";
    openssl(export + " -out truststore.p12");
    openssl(export + " -certpbe PBE-SHA1-3DES -macalg sha1 -out truststore-old.p12");
  }

  private static void openssl(String arguments) throws Exception {
    var process =
        new ProcessBuilder(("openssl " + arguments).split(" ")).directory(folder.toFile());
    assertThat(process.start().waitFor()).as(arguments).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ca.pem", "ca.der", "ca-trusted.pem", "truststore.p12", "truststore-old.p12"})
  void eachFormGivesTheAuthority(String file) {
    var trust =
        (X509TrustManager) Authorities.read(folder.resolve(file), "secret").getTrustManagers()[0];
    assertThat(trust.getAcceptedIssuers())
        .extracting(it -> it.getSubjectX500Principal().getName())
        .containsExactly("CN=root");
  }

  @Test
  void aWrongPasswordOrASpoiltFileIsRefusedWithItsCause() throws Exception {
    assertThatThrownBy(() -> Authorities.read(folder.resolve("truststore.p12"), "guess"))
        .hasMessageContaining("ca-password-file");
    Path copy = Files.copy(folder.resolve("ca-trusted.pem"), folder.resolve("copy"));
    Fuzzer.standard().file(copy, file -> Authorities.read(file, ""));
  }
}
