package org.swarmloc.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.pekko.http.javadsl.model.AttributeKeys;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.RemoteAddress;
import org.apache.pekko.http.javadsl.model.headers.Host;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.swarmloc.devices.decoding.Parameters;
import org.swarmloc.gateway.access.GuessLimit;
import org.swarmloc.gateway.access.Hosts;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.gateway.access.Sessions;
import org.swarmloc.gateway.access.Tokens;
import org.swarmloc.protocol.text.Ids;

/** Lets a request in or refuses it, by its Host, its Origin and its token or cookie. */
public final class AccessCheck {
  private static final String BEARER = "Bearer ";
  private static final String BASIC = "Basic ";

  private final Tokens tokens;
  private final Sessions sessions;
  private final GuessLimit guesses;
  private final Hosts hosts;

  public AccessCheck(Sessions sessions, Hosts hosts) {
    this.sessions = sessions;
    this.tokens = sessions.tokens();
    this.guesses = new GuessLimit(tokens, sessions.clock());
    this.hosts = hosts;
  }

  public List<Endpoint> endpoints() {
    return List.of(
        Endpoint.api("POST /session", Role.NONE, this::signIn).withQuery("role"),
        Endpoint.api("DELETE /session", Role.NONE, this::signOut).in(Endpoint.Pool.STORAGE));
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
    Role role = ofApp.map(token -> roleOfToken(token, request)).orElseGet(() -> roleOf(request));
    if (role.covers(needed)) {
      return role;
    }
    if (role == Role.NONE) {
      throw unknownCaller(ofApp.isPresent() || header(request, "Authorization").isPresent());
    }
    throw otherRole(needed.word(), role);
  }

  private static Problem otherRole(String needed, Role role) {
    return new Problem(403, "this needs the " + needed + " role, and the token has " + role.word());
  }

  /** Tells, whenever it is asked, whether the session by which a request came in has been ended. */
  public BooleanSupplier signedOut(HttpRequest request) {
    Optional<String> id =
        sessionOf(request)
            .filter(it -> header(request, "Authorization").isEmpty())
            .map(Sessions.Session::id);
    return () -> id.filter(sessions.isEnded()).isPresent();
  }

  private Role roleOfToken(String token, HttpRequest request) {
    return guesses
        .roleOf(token, addressOf(request))
        .orElseThrow(
            () ->
                new Problem(
                        429,
                        "too many wrong tokens have come from this address; wait "
                            + GuessLimit.PAUSE
                            + " s")
                    .withHeader("Retry-After", Integer.toString(GuessLimit.PAUSE)));
  }

  static String addressOf(HttpRequest request) {
    return request
        .getAttribute(AttributeKeys.remoteAddress)
        .flatMap(RemoteAddress::getAddress)
        .map(InetAddress::getHostAddress)
        .orElse("unknown");
  }

  private Role roleOf(HttpRequest request) {
    if (tokens.isEmpty()) {
      return Role.ADMIN;
    }
    Optional<String> given = header(request, "Authorization");
    if (given.isPresent()) {
      return given.get().regionMatches(true, 0, BEARER, 0, BEARER.length())
          ? roleOfToken(given.get().substring(BEARER.length()).strip(), request)
          : Role.NONE;
    }
    return sessionOf(request).map(Sessions.Session::role).orElse(Role.NONE);
  }

  private Optional<Sessions.Session> sessionOf(HttpRequest request) {
    String prefix = cookieName(request) + "=";
    for (String cookie : header(request, "Cookie").orElse("").split(";\\s*", -1)) {
      if (cookie.startsWith(prefix)) {
        return sessions.find(cookie.substring(prefix.length()));
      }
    }
    return Optional.empty();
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
    String wanted = call.query().oneOf("role", List.of("view", "admin")).orElse("none");
    if (!call.role().covers(Role.valueOf(wanted.toUpperCase(Locale.ROOT)))) {
      throw otherRole(wanted, call.role());
    }
    HttpResponse response = Replies.json(Replies.object().put("role", call.role().word()));
    return tokens.isEmpty()
        ? response
        : response.addHeader(
            cookie(
                call.request(),
                sessions.cookieFor(call.role(), sessionOf(call.request())),
                Sessions.LIFE.toSeconds()));
  }

  private HttpResponse signOut(Call call) {
    sessionOf(call.request()).map(Sessions.Session::id).ifPresent(sessions.ending());
    return Replies.noContent().addHeader(cookie(call.request(), "", 0));
  }

  private static HttpHeader cookie(HttpRequest request, String pass, long seconds) {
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
