package org.swarmloc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.swarmloc.chaos.plan.FaultKind;
import org.swarmloc.chaos.real.Wiring;

/**
 * Members in network namespaces of their own, joined by a bridge in one more, the hub, from which
 * they are driven. Cuts are nftables rules. The host's own network is not touched.
 */
record Namespaces(String name, int members, Path certificates, String secret) implements Wiring {
  /** Of the range that is set aside for tests (RFC 2544). */
  private static final String NET = "198.18.0.";

  private static final int HUB = 254;

  /** Why namespaces cannot be made here; empty if they can. */
  static String obstacle(String name, Path folder) {
    try (var probe = new Namespaces(name + "-probe", 1, folder, "")) {
      probe.create();
      probe.disturb(List.of());
      return "";
    } catch (UncheckedIOException e) {
      return "it needs Linux, ip, nft and the right to make namespaces: " + e.getMessage().strip();
    }
  }

  static String address(int member) {
    return NET + member;
  }

  void create() {
    ip("netns add " + of(HUB));
    ip(HUB, "link add name hub type bridge");
    raise(HUB, "hub");
    for (int member = 1; member <= members; member++) {
      ip("netns add " + of(member));
      ip(HUB, "link add name port" + member + " type veth peer name eth0 netns " + of(member));
      ip(HUB, "link set dev port" + member + " master hub up");
      raise(member, "eth0");
    }
  }

  private void raise(int host, String device) {
    ip(host, "link set dev lo up");
    ip(host, "address add " + NET + host + "/24 dev " + device);
    ip(host, "link set dev " + device + " up");
  }

  List<String> inHub() {
    return prefix(HUB);
  }

  @Override
  public String url(int member) {
    return "http://" + NET + member + ":8080";
  }

  @Override
  public List<String> flags(int member) {
    List<String> flags = new ArrayList<>();
    Collections.addAll(flags, "--bind", NET + member, "--port", "8080");
    Collections.addAll(flags, "--cluster-bind", NET + member, "--cluster-port", "7355");
    Collections.addAll(flags, "--cluster-ca", certificates.resolve("ca.pem").toString());
    Collections.addAll(
        flags, "--cluster-cert", certificates.resolve("m" + member + ".pem").toString());
    Collections.addAll(
        flags, "--cluster-key", certificates.resolve("m" + member + ".key").toString());
    for (int other = 1; other <= members; other++) {
      Collections.addAll(flags, "--join", NET + other + ":7355");
    }
    return flags;
  }

  @Override
  public List<String> prefix(int host) {
    return List.of("ip", "netns", "exec", of(host));
  }

  @Override
  public Optional<String> token() {
    return Optional.of(secret);
  }

  @Override
  public void disturb(List<FaultKind> troubles) {
    for (int to = 1; to <= members; to++) {
      var rules = new StringBuilder("flush ruleset; add table ip chaos;");
      rules.append("add chain ip chaos in { type filter hook input priority 0; };");
      for (int from = 1; from <= members; from++) {
        for (FaultKind trouble : troubles) {
          if (trouble instanceof FaultKind.Partition cut && cut.blocks(from, to)) {
            rules.append("add rule ip chaos in ip saddr " + NET + from + " drop;");
          }
        }
      }
      run(Stream.concat(prefix(to).stream(), Stream.of("nft", rules.toString())).toList());
    }
  }

  /** Removes those that were made, and with them their links and rules. */
  @Override
  public void close() {
    IntStream.concat(IntStream.rangeClosed(1, members), IntStream.of(HUB))
        .filter(host -> Files.exists(Path.of("/var/run/netns", of(host))))
        .forEach(host -> ip("netns delete " + of(host)));
  }

  private String of(int host) {
    return name + "-" + host;
  }

  private void ip(int host, String words) {
    ip("-netns " + of(host) + " " + words);
  }

  private static void ip(String words) {
    run(Pattern.compile(" ").splitAsStream("ip " + words).toList());
  }

  private static void run(List<String> words) {
    try {
      Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
      String said = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException(words + ": " + said);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
