package org.swarmloc.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import org.swarmloc.protocol.text.TextInput;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "certificates",
    description = {
      "Makes the certificates by which the members of a cluster know each other.",
      "It writes NAME.pem and NAME.key for each member, signed by the folder's authority, ca.pem and ca.key, which it makes if there is none. It overwrites nothing."
    },
    footer = "  swarmloc certificates --out certificates truck tent depot")
final class CertificatesCommand implements Callable<Integer> {
  private static final String AUTHORITY = "ca";

  /** Safe as a file's name, and no longer than X.509 lets a common name be. */
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write them (default: certificates).")
  private Path folder = Path.of("certificates");

  @Parameters(
      arity = "1..*",
      paramLabel = "NAME",
      description = "A name for each member. It need not be its host's.")
  private List<String> names = new ArrayList<>();

  @SuppressWarnings("NullAway.Init") // picocli sets it
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() {
    checkNames();
    var out = spec.commandLine().getOut();
    try {
      Files.createDirectories(folder);
      Credential authority = authority();
      for (String name : names) {
        authority.newMember(name).write(certificate(name), key(name));
        out.println(
            name
                + ": --cluster-ca "
                + certificate(AUTHORITY)
                + " --cluster-cert "
                + certificate(name)
                + " --cluster-key "
                + key(name));
      }
    } catch (IOException e) {
      throw TextInput.failure(folder.toString(), e);
    }
    out.println("Keep " + key(AUTHORITY) + " off the members: its holder can add one.");
    return ExitStatus.DONE;
  }

  private void checkNames() {
    Set<String> taken = new HashSet<>(Set.of(AUTHORITY));
    for (String name : names) {
      if (!NAME.matcher(name).matches()) {
        throw new BadInputException(
            Ids.quote(name),
            "a name has up to 64 letters, digits, dots, dashes and underscores, and starts with a letter or a digit");
      }
      if (!taken.add(name.toLowerCase(Locale.ROOT)) || exists(name)) {
        throw new BadInputException(
            certificate(name).toString(), "that name is taken; choose another");
      }
    }
  }

  private Credential authority() throws IOException {
    if (exists(AUTHORITY)) {
      return Credential.read(certificate(AUTHORITY), key(AUTHORITY));
    }
    Credential made = Credential.newAuthority();
    made.write(certificate(AUTHORITY), key(AUTHORITY));
    return made;
  }

  private boolean exists(String name) {
    return Files.exists(certificate(name)) || Files.exists(key(name));
  }

  private Path certificate(String name) {
    return folder.resolve(name + ".pem");
  }

  private Path key(String name) {
    return folder.resolve(name + ".key");
  }
}
