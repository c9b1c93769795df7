package org.swarmloc.runtime.cluster;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Map;

/**
 * What came back from the other members, by their addresses.
 *
 * @param missing those that failed, did not answer in time, or are unreachable or lost
 */
public record MemberReplies(Map<String, ByteString> answers, List<String> missing) {
  public MemberReplies {
    answers = Map.copyOf(answers);
    missing = List.copyOf(missing);
  }
}
