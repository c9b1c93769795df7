package org.swarmloc.gateway.documents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.util.RawValue;
import org.swarmloc.protocol.text.Decimals;

/** Numbers in JSON, with no more digits than mean something and no exponent in a time. */
public final class Numbers {
  private Numbers() {}

  public static JsonNode seconds(double value) {
    return raw(Decimals.time(value));
  }

  public static JsonNode metres(double value) {
    return raw(Decimals.fixed(value, 4));
  }

  static JsonNode degrees(double value) {
    return raw(Decimals.fixed(value, 9));
  }

  /** Enough digits for an ellipse ten thousand times as long as it is wide. */
  public static JsonNode covariance(double value) {
    return raw(Decimals.significant(value, 10));
  }

  private static JsonNode raw(String text) {
    return JsonNodeFactory.instance.rawValueNode(new RawValue(text));
  }
}
