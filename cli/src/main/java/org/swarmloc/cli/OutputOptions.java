package org.swarmloc.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.swarmloc.gateway.outputs.Destination;
import org.swarmloc.gateway.outputs.MqttBroker;
import org.swarmloc.gateway.outputs.Signer;
import org.swarmloc.gateway.outputs.Webhook;
import org.swarmloc.gateway.outputs.tak.Tak;
import org.swarmloc.protocol.BadInputException;
import picocli.CommandLine.Option;

/** The flags that name the systems to which a server sends. */
final class OutputOptions {
  @Option(
      names = "--mqtt-out",
      paramLabel = "URL",
      description = "Publish nodes and events at mqtt://HOST[/PREFIX]. May be repeated.")
  private List<String> brokers = new ArrayList<>();

  @Option(
      names = "--tak",
      paramLabel = "URL",
      description = "Send Cursor-on-Target to udp://HOST:PORT, or by tcp or tls. May be repeated.")
  private List<String> taks = new ArrayList<>();

  @Option(
      names = "--webhook",
      paramLabel = "URL",
      description = "Post each event here, until it is taken. May be repeated.")
  private List<String> webhooks = new ArrayList<>();

  @Option(
      names = "--webhook-secret-file",
      paramLabel = "FILE",
      description = "Holds the key that signs the posts, in Base64.")
  private @Nullable Path secret;

  List<Destination> destinations() {
    if (secret == null && !webhooks.isEmpty()) {
      throw new BadInputException(
          "--webhook", "needs --webhook-secret-file; make one with: openssl rand -base64 32");
    }
    List<Destination> all = new ArrayList<>();
    brokers.forEach(url -> all.add(MqttBroker.parse("--mqtt-out", url)));
    taks.forEach(url -> all.add(Tak.parse("--tak", url)));
    if (secret != null) {
      if (webhooks.isEmpty()) {
        throw new BadInputException("--webhook-secret-file", "goes with --webhook only");
      }
      Signer signer = Signer.read(secret);
      webhooks.forEach(url -> all.add(Webhook.parse("--webhook", url, signer)));
    }
    return all;
  }
}
