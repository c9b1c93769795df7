package org.swarmloc.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.Host;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.gateway.access.Hosts;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Tokens;
import org.swarmloc.protocol.text.Ids;

/** Lets a request in or refuses it, by its Host, its Origin and its token or cookie. */
public final class AccessCheck {
  private static final String BEARER = "Bearer ";
  private static final String BASIC = "Basic ";

  /** Thirty days: a screen on a wall should not ask again in the middle of an incident. */
  private static final int COOKIE_SECONDS = 30 * 24 * 3600;

  private final Tokens tokens;
  private final Hosts hosts;

  public AccessCheck(Tokens tokens, Hosts hosts) {
    this.tokens = tokens;
    this.hosts = hosts;
  }

  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.api("POST /session", Role.NONE, this::signIn),
        Endpoint.api(
            "DELETE /session",
            Role.NONE,
            call -> Replies.noContent().addHeader(cookie(call.request(), "", 0))));
  }

  void checkSource(HttpRequest request) {
    String host = request.getUri().getHost().address();
    host = host.contains(":") ? "[" + host + "]" : host;
    if (!hosts.answersTo(host)) {
      throw new Problem(
          403,
          "this server does not answer to the Host "
              + Ids.quote(host)
              + "; start it with --allow-host to add a name");
    }
    Optional<String> origin = header(request, "Origin");
    if (origin.isPresent() && !hosts.isOwnOrigin(origin.get(), host, port(request))) {
      throw new Problem(
          403, "a page from the Origin " + Ids.quote(origin.get()) + " may not call this server");
    }
  }

  /** The caller's role, which covers the one needed. */
  Role admit(HttpRequest request, Endpoint endpoint) {
    Role needed = endpoint.role();
    Optional<String> ofApp =
        endpoint.forApps() && !tokens.isEmpty() ? appToken(request) : Optional.empty();
    Role role = ofApp.map(tokens::roleOfToken).orElseGet(() -> roleOf(request));
    if (role.covers(needed)) {
      return role;
    }
    if (role == Role.NONE) {
      throw unknownCaller(ofApp.isPresent() || header(request, "Authorization").isPresent());
    }
    throw new Problem(
        403, "this needs the " + needed.word() + " role, and the token has " + role.word());
  }

  private Role roleOf(HttpRequest request) {
    if (tokens.isEmpty()) {
      return Role.ADMIN;
    }
    Optional<String> given = header(request, "Authorization");
    if (given.isPresent()) {
      return given.get().regionMatches(true, 0, BEARER, 0, BEARER.length())
          ? tokens.roleOfToken(given.get().substring(BEARER.length()).strip())
          : Role.NONE;
    }
    String prefix = cookieName(request) + "=";
    for (String cookie : header(request, "Cookie").orElse("").split(";\\s*", -1)) {
      if (cookie.startsWith(prefix)) {
        return tokens.roleOfPass(cookie.substring(prefix.length()));
      }
    }
    return Role.NONE;
  }

  /** From the query, or else the password of Basic authentication. */
  private static Optional<String> appToken(HttpRequest request) {
    return Parameters.typed(request.getUri().rawQueryString().orElse(""))
        .first("token")
        .or(
            () ->
                header(request, "Authorization")
                    .filter(value -> value.regionMatches(true, 0, BASIC, 0, BASIC.length()))
                    .map(value -> password(value.substring(BASIC.length()).strip())));
  }

  private static String password(String credentials) {
    try {
      String plain = new String(Base64.getDecoder().decode(credentials), UTF_8);
      return plain.substring(plain.indexOf(':') + 1);
    } catch (IllegalArgumentException notBase64) {
      return "";
    }
  }

  private HttpResponse signIn(Call call) {
    if (call.role() == Role.NONE) {
      throw unknownCaller(call.header("Authorization").isPresent());
    }
    HttpResponse response = Replies.json(Replies.object().put("role", call.role().word()));
    return tokens.isEmpty()
        ? response
        : response.addHeader(cookie(call.request(), tokens.passOf(call.role()), COOKIE_SECONDS));
  }

  private static HttpHeader cookie(HttpRequest request, String pass, int seconds) {
    boolean secure =
        request.getUri().getScheme().equals("https")
            || header(request, "Origin").orElse("").startsWith("https:");
    return RawHeader.create(
        "Set-Cookie",
        (cookieName(request) + "=" + pass + "; Max-Age=" + seconds)
            + "; Path=/; HttpOnly; SameSite=Strict"
            + (secure ? "; Secure" : ""));
  }

  /** Browsers share cookies between the ports of a host, and so between servers. */
  private static String cookieName(HttpRequest request) {
    return "swarmloc-" + port(request);
  }

  private static int port(HttpRequest request) {
    return request.getHeader(Host.class).map(Host::port).orElse(0);
  }

  private static Problem unknownCaller(boolean gaveToken) {
    String detail =
        gaveToken
            ? "the token is not one of this server's"
            : "this needs a token, in the header \"Authorization: Bearer TOKEN\"";
    return new Problem(401, detail).withHeader("WWW-Authenticate", "Bearer realm=\"swarmloc\"");
  }

  private static Optional<String> header(HttpRequest request, String name) {
    return request.getHeader(name).map(HttpHeader::value);
  }
}
