package org.swarmloc.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;

/** The common kinds of answer. */
public final class Replies {
  private Replies() {}

  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  public static HttpResponse json(JsonNode body) {
    return HttpResponse.create().withEntity(ContentTypes.APPLICATION_JSON, bytes(body));
  }

  public static HttpResponse noContent() {
    return HttpResponse.create().withStatus(204);
  }

  /** The content with its entity tag, or 304 to a caller who has it. */
  public static HttpResponse tagged(Call call, String tag, ContentType type, byte[] content) {
    HttpResponse response =
        HttpResponse.create()
            .addHeader(RawHeader.create("ETag", tag))
            .addHeader(RawHeader.create("Cache-Control", "private, no-cache"));
    boolean held = call.header("If-None-Match").orElse("").contains(tag);
    return held && call.request().method().value().equals("GET")
        ? response.withStatus(304)
        : response.withEntity(type, content);
  }

  static byte[] bytes(JsonNode body) {
    return (body + "\n").getBytes(UTF_8);
  }
}
