package org.swarmloc.cli;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.swarmloc.gateway.ListenSettings;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Tls;
import org.swarmloc.gateway.access.Tokens;
import org.swarmloc.gateway.http.Tiles;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.text.Ids;
import picocli.CommandLine.Option;

/** The flags that say where a server listens and whom it lets in. */
final class ListenOptions {
  @Option(names = "--port", paramLabel = "N", description = "0 takes a free one (default: 8080).")
  private int port = 8080;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "Where to listen (default: 127.0.0.1). Off loopback a token is required.")
  private String bind = "127.0.0.1";

  @Option(names = "--token", paramLabel = "TOKEN", description = "Lets its holder do everything.")
  private @Nullable String token;

  @Option(
      names = "--view-token",
      paramLabel = "TOKEN",
      description = "Lets its holder see everything and acknowledge alerts.")
  private @Nullable String viewToken;

  @Option(
      names = "--send-token",
      paramLabel = "TOKEN",
      description = "Lets its holder send measurements.")
  private @Nullable String sendToken;

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description = "A DNS name under which the server is reached. May be repeated.")
  private List<String> hosts = new ArrayList<>();

  @Option(
      names = "--tls",
      paramLabel = "FILE",
      description = "Serve HTTPS with the key and certificates in this PKCS #12 file.")
  private @Nullable Path tls;

  @Option(names = "--tls-password", paramLabel = "TEXT", description = "Of that file.")
  private String tlsPassword = "";

  @Option(
      names = "--tiles",
      paramLabel = "URL",
      description = "Map tiles for the page, with {z}, {x} and {y} (default: none).")
  private @Nullable String tiles;

  @Option(
      names = "--tiles-attribution",
      paramLabel = "TEXT",
      description = "The credit that the tiles' owner asks for.")
  private String attribution = "";

  ListenSettings settings() {
    if (tls == null && !tlsPassword.isEmpty()) {
      throw new BadInputException("--tls-password", "goes with --tls only");
    }
    return new ListenSettings(
        address(),
        tokens(),
        hosts,
        Optional.ofNullable(tls).map(file -> Tls.read(file, tlsPassword)),
        Optional.ofNullable(tiles).map(url -> new Tiles(url, attribution)));
  }

  private InetSocketAddress address() {
    if (port < 0 || port > 0xFFFF) {
      throw new BadInputException("--port", "must be 0 to 65535, not " + port);
    }
    try {
      return new InetSocketAddress(InetAddress.getByName(bind), port);
    } catch (UnknownHostException e) {
      throw new BadInputException(
          "--bind", Ids.quote(bind) + " is not an address or a known name", e);
    }
  }

  private Tokens tokens() {
    Tokens all = token == null ? Tokens.NONE : Tokens.NONE.with(Role.ADMIN, "--token", token);
    all = viewToken == null ? all : all.with(Role.VIEW, "--view-token", viewToken);
    return sendToken == null ? all : all.with(Role.SEND, "--send-token", sendToken);
  }
}
