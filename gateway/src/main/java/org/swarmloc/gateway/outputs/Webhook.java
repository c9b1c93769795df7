package org.swarmloc.gateway.outputs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import org.swarmloc.gateway.documents.EventDocuments;
import org.swarmloc.gateway.stream.Subscription;
import org.swarmloc.protocol.BadInputException;
import org.swarmloc.protocol.Event;

/** A URL to which each event is posted. Only its host is ever shown: a path may be a secret. */
public final class Webhook implements Destination {
  private final URI url;
  private final Signer signer;

  private Webhook(URI url, Signer signer) {
    this.url = url;
    this.signer = signer;
  }

  /** Errors call it {@code place}. */
  public static Webhook parse(String place, String text, Signer signer) {
    try {
      var url = new URI(text.strip());
      if (String.valueOf(url.getScheme()).matches("https?")
          && url.getHost() != null
          && url.getPort() != 0
          && url.getPort() <= 0xFFFF) {
        return new Webhook(url, signer);
      }
    } catch (URISyntaxException e) {
      // Its message quotes the URL.
    }
    throw new BadInputException(
        place, "write https://HOST[:PORT]/PATH, or likewise http, with a space as %20");
  }

  @Override
  public String kind() {
    return "webhook";
  }

  @Override
  public String identity() {
    return this + url.getRawPath() + "?" + url.getRawQuery();
  }

  /** A redirect is not followed, as the operator has not named where it leads. */
  @Override
  public OutputChannel open(Subscription.Sources sources) {
    HttpClient client =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(OutputChannel.PATIENCE)
            .build();
    return events -> {
      for (Event event : events) {
        post(client, request(event, (long) sources.situation().now()));
      }
    };
  }

  private static void post(HttpClient client, HttpRequest request)
      throws IOException, InterruptedException {
    int status =
        NetworkWaits.await(client.sendAsync(request, HttpResponse.BodyHandlers.discarding()))
            .statusCode();
    if (status / 100 != 2) {
      throw new IOException("it answered " + status);
    }
  }

  private HttpRequest request(Event event, long now) {
    String id = EventVersions.id(event);
    String body = EventDocuments.of(event).toString();
    var request =
        HttpRequest.newBuilder(url)
            .header("Content-Type", "application/json")
            .header("User-Agent", "swarmloc")
            .header("webhook-id", id)
            .header("webhook-timestamp", Long.toString(now))
            .header("webhook-signature", signer.sign(id, now, body));
    if (url.getUserInfo() != null) {
      byte[] login = url.getUserInfo().getBytes(UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
    }
    return request.POST(HttpRequest.BodyPublishers.ofString(body)).build();
  }

  @Override
  public String toString() {
    return url.getScheme() + "://" + url.getHost() + (url.getPort() < 0 ? "" : ":" + url.getPort());
  }
}
