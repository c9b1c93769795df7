package org.swarmloc.runtime.node;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.swarmloc.protocol.BadInputException;

/**
 * The saved filter of a life that has ended. It is most of what a gone node holds, and is seldom
 * read, so it is kept deflated.
 */
record DeflatedFilter(ByteString deflated) {
  static DeflatedFilter of(ByteString filter) {
    ByteString.Output bytes = ByteString.newOutput(filter.size());
    try (OutputStream out = new DeflaterOutputStream(bytes)) {
      out.write(filter.toByteArray());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return new DeflatedFilter(bytes.toByteString());
  }

  /**
   * @throws BadInputException if the bytes are damaged
   */
  ByteString filter() {
    try (InputStream in = new InflaterInputStream(deflated.newInput())) {
      return ByteString.copyFrom(in.readAllBytes());
    } catch (IOException damaged) {
      throw new BadInputException("saved filter", "damaged: it cannot be inflated", damaged);
    }
  }
}
