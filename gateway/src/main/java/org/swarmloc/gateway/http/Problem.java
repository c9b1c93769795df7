package org.swarmloc.gateway.http;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.StatusCodes;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.swarmloc.protocol.text.Ids;

/** A refusal, which becomes an RFC 9457 document. It has no stack trace. */
public final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final ContentType TYPE = ContentTypes.parse("application/problem+json");

  private final int status;
  private final transient ObjectNode document = Replies.object();
  private final transient List<HttpHeader> headers = new ArrayList<>();

  /** The detail names the cause, and is fit to show. */
  public Problem(int status, String detail) {
    super(detail, null, false, false);
    this.status = status;
    document.put("type", "about:blank").put("title", StatusCodes.get(status).reason());
    document.put("status", status).put("detail", detail);
  }

  /** A refusal that is likely to pass within a second. */
  public static Problem forNow(int status, String detail) {
    return new Problem(status, detail).withHeader("Retry-After", "1");
  }

  public static Problem unknownNode(String id) {
    return new Problem(404, "no node has the id " + Ids.quote(id));
  }

  /** The same refusal, with more words after its cause. */
  public Problem adding(String words) {
    document.put("detail", document.get("detail").asText() + words);
    return this;
  }

  public Problem withHeader(String name, String value) {
    headers.add(RawHeader.create(name, value));
    return this;
  }

  public Problem withMember(String name, JsonNode value) {
    document.set(name, value);
    return this;
  }

  int status() {
    return status;
  }

  HttpResponse response() {
    return HttpResponse.create()
        .withStatus(status)
        .addHeaders(headers)
        .withEntity(TYPE, Replies.bytes(document));
  }
}
