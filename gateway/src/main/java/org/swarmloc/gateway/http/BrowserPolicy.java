package org.swarmloc.gateway.http;

import java.util.List;
import java.util.Optional;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;

/** The headers, on every answer, that tell a browser what the page may do. */
final class BrowserPolicy {
  private static final HttpHeader NO_STORE = RawHeader.create("Cache-Control", "no-store");

  private final List<HttpHeader> headers;

  BrowserPolicy(Optional<Tiles> tiles) {
    // Leaflet blanks a tile with a data: URL, and a plan is shown as a blob: before it is saved.
    String policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self';"
            + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " img-src 'self' data: blob:"
            + tiles.map(it -> " " + it.source()).orElse("");
    headers =
        List.of(
            RawHeader.create("Content-Security-Policy", policy),
            RawHeader.create("X-Content-Type-Options", "nosniff"),
            RawHeader.create("Referrer-Policy", "strict-origin"),
            RawHeader.create("Cross-Origin-Resource-Policy", "same-origin"));
  }

  HttpResponse applyTo(HttpResponse response) {
    // A self-contained report brings a policy of its own.
    HttpResponse guarded =
        response.addHeaders(
            headers.stream().filter(it -> response.getHeader(it.name()).isEmpty()).toList());
    return response.getHeader("Cache-Control").isPresent() ? guarded : guarded.addHeader(NO_STORE);
  }
}
