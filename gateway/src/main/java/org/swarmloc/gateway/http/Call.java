package org.swarmloc.gateway.http;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.pekko.http.javadsl.model.HttpHeader;
import org.apache.pekko.http.javadsl.model.HttpRequest;
import org.apache.pekko.util.ByteString;
import org.swarmloc.gateway.access.Role;
import org.swarmloc.protocol.text.Json;

/** A request that has been let in, with its whole body. */
public record Call(
    HttpRequest request, Role role, List<String> variables, Query query, ByteString body) {
  /** The decoded segment that stands for the path's one variable. */
  public String variable() {
    return variables.get(0);
  }

  public Optional<String> header(String name) {
    return request.getHeader(name).map(HttpHeader::value);
  }

  /** The body, unpacked if it is gzip; refused if it then has more than {@code limit} bytes. */
  public byte[] unpackedBody(int limit) {
    if (Math.max(body.size(), request.entity().getContentLengthOption().orElse(0)) > limit) {
      throw Bodies.tooLarge(limit);
    }
    return Bodies.unpack(body.toArray(), header("Content-Encoding").orElse("identity"), limit);
  }

  /** The body, which must be a JSON object such as the example. */
  public ObjectNode jsonObject(String example) {
    try {
      if (Json.MAPPER.readTree(body.toArray()) instanceof ObjectNode object) {
        return object;
      }
    } catch (IOException e) {
      throw new Problem(
          400,
          "the body is "
              + (e instanceof JsonProcessingException json ? Json.cause(json) : "not text"));
    }
    throw new Problem(400, "the body must be a JSON object, like " + example);
  }

  /** What can be had, up to the limit, of a body that {@link #unpackedBody} may refuse. */
  public byte[] unpackedStart(int limit) {
    return Bodies.unpackStart(body.toArray(), limit);
  }

  /** Whether what {@link #unpackedStart} gave may end in the middle of a row. */
  public boolean isCutAt(byte[] start, int limit) {
    return start.length == limit
        || isPacked()
        || request.entity().getContentLengthOption().orElse(0) > body.size();
  }

  public boolean isPacked() {
    return Bodies.isGzip(body.take(2).toArray());
  }
}
