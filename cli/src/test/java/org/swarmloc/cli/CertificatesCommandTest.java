package org.swarmloc.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.swarmloc.runtime.cluster.Pem;

@Timeout(120)
class CertificatesCommandTest {
  @TempDir Path folder;

  private Run make(String subfolder, String... names) {
    return Run.of(
        Stream.concat(
                Stream.of("certificates", "--out", folder.resolve(subfolder)), Stream.of(names))
            .toArray());
  }

  @Test
  void aLaterMemberIsSignedByTheSameAuthorityAndNothingIsOverwritten() throws Exception {
    assertThat(make("", "a").status()).isZero();
    var authority = Pem.certificates(folder.resolve("ca.pem")).get(0);
    String key = Files.readString(folder.resolve("a.key"));
    assertThat(make("", "b").status()).isZero();
    Pem.certificates(folder.resolve("b.pem")).get(0).verify(authority.getPublicKey());

    for (String name : List.of("a", "CA", "../x", "c")) {
      assertThat(make("", "c", name).status()).as(name).isEqualTo(2);
    }
    assertThat(folder.resolve("c.pem")).doesNotExist();
    assertThat(folder.resolve("a.key")).hasContent(key);
    assertThat(
            PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("ca.key"))))
        .isEqualTo("rw-------");
  }

  @Test
  void aFileThatWindowsSavedReadsTheSame() throws IOException {
    make("", "a");
    Path clean = folder.resolve("a.pem");
    String text = "\uFEFFissued today\n" + Files.readString(clean);
    Path saved =
        Files.writeString(
            folder.resolve("saved"), text.replace("\n", "\r\n"), StandardCharsets.UTF_16LE);
    assertThat(Pem.certificates(saved)).isEqualTo(Pem.certificates(clean));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--join 127.0.0.1:1|--cluster-port",
        "--cluster-port 0 --join nowhere|HOST:PORT",
        "--cluster-port 0 --cluster-advertise member.invalid:1|swarmloc certificates",
        "--cluster-port 0 --cluster-bind 0.0.0.0|--cluster-advertise",
        "--cluster-port 0 --cluster-ca %/ca.pem|all three",
        "--cluster-port 0 --cluster-ca %/ca.pem --cluster-cert %/a.pem --cluster-key %/ca.key|not the key",
        "--cluster-port 0 --cluster-ca %/ca.pem --cluster-cert %/a.key --cluster-key %/a.key|no PEM block",
        "--cluster-port 0 --cluster-ca %/x/ca.pem --cluster-cert %/a.pem --cluster-key %/a.key|would refuse it"
      })
  void aServerWithWrongFlagsOrFilesSaysWhy(String flags, String cause) {
    make("", "a");
    make("x", "a");
    Stream<String> words = Stream.of(("serve --port 0 --data %/data " + flags).split(" ", -1));
    Run run = Run.of(words.map(word -> word.replace("%", folder.toString())).toArray());
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
