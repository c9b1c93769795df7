package org.swarmloc.estimators;

import com.google.protobuf.ByteString;
import org.swarmloc.estimators.site.Site;
import org.swarmloc.protocol.Fuzzer;

/** Spoils a filter's saved state. In use a checksum guards it, so only its shape is judged. */
public final class StateFuzzer {
  private StateFuzzer() {}

  public static void restoresOrRefuses(FilterFactory factory, Site site, ByteString saved) {
    Fuzzer.standard()
        .bytes(saved.toByteArray(), bytes -> factory.restore(site, ByteString.copyFrom(bytes)));
  }
}
