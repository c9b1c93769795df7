package org.swarmloc.runtime.live;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import com.google.protobuf.Parser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.swarmloc.runtime.cluster.Members;

/** Messages between members, deflated (RFC 1950). Their times and ids repeat a great deal. */
public final class Deflated {
  private Deflated() {}

  static ByteString of(MessageLite message) {
    ByteString.Output bytes = ByteString.newOutput();
    var deflater = new Deflater(Deflater.BEST_SPEED);
    try (var out = new DeflaterOutputStream(bytes, deflater)) {
      message.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return bytes.toByteString();
  }

  /**
   * Reads one.
   *
   * @throws IllegalArgumentException if it is damaged
   */
  public static <T> T read(Parser<T> parser, ByteString bytes) {
    try (var in = new InflaterInputStream(bytes.newInput())) {
      return parser.parseFrom(in.readNBytes(Members.MAX_BYTES));
    } catch (IOException e) {
      throw new IllegalArgumentException("it is damaged", e);
    }
  }
}
